"""Tells, by netCDF4 alone, what a written file has lost or mixed up of its source.

Reads a JSON list of jobs, and prints a list of faults for each. A job has `source` and `written`. With `field`, only
that variable was written; with `dim` and `positions` too, only that part of it.
"""
import json
import re
import sys
import warnings

import netCDF4
import numpy as np

warnings.simplefilter("ignore")

VARIABLES = re.compile(
    r"ancillary_variables|bounds|climatology|(\w+_)?coordinates|geometry|grid_mapping|interior_ring|(part_)?node_count"
    r"|nodes|mesh|location_index_set|\w+_connectivity|quantization|coordinate_interpolation|bounds_tie_points"
)
TERMS = re.compile(r"cell_measures|formula_terms|interpolation_parameters|aggregated_data")
DIMENSIONS = re.compile(r"compress|(sample|instance|edge|face|volume)_dimension|(aggregated_)?dimensions")


def words(variable, attribute):
    return re.findall(r"[^\s:,\0]+:?", str(variable.__dict__.get(attribute, "")))


def links(file, variable):
    """(attribute, name, whether it is there) for each name in the variable's attributes."""
    for attribute in variable.ncattrs():
        for word in words(variable, attribute):
            name = word.rstrip(":").lstrip("/")
            if VARIABLES.fullmatch(attribute) or TERMS.fullmatch(attribute) and not word.endswith(":"):
                yield attribute, name, name in file.variables
            elif DIMENSIONS.fullmatch(attribute):
                yield attribute, name, name in file.dimensions
            elif attribute == "tie_point_mapping" or attribute == "cell_methods" and word.endswith(":"):
                yield attribute, name, name in file.dimensions or name in file.variables


def dims(variable):
    """Without the dimension along which characters form strings."""
    return variable.dimensions[:-1] if variable.dtype == "S1" else variable.dimensions


def numbers(variable):
    return np.ma.filled(np.ma.asarray(variable[...]).astype(float), np.nan)


def is_numeric(variable):
    return isinstance(variable.datatype, np.dtype) and variable.dtype.kind in "iuf"


def outer_positions(file, dim, at):
    """The positions in other dimensions that one position of a gathered or ragged dimension stands for."""
    found = {dim: at}
    for variable in file.variables.values():
        if words(variable, "sample_dimension") == [dim]:
            owner = np.searchsorted(np.cumsum(np.nan_to_num(numbers(variable))), at, side="right")
            found.update(outer_positions(file, variable.dimensions[0], int(owner)))
        elif variable.dimensions == (dim,):
            outer = words(variable, "compress") + words(variable, "instance_dimension")
            shape = [len(file.dimensions[name]) for name in outer]
            for name, index in zip(outer, np.unravel_index(int(variable[at]), shape) if outer else []):
                found.update(outer_positions(file, name, int(index)))
    return found


def shape_at(file, geometry, at):
    """The nodes of a geometry, and the sizes and kinds of its parts."""
    def of(attribute):
        return [numbers(file[name]) for name in words(geometry, attribute)]
    nodes = of("node_coordinates")
    counts = (of("node_count") or [np.ones(len(nodes[0]))])[0]
    start, stop = int(counts[:at].sum()), int(counts[:at + 1].sum())
    parts = [(start < ends) & (ends <= stop) for ends in map(np.cumsum, of("part_node_count"))]
    return [axis[start:stop].tolist() for axis in nodes] + [
        values[parts[0]].tolist() for values in of("part_node_count") + of("interior_ring")
    ]


def connected(file, mesh, location, to):
    """For each face or edge of a mesh, the positions of its nodes, edges or neighbours."""
    names = [name for name in words(mesh, f"{location}_{to}_connectivity") if name in file.variables]
    if not names:
        return []
    variable = file[names[0]]
    rows = numbers(variable) - int(variable.__dict__.get("start_index", 0))
    rows = rows.T if words(mesh, f"{location}_dimension") == list(variable.dimensions[1:]) else rows
    return [[int(index) for index in row if index >= 0] for row in rows]


def cells(file, mesh, location):
    """Each node, edge or face of a mesh as the coordinates of its nodes."""
    nodes = list(zip(*(numbers(file[name]).tolist() for name in words(mesh, "node_coordinates"))))
    if location == "node":
        return [(node,) for node in nodes]
    return [tuple(nodes[index] for index in row) for row in connected(file, mesh, location, "node")]


