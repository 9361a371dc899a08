import { expect, it } from "@effect/vitest"
import { Effect } from "effect"
import * as NodePlatform from "effect-partialwrap/node"
import { listz, load, loadz, save, savez, savezCompressed, updatez, updatezCompressed } from "effect-partialwrap/npz"
import { spawnSync } from "node:child_process"
import { readdirSync } from "node:fs"
import { folderWith } from "../support/machine.ts"

const numpy = (cwd: string, script: string) => {
  const run = spawnSync(process.env.PYTHON ?? "/usr/bin/python3", [
    "-W",
    "ignore",
    "-c",
    `import numpy as np, zipfile, io, json\n${script}`
  ], { cwd, encoding: "utf8" })
  if (run.status !== 0) {
    throw new Error(`Python with numpy failed (on Debian: python3-numpy): ${run.error ?? run.stderr}`)
  }
  return JSON.parse(run.stdout || "null")
}

const CASES = `
rng = np.random.default_rng(1)
cases = {}
for code in "? i1 u1 i2 u2 i4 u4 i8 u8 f2 f4 f8 c8 c16 M8[D] M8[ns] m8[15m] U5 S5".split():
    dtype = np.dtype(code)
    if dtype.kind == "U": a = np.array(["", "é😀", "a\\0b", "12345"] * 6, dtype)
    elif dtype.kind == "S": a = np.array([b"", b"\\xff\\x80", b"a\\0b", b"12345"] * 6, dtype)
    elif dtype.kind == "b": a = rng.random(24) < 0.5
    else: a = np.frombuffer(rng.bytes(24 * dtype.itemsize), dtype).copy()
    if dtype.kind in "fc": a[np.isnan(a)] = np.inf; a[:2] = np.nan, -0.0
    if dtype.kind in "Mm": a[0] = "NaT"
    for order, label in ("<", "little"), (">", "big"):
        b = a.astype(dtype.newbyteorder(order)).reshape(2, 3, 4)
        forms = dict(c=b, fortran=np.asfortranarray(b), scalar=b[0, 0, 3:].reshape(()), empty=b[:, :0])
        cases.update({f"{code} {label} {form}".replace("?", "bool").replace("M8", "date"): c for form, c in forms.items()})
cases["large"] = np.concatenate([rng.random(300_000), np.zeros(400_000), np.arange(100_000)])
def check(name, got):
    want = cases[name]
    if want.dtype.kind in "US": same = got.dtype.kind == want.dtype.kind and got.tolist() == want.tolist()
    else: same = got.dtype == want.dtype.newbyteorder("=") and got.tobytes() == want.astype(got.dtype).tobytes()
    assert same and got.shape == want.shape, name
`

it.scopedLive("numpy and we read each other's arrays of every type, order and version", () =>
  Effect.gen(function*() {
    const folder = yield* folderWith()
    numpy(
      folder,
      `${CASES}
np.savez("stored", **cases); np.savez_compressed("deflated", **cases)
for at, (name, a) in enumerate(cases.items()):
    with open(name + ".npy", "wb") as f: np.lib.format.write_array(f, a, (1 + at % 3, 0))`
    )
    const files = readdirSync(folder).filter((name) => name.endsWith(".npy"))
    for (const file of files) yield* save(`${folder}/our ${file}`, yield* load(`${folder}/${file}`))
    const stored = yield* loadz(`${folder}/stored.npz`)
    yield* savezCompressed(`${folder}/our deflated`, stored)
    yield* savez(`${folder}/our stored`, yield* loadz(`${folder}/deflated.npz`))
    // A round trip would hide a fault that reading and writing share.
    const values = numpy(
      folder,
      `${CASES}
for name in cases:
    check(name, np.load(f"our {name}.npy"))
for file in "our stored.npz", "our deflated.npz":
    z = np.load(file)
    assert z.files == list(cases)
    for name in cases: check(name, z[name])
def text(a): return [repr(v).replace("inf", "Infinity") if a.dtype.kind == "f" else str(v) for v in a.ravel().tolist()]
print(json.dumps({name: text(a) for name, a in cases.items() if a.dtype.kind in "iufU" and a.size < 99}))`
    )
    expect([files.length, Object.keys(values).length]).toEqual([153, 96])
    for (const [name, texts] of Object.entries<Array<string>>(values)) {
      const data = Array.from<unknown>(stored[name].data)
      expect(name[0] === "f" ? data : data.map(String), name).toEqual(name[0] === "f" ? texts.map(Number) : texts)
    }
  }).pipe(Effect.provide(NodePlatform.layer)))

