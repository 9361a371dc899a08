import { FileSystem } from "@effect/platform"
import { expect, it } from "@effect/vitest"
import { Effect, Either, Fiber } from "effect"
import { layer, Memory } from "effect-partialwrap/memory"
import * as NodePlatform from "effect-partialwrap/node"
import {
  formatNpy,
  formatNpz,
  listz,
  load,
  loadz,
  type NdArray,
  save,
  savez,
  updatez,
  updatezCompressed,
  writeBatchNpz
} from "effect-partialwrap/npz"
import { unzipSync, zipSync } from "fflate"
import { readdirSync, readFileSync, statSync, symlinkSync } from "node:fs"
import { folderWith } from "../../support/machine.ts"
import { latin1, npyOf } from "./support.ts"

const lists = (file: string) =>
  Effect.map(
    loadz(file),
    (arrays: Record<string, NdArray>) =>
      Object.fromEntries(Object.entries(arrays).map(([name, array]) => [name, array.toList()]))
  )
const contentOf = (file: string) => Effect.flatMap(FileSystem.FileSystem, (fs) => fs.readFile(file))

it.effect("adds extensions, and replaces or adds named and positional arrays", () =>
  Effect.gen(function*() {
    yield* save("one", Int16Array.of(1, 2))
    expect((yield* load("one.npy")).data).toEqual(Int16Array.of(1, 2))
    yield* updatez("a", [[1], [2]])
    yield* updatezCompressed("a.npz", { x: [[1n], [2n]] })
    yield* updatez("a", [[3, 4]])
    expect(yield* lists("a.npz")).toEqual({ arr_0: [3, 4], arr_1: [2], x: [[1n], [2n]] })
    expect((yield* listz("a.npz")).map(({ compressed, name }) => [name, compressed]))
      .toEqual([["arr_0", false], ["arr_1", false], ["x", true]])
    yield* savez("a", { y: true })
    expect(yield* lists("a.npz")).toEqual({ y: true })
    yield* updatez("empty", { y: 1 })
    expect(yield* lists("empty.npz")).toEqual({ y: 1 })
  }).pipe(Effect.provide(layer({ files: { "empty.npz": "" } }))))

const foreign = { "objects.npy": npyOf("|O", "1,", [1]), "notes.txt": latin1("kept"), "good.npy": formatNpy([1]) }

it.effect("names the entries it cannot read, reads the others, and carries all over", () =>
  Effect.gen(function*() {
    yield* updatez("a", { x: 2 })
    expect(unzipSync(yield* contentOf("a.npz"))).toEqual({ ...foreign, "x.npy": formatNpy(2) })
    expect((yield* Effect.flip(loadz("a.npz"))).message).toMatch(/^a.npz: .*"objects".*pickled.*option names/)
    expect((yield* loadz("a.npz", { names: ["good"] })).good.toList()).toEqual([1])
    expect(yield* Effect.flip(loadz("a.npz", { names: ["god"] }))).toMatchObject({
      _tag: "UnknownName",
      nearest: "good"
    })
    expect(yield* listz("a.npz")).toMatchObject([
      { name: "objects", problem: expect.stringContaining("pickled") },
      { name: "notes.txt", problem: expect.stringContaining("not in the npy format") },
      { name: "good", dtype: "float64", shape: [1] },
      { name: "x", shape: [] }
    ])
  }).pipe(Effect.provide(layer({ files: { "a.npz": zipSync(foreign) } }))))

const old = formatNpz({ kept: [1, 2] })

it.effect.each(
  [
    { operation: "write", nth: 3, code: "ENOSPC" },
    { operation: "read", nth: 3 },
    { operation: "open", path: "a.npz", nth: 1, code: "EACCES" },
    { operation: "sync" },
    { operation: "rename" }
  ] as const
)("leaves the old file, and nothing else, when $operation fails", (fault) =>
  Effect.gen(function*() {
    const error = yield* Effect.scoped(Effect.zipRight(Memory.injectFault(fault), Effect.flip(updatez("a", { x: 1 }))))
    expect(error).toMatchObject({ _tag: "FileError", file: "a.npz" })
    expect(yield* contentOf("a.npz")).toEqual(old)
    expect(Object.keys(yield* Memory.files)).toEqual(["a.npz"])
  }).pipe(Effect.provide(layer({ files: { "a.npz": old } }))))

