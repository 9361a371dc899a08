"""Makes, extends and checks series with netCDF4 and h5py. Reads [action, file, argument] lists as JSON, and prints the
length of each series afterwards."""
import json
import sys

import h5py
import netCDF4
import numpy as np

SITES = 6


def records(start, stop):
    time = np.arange(start, stop)
    values = (time[:, None] * SITES + np.arange(SITES)) * 7919 % 100_003
    return dict(time=time, v=values, across=values.T, note=np.array([f"é{at}" for at in time], object))


def make(path, kind):
    if kind.startswith("h5py"):
        return make_hdf5(path, kind)
    with netCDF4.Dataset(path, "w", format=kind.split()[0]) as file:
        file.createDimension("time", None)
        file.createDimension("site", SITES)
        packed = dict(zlib=True, fletcher32=True) if "deflated" in kind else {}
        chunks = dict(chunksizes=(5 if "over time" in kind else 1, 2)) if kind.startswith("NETCDF4") else {}
        file.createVariable("time", "f8", "time", **packed)
        if "apart" in kind:
            file.createDimension("wide", 100_000)
            file.createVariable("between", "f8", "wide")[:] = 1
        file.createVariable("v", "i4", ("time", "site"), **packed, **chunks)
        file.createVariable("never", "i2", ("time", "site"), fill_value=False if "unfilled" in kind else None)
        if kind.split()[0] == "NETCDF4":
            file.createVariable("across", "i4", ("site", "time"), chunksizes=(1, 2), **packed)
            file.createVariable("note", str, "time", fill_value="none")


def make_hdf5(path, kind):
    options = {
        "h5py earliest": dict(userblock_size=512),
        "h5py latest": dict(libver="latest"),
        "h5py with free lists": dict(fs_strategy="page", fs_persist=True),
    }[kind]
    with h5py.File(path, "w", **options) as file:
        first = records(0, 3)
        time = file.create_dataset("time", data=first["time"], dtype="f8", maxshape=(None,), chunks=(2,))
        time.make_scale()
        site = file.create_dataset("site", data=np.arange(SITES))
        site.make_scale()
        v = file.create_dataset("v", data=first["v"], dtype=">i4", maxshape=(None, SITES), chunks=(2, 4), compression=1)
        v.dims[0].attach_scale(time)
        v.dims[1].attach_scale(site)


def append(path, count):
    if "h5py" in path:
        with h5py.File(path, "a") as file:
            start = len(file["time"])
            for name in "time", "v":
                file[name].resize(start + count, 0)
                file[name][start:] = records(start, start + count)[name]
        return
    with netCDF4.Dataset(path, "a") as file:
        start = len(file.dimensions["time"])
        for name, values in records(start, start + count).items():
            if name == "across" and name in file.variables:
                file[name][:, start : start + count] = values
            elif name in file.variables:
                file[name][start : start + count] = values


def check(path):
    with netCDF4.Dataset(path) as file:
        length = len(file.dimensions["time"])
        for name, values in records(0, length).items():
            if name in file.variables:
                assert file[name][:].tolist() == values.tolist(), f"{name} in {path}"
        if "never" in file.variables and "unfilled" not in path:
            assert file["never"][:].count() == 0, f"never in {path}"
    return length


def count_chunks(path):
    """Walks each index from end to end, as looking up chunks does not."""
    with h5py.File(path) as file:
        v = file["v"]
        assert v.id.get_num_chunks() == np.prod(np.ceil(np.divide(v.shape, v.chunks))), f"the index of {path}"


lengths = []
for action, path, argument in json.load(sys.stdin):
    if action == "make":
        make(path, argument)
    elif action == "append":
        append(path, argument)
    elif action == "count chunks" and h5py.is_hdf5(path):
        count_chunks(path)
    lengths.append(check(path))
print(json.dumps(lengths))
