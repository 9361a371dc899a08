"""Answers each line "<action> <kind>" with the milliseconds that netCDF4 takes for it."""
import os
import sys
import time

import netCDF4
import numpy as np

folder, steps, side = sys.argv[1], int(sys.argv[2]), int(sys.argv[3])
values = np.fromfile(f"{folder}/values.bin", "f4").reshape(steps, side, side)
kinds = {
    "classic": ("NETCDF3_CLASSIC", {}),
    "deflated": ("NETCDF4", dict(zlib=True, complevel=4, shuffle=True, chunksizes=(1, side, side))),
}


def write(kind):
    file_format, storage = kinds[kind]
    with netCDF4.Dataset(f"{folder}/python-{kind}.nc", "w", format=file_format) as file:
        for name, size in ("time", None), ("y", side), ("x", side):
            file.createDimension(name, size)
        file.createVariable("tas", "f4", ("time", "y", "x"), **storage)[:] = values


def read(kind):
    with netCDF4.Dataset(f"{folder}/ours-{kind}.nc") as file:
        return file["tas"][:]


for line in sys.stdin:
    action, kind = line.split()
    if action == "write" and os.path.exists(f"{folder}/python-{kind}.nc"):
        os.remove(f"{folder}/python-{kind}.nc")
    start = time.perf_counter()
    result = {"read": read, "write": write}[action](kind)
    elapsed = time.perf_counter() - start
    assert action == "write" or np.array_equal(result, values), "netCDF4 read other values than we wrote"
    del result
    print(1000 * elapsed, flush=True)