it.effect.each([old.slice(0, -1), latin1("a table"), formatNpy(1)])(
  "does not update what is no whole archive %#",
  (bytes) =>
    Effect.gen(function*() {
      expect(yield* Effect.flip(updatez("a", { x: 1 }))).toMatchObject({ _tag: "UnreadableContent", file: "a.npz" })
      expect(yield* contentOf("a.npz")).toEqual(bytes)
    }).pipe(Effect.provide(layer({ files: { "a.npz": bytes } })))
)

it.scopedLive("loses no concurrent update, however the path is spelled", () =>
  Effect.gen(function*() {
    const folder = yield* folderWith()
    symlinkSync(folder, `${folder}/link`)
    const paths = ["a", "./a.npz", "link/a"]
    yield* Effect.all(
      Array.from({ length: 12 }, (_, at) => updatez(`${folder}/${paths[at % 3]}`, { [`x${at}`]: at })),
      { concurrency: "unbounded" }
    )
    expect(yield* lists(`${folder}/a.npz`)).toEqual(
      Object.fromEntries(Array.from({ length: 12 }, (_, at) => [`x${at}`, at]))
    )
  }).pipe(Effect.provide(NodePlatform.layer)))

it.scopedLive("leaves the old file while it writes and when it is interrupted, and lets the next update in", () =>
  Effect.gen(function*() {
    const folder = yield* folderWith()
    const file = `${folder}/a.npz`
    yield* savez(file, { kept: [1, 2] })
    const fiber = yield* Effect.fork(updatezCompressed(file, { large: new Float64Array(2 ** 23) }))
    while (!readdirSync(folder).some((name) => name.includes("-new-") && statSync(`${folder}/${name}`).size > 0)) {
      yield* Effect.sleep(1)
    }
    expect(Uint8Array.from(readFileSync(file))).toEqual(old)
    yield* Fiber.interrupt(fiber)
    expect(readdirSync(folder)).toEqual(["a.npz"])
    yield* updatez(file, { x: 1 })
    expect(yield* lists(file)).toEqual({ kept: [1, 2], x: 1 })
  }).pipe(Effect.provide(NodePlatform.layer)))

it.effect("saves a batch with its failures and gaps", () =>
  Effect.gen(function*() {
    const results = [
      Either.right({ flow: [1, 2], k: 7, steps: 2n ** 60n, at: new Date(5) }),
      Either.left(new Error("diverged")),
      Either.right({ flow: Float64Array.of(3), k: 8, steps: 0n })
    ]
    yield* writeBatchNpz("batch", [[0.1], [0.2], [0.3]], results, { names: ["k"] })
    expect(yield* lists("batch.npz")).toEqual({
      "run": [0, 1, 2],
      "k": [0.1, 0.2, 0.3],
      "flow": [[1, 2], [NaN, NaN], [3, NaN]],
      "value.k": [7, NaN, 8],
      "steps": [2n ** 60n, 0n, 0n],
      "steps.missing": [false, true, false],
      "at": [5n, null, null],
      "error": ["", "diverged", ""]
    })
    yield* writeBatchNpz("failed", [[1]], [Either.left("no")])
    expect(yield* lists("failed.npz")).toEqual({ run: [0], x0: [1], error: ["no"] })
    expect((yield* Effect.flip(writeBatchNpz("b", [[1]], [])))._tag).toBe("LengthMismatch")
    expect((yield* Effect.flip(writeBatchNpz("b", [[1], [2]], [Either.right(1), Either.right([1])]))).message).toMatch(
      /depth/
    )
  }).pipe(Effect.provide(layer())))

it.scopedLive.each([false, true])(
  "reads a large array whole from the file it opened (replaced meanwhile: %s)",
  (replace) =>
    Effect.gen(function*() {
      const [fs, folder] = [yield* FileSystem.FileSystem, yield* folderWith()]
      const data = new Int32Array(2 ** 22 + 1).map((_, at) => at)
      yield* save(`${folder}/a`, data)
      if (replace) yield* save(`${folder}/b`, new Int32Array(data.length))
      const open: typeof fs.open = (file) =>
        Effect.tap(fs.open(file), () => Effect.ignore(fs.rename(`${folder}/b.npy`, file)))
      const read = yield* Effect.provideService(load(`${folder}/a.npy`), FileSystem.FileSystem, { ...fs, open })
      expect(Buffer.compare(Buffer.from((read.data as Int32Array).buffer), Buffer.from(data.buffer))).toBe(0)
    }).pipe(Effect.provide(NodePlatform.layer))
)
