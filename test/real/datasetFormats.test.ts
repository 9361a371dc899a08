import { expect, it } from "@effect/vitest"
import { Effect } from "effect"
import * as cf from "effect-partialwrap/cf"
import { copyFile, netcdfWriter, openNetcdf, readVariable } from "effect-partialwrap/netcdf"
import * as NodePlatform from "effect-partialwrap/node"
import { spawnSync } from "node:child_process"
import { read, write } from "../../src/data/dataset/io/index.ts"
import { make } from "../../src/data/dataset/make.ts"
import { merge } from "../../src/data/dataset/merge.ts"
import { sample } from "../data/dataset/io/sample.ts"
import { listsOf, logged, messageOf, plainAttributes } from "../data/dataset/io/support.ts"
import { folderWith } from "../support/machine.ts"

const python = (cwd: string, script: string) => {
  const program = `import json, h5py, netCDF4, numpy as np\n${script}`
  const { status, stderr, stdout } = spawnSync("/usr/bin/python3", ["-c", program], { cwd, encoding: "utf8" })
  if (status !== 0) throw new Error(`${stderr}\nOn Debian: apt-get install python3-h5py python3-netcdf4 python3-xarray`)
  return stdout.trim().split("\n")
}

it.scoped("netCDF4, h5py, numpy and json read what is written", () =>
  Effect.gen(function*() {
    const folder = yield* folderWith()
    const dataset = make({ variables: sample.variables, attributes: { title: "Gauges" } })
    for (const name of ["a.nc", "a.h5", "a.npz", "a.json", "a.ds"]) yield* write(`${folder}/${name}`, dataset)
    const flow = "[[1.5, None], [inf, -inf], [0.0, 2.0]]"
    expect(python(
      folder,
      `
d = netCDF4.Dataset("a.nc")
print(d["flow"][:].tolist(), d["count"][:].tolist(), d["name"][0], d["flow"].gain.dtype, d.title)
h = h5py.File("a.h5")
print([dim.label for dim in h["flow"].dims], h["flow"][2].tolist(), h["count"][0], h["name"].asstr()[0])
z = np.load("a.npz")
print(json.loads(str(z["__dataset__"]))["flow"][".dims"], z["count.missing"].tolist(), z["name"][0])
j = json.load(open("a.json", encoding="utf8"), parse_constant=lambda word: 1 / 0)
print(j["flow"], j["count"], j["."]["name"][".type"])
version, header, body = open("a.ds", "rb").read().split(b"\\n", 2)
v = json.loads(header)["flow"]
part = body[v[".offset"]:][:v[".len"]]
print(version, np.unpackbits(np.frombuffer(part[:1], "u1")).tolist(), np.frombuffer(part[1:], "f4").tolist())`
    )).toEqual([
      `${flow} [9223372036854775807, None] Zürich float32 Gauges`,
      "['time', 'site'] [0.0, 2.0] 9223372036854775807 Zürich",
      "['time', 'site'] [False, True] Zürich",
      `${flow} [9223372036854775807, None] unicode`,
      "b'ds-1.0' [0, 1, 0, 0, 0, 0, 0, 0] [1.5, inf, -inf, 0.0, 2.0]"
    ])
  }).pipe(Effect.provide(NodePlatform.layer)))

