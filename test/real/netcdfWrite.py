"""Judges copies with netCDF4. Reads [original, copy] pairs as JSON and prints the faults as JSON."""
import json
import sys
import warnings

import netCDF4
import numpy as np

warnings.simplefilter("ignore")


def exact(value):
    array = np.asarray(value)
    if array.dtype.kind in "OU":
        return array.tolist()
    return array.dtype.kind, array.dtype.itemsize, array.shape, array.astype(array.dtype.newbyteorder("<")).tobytes()


def groups(group):
    yield group
    for child in group.groups.values():
        yield from groups(child)


def opened(path, mode="r"):
    file = netCDF4.Dataset(path, mode)
    file.set_auto_maskandscale(False)
    file.set_auto_chartostring(False)
    return file


def content(file):
    def attributes(owner):
        return [(name, exact(owner.getncattr(name))) for name in owner.ncattrs()]

    found = {}
    for group in groups(file):
        found[group.path, "order"] = list(group.variables), list(group.groups)
        found[group.path, "dimensions"] = [(d.name, len(d), d.isunlimited()) for d in group.dimensions.values()]
        found[group.path, "attributes"] = attributes(group)
        for name, variable in group.variables.items():
            found[group.path, name, "dimensions"] = variable.dimensions
            found[group.path, name, "attributes"] = attributes(variable)
            found[group.path, name, "values"] = exact(variable[...])
    return found


def record(like, value):
    return np.full((1, *like.shape[1:]), value, like.dtype)


def appended(variable):
    # netCDF4 1.6 swaps the bytes of what it appends to a big-endian variable, also in files of its own.
    return 0 if variable.endian() == "big" else 7


def append(path):
    """Adds a record after a gap to every numeric record variable, and then variables and an attribute."""
    with opened(path, "a") as file:
        before = {
            (group.path, name): variable[...]
            for group in groups(file)
            for name, variable in group.variables.items()
            if variable.ndim > 0 and variable.get_dims()[0].isunlimited() and variable.dtype != str
            and variable.dtype.kind != "S" and 0 not in variable.shape[1:]
        }
        for (group, name), old in before.items():
            file[f"{group}/{name}"][len(old) + 1] = record(old, appended(file[f"{group}/{name}"]))[0]
        if file.dimensions:
            file.createVariable("added_beside", "i1", (min(file.dimensions.values(), key=len).name,))
        file.createDimension("added", 2)
        file.createVariable("added_values", "f8", ("added",))[:] = [1.5, 2.5]
        file.added = "yes"
    with opened(path) as file:
        assert file.added == "yes" and file["added_values"][:].tolist() == [1.5, 2.5], "the additions"
        for (group, name), old in before.items():
            variable = file[f"{group}/{name}"]
            fill = getattr(variable, "_FillValue", netCDF4.default_fillvals[old.dtype.str[1:]])
            records = [old, record(old, fill), record(old, appended(variable))]
            assert exact(variable[...]) == exact(np.concatenate(records)), f"the records of {name}"


faults = []
for original, copy in json.load(sys.stdin):
    try:
        with opened(original) as one, opened(copy) as other:
            expected, actual = content(one), content(other)
        faults += [f"{copy}: {key} differs" for key in {*expected, *actual} if expected.get(key) != actual.get(key)]
        append(copy)
    except Exception as error:
        faults.append(f"{copy}: {error!r}")
print(json.dumps(faults))
