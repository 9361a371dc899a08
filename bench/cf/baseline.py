"""Writes the files, then answers each line "<action> <format>" with the CPU milliseconds that netCDF4 takes for it."""
import sys
import time

import netCDF4
import numpy as np

folder, few, many = sys.argv[1], *map(int, sys.argv[2:])
AXES = {"time": 4, "lat": 6, "lon": 8}


def write(name, file_format, count):
    with netCDF4.Dataset(name, "w", format=file_format) as file:
        for dim, length in AXES.items():
            file.createDimension(dim, length)
            file.createVariable(dim, "f8", (dim,))
        for at in range(count):
            file.createVariable(f"v{at}", "f4", tuple(AXES)).setncatts({"units": "K", "long_name": f"tracer {at}"})
        for dim, length in AXES.items():
            file[dim][:] = np.arange(length)
        for at in range(count):
            file[f"v{at}"][:] = np.full(tuple(AXES.values()), at)


def read(file_format):
    with netCDF4.Dataset(f"{folder}/{file_format}-{many}.nc") as file:
        fields = [(variable.__dict__, variable[:]) for variable in file.variables.values()]
    assert fields[-1][1][0, 0, 0] == many - 1


for line in sys.stdin:
    action, file_format = line.split()
    start = time.process_time()
    if action == "make":
        for count in few, many:
            write(f"{folder}/{file_format}-{count}.nc", file_format, count)
    elif action == "write":
        write(f"{folder}/python.nc", file_format, many)
    else:
        read(file_format)
    print(1000 * (time.process_time() - start), flush=True)