it.scoped("reads what netCDF4, h5py and numpy write", () =>
  Effect.gen(function*() {
    const folder = yield* folderWith()
    python(
      folder,
      `
with netCDF4.Dataset("a.nc", "w") as d:
    d.createDimension("t", None)
    v = d.createGroup("g").createVariable("v", "i2", ("t",), fill_value=-1, zlib=True)
    v.scale_factor, v.add_offset = 0.25, 10.0
    v[:] = np.ma.array([10.5, 0, 12], mask=[0, 1, 0])
with h5py.File("a.h5", "w") as h:
    h["image"] = np.array([[0, 255], [1, 2]], "u1")
    h["image"].dims[0].label, h["image"].dims[1].label = "y", "x"
    h["image"].attrs["units"] = "counts"
    h["table"] = np.zeros(2, [("a", "i4"), ("b", "f8")])
meta = {"v": {".dims": ["x"], ".size": [3], ".type": "int16", ".offset": 0, ".len": 5, ".missing": True,
              ".endian": "b", "top": float("nan")}}
open("a.ds", "wb").write(b"ds-1.0\\n" + json.dumps(meta).encode() + b"\\n\\x40" + np.array([1, -2], ">i2").tobytes())
np.savez_compressed("a.npz", m=np.asfortranarray([[1., 2], [3, 4]]), o=np.array([{}]))`
    )
    const packed = yield* read(`${folder}/a.nc`)
    expect(listsOf(packed)).toEqual({ "g/v": [10.5, null, 12] })
    yield* write(`${folder}/b.nc`, packed)
    expect(python(folder, "print(netCDF4.Dataset('b.nc')['g/v'][:].tolist())")).toEqual(["[10.5, None, 12.0]"])
    const { image } = (yield* read(`${folder}/a.h5`, { variables: "image", select: { y: 0 } })).variables
    expect([image.dims, image.data!.toList(), image.attributes]).toEqual([["x"], [0, 255], { units: "counts" }])
    expect(yield* messageOf(read(`${folder}/a.h5`))).toMatch(/"table" cannot be read .*compound/)
    const { v } = (yield* read(`${folder}/a.ds`)).variables
    expect([v.data!.toList(), v.attributes]).toEqual([[1, null, -2], { top: NaN }])
    expect(listsOf(yield* read(`${folder}/a.npz`, { variables: "m", select: { m_2: 0 } }))).toEqual({ m: [1, 3] })
    expect(yield* messageOf(read(`${folder}/a.npz`))).toContain('"o" cannot be read')
  }).pipe(Effect.provide(NodePlatform.layer)))

it.scoped.each(["earliest", "latest"])(
  "reads h5py's booleans, enums and empty datasets in the %s format",
  (libver) =>
    Effect.gen(function*() {
      const folder = yield* folderWith()
      python(
        folder,
        `
with h5py.File("a.h5", "w", libver="${libver}") as h:
    h["wet"] = [True, False]
    h["wet"].attrs["checked"] = True
    h.attrs["flags"] = [False, True]
    h.create_dataset("big", data=[-2, 2**40], dtype=h5py.enum_dtype({"eight ch": -2, "far": 2**40}, ">i8"))
    for name, dtype in dict(crs="i4", byte="u1", real="f8", ok="?", word=h5py.string_dtype(), letter="S1").items():
        h[name] = h5py.Empty(np.dtype(dtype))
    h["crs"].attrs["grid_mapping_name"] = "latitude_longitude"`
      )
      const empty = { crs: null, byte: null, real: null, ok: null, word: null }
      const expected = { wet: [true, false], big: [-2n, 2n ** 40n], ...empty }
      const dataset = yield* read(`${folder}/a.h5`)
      expect(listsOf(dataset)).toEqual({ ...expected, letter: null })
      const { big, crs, wet } = dataset.variables
      expect([dataset.attributes, wet.attributes, crs.attributes, crs.dtype])
        .toEqual([{ flags: [false, true] }, { checked: true }, { grid_mapping_name: "latitude_longitude" }, "int32"])
      expect(big.attributes.flag_meanings).toBe("eight_ch far")
      expect(JSON.parse(String(big.attributes.enum_members))).toEqual({ "eight ch": -2, far: 2 ** 40 })
      expect((yield* readVariable(`${folder}/a.h5`, "byte")).toList()).toBeNull()

      yield* logged(copyFile(`${folder}/a.h5`, `${folder}/copy.h5`))
      for (const name of ["b.nc", "b.h5", "b.ds", "b.json"]) yield* write(`${folder}/${name}`, dataset)
      for (const name of ["copy.h5", "b.nc", "b.h5", "b.ds", "b.json"]) {
        expect(listsOf(yield* read(`${folder}/${name}`))).toMatchObject(expected)
      }
      expect(yield* messageOf(netcdfWriter([{ name: "crs" }])(`${folder}/a.h5`, [1]))).toContain("empty HDF5 dataset")
    }).pipe(Effect.provide(NodePlatform.layer))
)

