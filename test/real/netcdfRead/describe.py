"""Prints, as JSON, what netCDF4 finds in each file: the schema, and hashes of the values."""
import json, sys, warnings, zlib
import netCDF4
import numpy as np

warnings.simplefilter("ignore")


def digest(values):
    values = np.asarray(values)
    if values.dtype.kind in "OU":
        data = "\0".join(values.ravel()).encode()
    else:
        data = values.astype(values.dtype.newbyteorder("=")).tobytes()
    return zlib.crc32(data)


def type_name(dtype):
    return "string" if dtype is str else "char" if dtype.kind == "S" else dtype.name


def attribute(owner, name):
    value = owner.getncattr(name, encoding="latin-1")
    if isinstance(value, bytes):
        value = value.decode("latin-1").replace("\0", "")
    if not isinstance(value, (str, list)):
        return [name, value.dtype.name, digest(value)]
    texts = []
    for text in [value] if isinstance(value, str) else value:
        try:
            texts.append(text.encode("latin-1").decode())
        except UnicodeDecodeError:
            texts.append(text)
    return [name, "text", texts]


def attributes(owner):
    return [attribute(owner, name) for name in owner.ncattrs()]


def unpacked(variable):
    variable.set_auto_maskandscale(True)
    values = np.ma.filled(np.ma.asarray(variable[...]).astype("f8"), np.nan)
    return digest(np.where(np.isnan(values), np.nan, values))


def describe_variable(name, variable):
    variable.set_auto_maskandscale(False)
    variable.set_auto_chartostring(False)
    dtype, filters, chunks = type_name(variable.dtype), variable.filters() or {}, variable.chunking()
    part = tuple(slice(length // 3, None, 1 + (axis + 1) % 3) for axis, length in enumerate(variable.shape))
    values = variable[...]
    return dict(
        name=name,
        dtype=dtype,
        dimensions=variable.dimensions,
        shape=variable.shape,
        attributes=attributes(variable),
        chunks=chunks if isinstance(chunks, list) else None,
        filters=[filters.get("complevel", 0), filters.get("shuffle", False), filters.get("fletcher32", False)],
        bigEndian=variable.endian() == "big",
        raw=digest(values),
        part=digest(np.asarray(values)[part]),
        unpacked=None if dtype in ("char", "string") else unpacked(variable),
    )


def describe(group):
    return dict(
        dimensions=[[name, len(d), d.isunlimited()] for name, d in group.dimensions.items()],
        attributes=attributes(group),
        variables=[describe_variable(name, variable) for name, variable in group.variables.items()],
        groups=[[name, describe(child)] for name, child in group.groups.items()],
        unsupported={},
    )


FORMATS = {
    "NETCDF3_CLASSIC": "classic",
    "NETCDF3_64BIT_OFFSET": "64bit-offset",
    "NETCDF3_64BIT_DATA": "cdf5",
    "NETCDF4": "netcdf4",
    "NETCDF4_CLASSIC": "netcdf4-classic",
}

found = []
for file in sys.argv[1:]:
    with netCDF4.Dataset(file) as dataset:
        found.append(dict(format=FORMATS[dataset.data_model], **describe(dataset)))
json.dump(found, sys.stdout)