def place(file, field, dim, at):
    """All that tells where one position of a field's dimension lies."""
    found = {}
    for outer, index in outer_positions(file, dim, at).items():
        for name in [outer] + words(field, "coordinates"):
            variable = file.variables.get(name)
            if variable is not None and is_numeric(variable) and variable.dimensions == (outer,):
                found[name] = str(np.float32(numbers(variable)[index]))
    for geometry in (file[name] for name in words(field, "geometry") if name in file.variables):
        if file[(words(geometry, "node_count") + words(geometry, "node_coordinates"))[0]].dimensions == (dim,):
            found["its geometry"] = shape_at(file, geometry, at)
    return found


def mesh_faults(source, written, name, dim, positions):
    old, new, location = source[source[name].mesh], written[written[name].mesh], source[name].location
    own = words(old, f"{location}_coordinates")[:1] + words(old, f"{location}_node_connectivity")
    if not any(dim in source[other].dimensions for other in own if other in source.variables):
        return
    before = cells(source, old, location)
    if before and cells(written, new, location) != [before[at] for at in positions]:
        yield f"{name} lies on other {location}s"
    nodes = {node for (node,) in cells(written, new, "node")}
    if location == "node" and set(cells(written, new, "face")) != {f for f in cells(source, old, "face") if nodes >= set(f)}:
        yield "the faces are not those between the nodes"
    for one, other in [("face", "node"), ("edge", "node"), ("face", "edge"), ("face", "face"), ("edge", "face")]:
        def pairs(file, mesh):
            rows, targets = cells(file, mesh, one), cells(file, mesh, other)
            found = connected(file, mesh, one, other) if targets else []
            return {(row, targets[index]) for row, indexes in zip(rows, found) for index in indexes}
        kept = [set(cells(written, new, side)) for side in (one, other)]
        if pairs(written, new) != {pair for pair in pairs(source, old) if pair[0] in kept[0] and pair[1] in kept[1]}:
            yield f"{one}_{other}_connectivity connects others"


def part_faults(source, written, name, dim, positions):
    for at, old in enumerate(positions):
        before, after = place(source, source[name], dim, old), place(written, written[name], dim, at)
        if any(after.get(key) != value for key, value in before.items()):
            yield f"{name}[{old}] was at {before}, and is at {after}"
    if source[name].__dict__.get("mesh") in source.variables and "location" in source[name].ncattrs():
        yield from mesh_faults(source, written, name, dim, positions)


def faults(source, written, field=None, dim=None, positions=None):
    for name in [field] if field else source.variables:
        if name not in written.variables and (is_numeric(source[name]) or source[name].dtype in ("S1", str)):
            yield f"lost: {name}"
    for name, variable in written.variables.items():
        if name not in source.variables:
            yield f"renamed: {name}"
            continue
        old = source[name]
        if is_numeric(old) and dims(old) != dims(variable) and "sample_dimension" not in old.ncattrs():
            yield f"renamed: the dimensions {dims(old)} of {name} are {dims(variable)}"
        before, after = set(links(source, old)), set(links(written, variable))
        for attribute, other, is_there in after:
            if not is_there and (attribute, other, False) not in before:
                yield f"dangling: {name}:{attribute} names {other}"
        for attribute, other, was_there in before - after:
            is_axis = attribute == "coordinates" and (other in source.dimensions or other == name)
            # A part may have no tie points, no counts, or no whole face or edge, which `part_faults` checks.
            is_cut = dim and re.fullmatch(r"coordinate_interpolation|sample_dimension|(face|edge)_\w+", attribute)
            if was_there and not is_axis and not is_cut and (attribute, other, False) not in after:
                yield f"lost: {name}:{attribute} named {other}"
        for axis in dims(variable):
            if axis in source.variables and source[axis].dimensions == (axis,) and axis not in written.variables:
                yield f"lost: the coordinate {axis} of {name}"
        if dim is None and is_numeric(old) and not np.allclose(numbers(old), numbers(variable), 1e-6, 0, True):
            yield f"values: {name}"
    if dim is not None:
        yield from part_faults(source, written, field, dim, positions)


def check(source, written, **part):
    found = set()
    with netCDF4.Dataset(source) as one, netCDF4.Dataset(written) as other:
        try:
            found.update(faults(one, other, **part))
        except Exception as error:
            found.add(f"cannot be followed: {error!r}")
    return sorted(found)


print(json.dumps([check(**job) for job in json.load(sys.stdin)]))
