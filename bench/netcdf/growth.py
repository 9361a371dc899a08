"""Answers each line, a JSON list of an action and its arguments, with the milliseconds that netCDF4 takes for it."""
import json
import sys
import time

import netCDF4
import numpy as np

FORMATS = {"classic": "NETCDF3_CLASSIC", "netcdf4": "NETCDF4"}
values = np.fromfile(sys.argv[1], "f4")


def record(step, side):
    return values[step * 1001 :][: side * side].reshape(side, side)


def define(file, names, side, chunks):
    for name, size in ("time", None), ("y", side), ("x", side):
        file.createDimension(name, size)
    file.createVariable("time", "f8", "time")
    storage = dict(zlib=True, complevel=4, shuffle=True, chunksizes=chunks) if chunks else {}
    for name in names:
        variable = file.createVariable(name, "f4", ("time", "y", "x"), **storage)
        if chunks:
            # Without room for a row of chunks, netCDF4 packs each of them again for every record.
            variable.set_var_chunk_cache(size=2**30, nelems=100_003)


def put(file, names, side, step):
    file["time"][step] = step
    for name in names:
        file[name][step] = record(step, side)


def records(path, format, names, side, steps, chunks=None):
    with netCDF4.Dataset(path, "w", format=FORMATS[format]) as file:
        define(file, names, side, chunks)
        for step in range(steps):
            put(file, names, side, step)


def copy(path, source, names, side, **_):
    with netCDF4.Dataset(source) as old, netCDF4.Dataset(path, "w") as new:
        define(new, names, side, old[names[0]].chunking())
        for name, variable in old.variables.items():
            new[name][:] = variable[:]


def append(path, names, side, count, **_):
    for _ in range(count):
        with netCDF4.Dataset(path, "a") as file:
            put(file, names, side, len(file.dimensions["time"]))


def check(path, names, side, steps, **_):
    with netCDF4.Dataset(path) as file:
        assert np.array_equal(file["time"][:], np.arange(steps)), f"the times of {path}"
        for name in names:
            expected = [record(step, side) for step in range(steps)]
            assert np.array_equal(file[name][:], expected), f"{name} in {path}"


for line in sys.stdin:
    action, path, options = json.loads(line)
    start = time.perf_counter()
    {"records": records, "copy": copy, "append": append, "check": check}[action](path, **options)
    print(1000 * (time.perf_counter() - start), flush=True)