it.scopedLive("rounds long doubles as numpy does", () =>
  Effect.gen(function*() {
    const folder = yield* folderWith()
    const longDouble = numpy(
      folder,
      `
a = np.ldexp(np.arange(-1100, 1100, dtype=np.longdouble) / 7, np.arange(-1100, 1100))
a[:3] = np.inf, -np.inf, np.nan
c = (a[900:1200] * (1 + 3j)).astype(np.dtype(np.clongdouble).newbyteorder(">"))
np.savez("a", a=a, c=c, a64=a.astype("f8"), c64=c.astype("c16"))
print(json.dumps({63: "x87", 112: "quad"}[np.finfo(np.longdouble).nmant]))`
    )
    const { a, a64, c, c64 } = yield* loadz(`${folder}/a.npz`, { longDouble })
    expect([a.toNumbers(), c.toList()]).toEqual([a64.toNumbers(), c64.toList()])
  }).pipe(Effect.provide(NodePlatform.layer)))

it.scopedLive("carries over pickles, records, other compression, data descriptors and comments", () =>
  Effect.gen(function*() {
    const folder = yield* folderWith()
    numpy(
      folder,
      `
class Pipe(io.FileIO):
    def seek(self, *args): raise OSError()
zipfile.ZIP64_LIMIT = 10
entries = dict(pickle=np.array([{}]), record=np.ones(2, [("Δ", "i4")]), bz=np.arange(3), plain=np.arange(4), old=np.arange(5))
with Pipe("a.npz", "w") as pipe, zipfile.ZipFile(pipe, "w") as z:
    z.comment = b"kept"
    for name, a in entries.items():
        info = zipfile.ZipInfo(name + ".npy", (2020, 1, 2, 3, 4, 6))
        info.comment, info.compress_type = b"note", zipfile.ZIP_BZIP2 if name == "bz" else zipfile.ZIP_DEFLATED
        with z.open(info, "w", force_zip64=True) as f: np.save(f, a)`
    )
    const file = `${folder}/a.npz`
    expect((yield* listz(file)).map(({ problem }) => problem?.match(/pickled|structured|bzip2/)?.[0]))
      .toEqual(["pickled", "structured", "bzip2", undefined, undefined])
    expect((yield* loadz(file, { names: ["plain"] })).plain.toNumbers()).toEqual([0, 1, 2, 3])
    yield* updatezCompressed(file, { old: [9], "né": "x" })
    expect(numpy(
      folder,
      `
z = np.load("a.npz", allow_pickle=True)
assert z.zip.testzip() is None and z.zip.comment == b"kept"
info = z.zip.getinfo("bz.npy")
assert (info.comment, info.date_time, info.compress_type) == (b"note", (2020, 1, 2, 3, 4, 6), zipfile.ZIP_BZIP2)
print(json.dumps({name: z[name].tolist() for name in z.files}))`
    ))
      .toEqual({ pickle: [{}], record: [[1], [1]], bz: [0, 1, 2], plain: [0, 1, 2, 3], old: [9], "né": "x" })
  }).pipe(Effect.provide(NodePlatform.layer)))

it.scopedLive("updates an archive of more than 65535 entries", () =>
  Effect.gen(function*() {
    const folder = yield* folderWith()
    numpy(
      folder,
      `
with zipfile.ZipFile("a.npz", "w") as z:
    for at in range(65540): z.writestr(str(at), str(at))`
    )
    yield* updatez(`${folder}/a`, { x: [7] })
    expect((yield* loadz(`${folder}/a.npz`, { names: ["x"] })).x.toList()).toEqual([7])
    expect(numpy(folder, `z = np.load("a.npz"); print(json.dumps([len(z.files), z["x"][0], int(z["65539"])]))`))
      .toEqual([65541, 7, 65539])
  }).pipe(Effect.provide(NodePlatform.layer)))
