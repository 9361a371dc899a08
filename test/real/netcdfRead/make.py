"""Makes files with the corners of netCDF-4 and HDF5 in the current folder."""
import h5py
import netCDF4
import numpy as np

random = np.random.default_rng(1)
TYPES = "i1 u1 i2 u2 i4 u4 i8 u8 f4 f8".split()

with netCDF4.Dataset("conventions.nc", "w") as f:
    for name, size in dict(z=3, time=None, x=7, bare=2, station=4, strlen=5, more=None, unused=None).items():
        f.createDimension(name, size)
    f.createVariable("x", "f8", "x")[:] = np.arange(7)
    f.createVariable("time", "i4", "time")[:2] = [1, 2]
    f.createVariable("z", "f4", ("x", "z"))[:] = random.random((7, 3))
    f.createVariable("station", "S1", ("station", "strlen"))[:] = np.frombuffer(b"abcde" * 4, "S1").reshape(4, 5)
    for t in TYPES:
        for endian, mark in ("little", "<"), ("big", ">"):
            v = f.createVariable(
                f"{t}_{endian}", mark + t, ("time", "x", "z"), endian=endian, chunksizes=(2, 3, 2), zlib=True, fletcher32=True
            )
            v[:3] = random.integers(0, 100, (3, 7, 3))
        f.setncattr(t, np.array([1, 2, 3], t))
    f.createVariable("own_fill", "f4", "time", fill_value=-9)[1] = 3
    f.createVariable("no_fill", "i2", "time", fill_value=False)[0] = 3
    f.createVariable("never_written", "f8", ("x", "bare"))
    f.createVariable("two_unlimited", "i2", ("time", "more"))[:6, :4] = random.integers(0, 99, (6, 4))
    f.createVariable("twice", "i4", ("x", "x"))[:] = np.arange(49).reshape(7, 7)
    f.createVariable("scalar", "f8")[...] = 2.5
    f.createVariable("scalar_text", str)[0] = "one"
    f.createVariable("größe", str, "x")[:3] = np.array(["é", "", "日本語" * 3000], object)
    f.createVariable("filled_text", str, "z", fill_value="none")[1] = "b"
    packed = f.createVariable("packed", "i2", "x", fill_value=-1)
    packed[:5] = [1, 2, 3, 400, -1]
    packed.setncatts(dict(scale_factor=0.1, add_offset=3.0, valid_max=np.int16(100)))
    f.setncatts(dict(title="Größe 日本", empty="", none=np.array([], "f4"), long="x" * 70000, big=np.arange(9000.0)))
    f.setncattr_string("names", ["a", "", "ü"])
    inner = f.createGroup("zeta")
    inner.createDimension("x", 2)
    inner.createVariable("a", "f4", ("x", "z"))[:] = 1
    inner.createGroup("deep").createVariable("b", "f4", ("time", "x"))[:6] = np.ones((6, 2))
    f.createGroup("alpha").note = "empty"

with netCDF4.Dataset("many.nc", "w") as f:
    f.createDimension("t", None)
    f.createVariable("t", "i4", "t", chunksizes=[1])[:] = np.arange(9000)
    for n in range(700):
        f.createVariable(f"v{n * 37 % 700}", "i2")[...] = n
    f.setncatts({f"a{n * 37 % 3000}": "text " * (n % 150) for n in range(3000)})

with netCDF4.Dataset("large.nc", "w", format="NETCDF4_CLASSIC") as f:
    for name, size in dict(t=5, y=301, x=503).items():
        f.createDimension(name, size)
    values = random.integers(0, 50, (5, 301, 503))
    f.createVariable("contiguous", "f8", ("t", "y", "x"))[:] = values
    f.createVariable("chunked", "f4", ("t", "y", "x"), chunksizes=(2, 200, 300))[:] = values
    for t in "i2", "f4", "f8":
        f.createVariable(t, t, ("t", "y", "x"), chunksizes=(2, 100, 300), zlib=True, complevel=1, fletcher32=True)[:] = values

for version in "earliest", "latest":
    with h5py.File(f"{version}.h5", "w", libver=version, userblock_size=1024 if version == "latest" else 0) as f:
        values = random.integers(0, 1000, (60, 50)).astype("i4")
        for name, filters in dict(plain={}, packed=dict(compression="gzip", shuffle=True)).items():
            group = f.create_group(name)
            group.create_dataset("single", data=values, chunks=(60, 50), **filters)
            group.create_dataset("fixed", data=values, chunks=(7, 9), maxshape=(70, 80), **filters)
            group.create_dataset("paged", data=values, chunks=(1, 1), **filters)
            group.create_dataset("rows", data=values, chunks=(1, 2), maxshape=(None, 55), **filters)
            group.create_dataset("columns", data=values, chunks=(7, 2), maxshape=(60, None), **filters)
            group.create_dataset("tree", data=values, chunks=(1, 1), maxshape=(None, None), **filters)
            group.create_dataset("sparse", (5000,), "i2", chunks=(1,), fillvalue=7, **filters)[3000:3010] = 1
        f["square"] = np.eye(3)
        f["square"].attrs["unit"] = "m"
        f["soft"] = h5py.SoftLink("/square")
        for n in range(40):
            f[f"n{n}"] = n

with h5py.File("partly.h5", "w", libver="latest") as f:
    f["good"] = [1.5, 2.5]
    f["good"].attrs["pair"] = np.zeros(1, "i4,f8")
    f.create_dataset("long", (10**6,), "u1", chunks=(1,), maxshape=(None,), fillvalue=7)[134000:134002] = [1, 2]
    f["flags"] = [True, False]
    f["words"] = np.array([b"ab", b"cdef"])
    f["compound"] = np.zeros(2, "i4,f8")
    f["opaque"] = np.void(b"abc")
    f["half"] = np.zeros(2, "f2")
    f["elsewhere"] = h5py.ExternalLink("other.h5", "/x")
    f["circle"] = h5py.SoftLink("/circle")
    f["type"] = np.dtype("i2")
    f.create_dataset("named", data=[4, 5], dtype=f["type"])
    f.create_dataset("vlen", (2,), h5py.vlen_dtype("i4"))
    f.create_dataset("lzf", data=np.zeros(99), compression="lzf")
