"""Writes the files, then answers each line "<action> <argument>" with the milliseconds that xarray takes for it."""
import glob
import os
import shutil
import sys
import time

import netCDF4
import numpy as np
import xarray as xr

folder, files, steps, side = sys.argv[1], *map(int, sys.argv[2:])


def write(file_format):
    """One day a file, and a second folder with a quarter of them."""
    for size in "all", "quarter":
        os.makedirs(f"{folder}/{file_format}-{size}")
    for day in range(files):
        name = f"{folder}/{file_format}-all/{day:05}.nc"
        with netCDF4.Dataset(name, "w", format=file_format) as file:
            for dim, length in ("time", None), ("lat", 18), ("lon", 36):
                file.createDimension(dim, length)
                file.createVariable(dim, "f8", (dim,))[:] = np.arange(length) if length else [day]
            file["time"].units = "days since 2000-01-01"
            file.createVariable("tas", "f4", ("time", "lat", "lon"))[:] = np.full((1, 18, 36), day)
        if day < files // 4:
            shutil.copy(name, f"{folder}/{file_format}-quarter")


def merge(file_format):
    # The quickest way: no dask, no decoding of dates, and no comparison or alignment of coordinates.
    names = sorted(glob.glob(f"{folder}/{file_format}-all/*.nc"))
    parts = [xr.load_dataset(name, engine="netcdf4", decode_times=False) for name in names]
    merged = xr.concat(parts, "time", data_vars="minimal", coords="minimal", compat="override", join="override")
    assert merged.tas[-1, 0, 0] == files - 1


field = xr.Dataset({"tas": (("time", "y", "x"), np.fromfile(f"{folder}/field.bin", "f4").reshape(steps, side, side))})
months = xr.DataArray(np.arange(steps) // 30 % 12, dims="time", name="month")
means = None


def group(_):
    global means
    means = field.groupby(months).mean("time")


def check(_):
    ours = np.fromfile(f"{folder}/means.bin").reshape(means.tas.shape)
    assert np.allclose(ours, means.tas, rtol=1e-4, equal_nan=True), "xarray has other means"


for line in sys.stdin:
    action, argument = line.split()
    start = time.perf_counter()
    {"write": write, "merge": merge, "group": group, "check": check}[action](argument)
    print(1000 * (time.perf_counter() - start), flush=True)
