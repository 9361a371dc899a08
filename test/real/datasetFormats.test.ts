import { expect, it } from "@effect/vitest"
import { Effect } from "effect"
import * as NodePlatform from "effect-partialwrap/node"
import { spawnSync } from "node:child_process"
import { read, write } from "../../src/data/dataset/io/index.ts"
import { make } from "../../src/data/dataset/make.ts"
import { sample } from "../data/dataset/io/sample.ts"
import { listsOf, messageOf } from "../data/dataset/io/support.ts"
import { folderWith } from "../support/machine.ts"

const python = (cwd: string, script: string) => {
  const program = `import json, h5py, netCDF4, numpy as np\n${script}`
  const { status, stderr, stdout } = spawnSync("/usr/bin/python3", ["-c", program], { cwd, encoding: "utf8" })
  if (status !== 0) throw new Error(`${stderr}\nOn Debian: apt-get install python3-h5py python3-netcdf4`)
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