it.scoped("reads, copies and sets netCDF's enums, and keeps the names of their members", () =>
  Effect.gen(function*() {
    const folder = yield* folderWith()
    const file = `${folder}/a.nc`
    python(
      folder,
      `
with netCDF4.Dataset("a.nc", "w") as d:
    d.createDimension("x", 3)
    cloud = d.createEnumType("u1", "cloud_t", dict(Clear=0, Stratus=2, Missing=9))
    d.createVariable("cloud", cloud, ("x",), fill_value=9, zlib=True)[:2] = [2, 0]
    own = d.createVariable("own", cloud, ("x",))
    own.flag_meanings, own[:] = "low high", [0, 2, 0]`
    )
    const members = { Clear: 0, Stratus: 2, Missing: 9 }
    expect((yield* Effect.scoped(openNetcdf(file))).variables.cloud).toMatchObject({ dtype: "uint8", members })
    const dataset = yield* read(file)
    expect(listsOf(dataset)).toEqual({ cloud: [2, 0, null], own: [0, 2, 0] })
    expect(plainAttributes(dataset.variables.own.attributes))
      .toEqual([["flag_meanings", "low high"], ["enum_members", '{"Clear": 0, "Stratus": 2, "Missing": 9}']])

    const [, warnings] = yield* logged(copyFile(file, `${folder}/copy.nc`))
    expect(warnings).toEqual(["cloud", "own"].map((name) => expect.stringMatching(`^${name} in .* is an enum`)))
    yield* write(`${folder}/dataset.nc`, dataset)
    yield* cf.write(`${folder}/field.nc`, yield* cf.read1(file, "cloud"))
    expect(python(
      folder,
      `
for name in "copy", "dataset", "field":
    v = netCDF4.Dataset(name + ".nc")["cloud"]
    print(v[:].tolist(), dict(zip(v.flag_meanings.split(), v.flag_values.tolist())))`
    )).toEqual(Array(3).fill("[2, 0, None] {'Clear': 0, 'Stratus': 2, 'Missing': 9}"))

    const setLast = netcdfWriter([{ name: "cloud", select: [2] }])
    expect(yield* messageOf(setLast(file, [1]))).toContain("1 is no member of its enum type, which has Clear = 0")
    yield* setLast(file, [2])
    expect(python(folder, `v = netCDF4.Dataset("a.nc")["cloud"]; print(v[:].tolist(), v.datatype.name)`))
      .toEqual(["[2, 0, 2] cloud_t"])
  }).pipe(Effect.provide(NodePlatform.layer)))

it.scoped("merges xarray's times to the nanosecond", () =>
  Effect.gen(function*() {
    const folder = yield* folderWith()
    const parts = [
      ["2000-01-01T00:00:00.000000000", "2000-01-02T00:00:00.000000000"],
      ["2001-03-04T05:06:07.123456789", "2003-01-01T00:00:00.000000002"],
      ["2010-01-01T06:00:00.000000000", "2010-01-01T07:00:00.000000000"]
    ]
    python(
      folder,
      `
import xarray
for at, times in enumerate(${JSON.stringify(parts)}):
    xarray.Dataset({"q": ("time", [1., 2.])}, {"time": np.array(times, "M8[ns]")}).to_netcdf(f"{at}.nc")`
    )
    const datasets = yield* Effect.forEach(parts, (_, at) => read(`${folder}/${at}.nc`))
    for (const order of [[0, 1, 2], [1, 2, 0]]) {
      yield* write(`${folder}/all.nc`, yield* merge(order.map((at) => datasets[at]), "time"))
      expect(python(folder, `import xarray; print(*xarray.open_dataset("all.nc").time.values, sep="\\n")`))
        .toEqual(order.flatMap((at) => parts[at]))
    }
  }).pipe(Effect.provide(NodePlatform.layer)))
