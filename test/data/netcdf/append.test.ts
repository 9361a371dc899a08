import { FileSystem } from "@effect/platform"
import { describe, expect, it } from "@effect/vitest"
import { Effect, Either } from "effect"
import { Memory } from "effect-partialwrap/memory"
import { appendNetcdf, type NetcdfFormat, openNetcdf, type Storage } from "effect-partialwrap/netcdf"
import * as NodePlatform from "effect-partialwrap/node"
import { readFileSync, rmSync, writeFileSync } from "node:fs"
import { join } from "node:path"
import { folderWith } from "../../support/machine.ts"
import { folder, headerOf, inMemory, listIn, make, makeSample, messageOf } from "./samples.ts"
import { watchWrites } from "./watchWrites.ts"

const formats = ["classic", "64bit-offset", "cdf5", "netcdf4", "netcdf4-classic"] as const
const bytesOf = (file: string) => Effect.flatMap(FileSystem.FileSystem, (fs) => fs.readFile(file))
const save = (file: string, bytes: Uint8Array) =>
  Effect.flatMap(FileSystem.FileSystem, (fs) => fs.writeFile(file, bytes))
const range = (from: number, to: number) => Array.from({ length: to - from }, (_, at) => from + at)

const recordsOf = (times: Array<number>, sites = 3) => ({
  time: times,
  v: times.map((time) => range(0, sites).map((site) => Math.imul(time * sites + site, 2_654_435_761) >> 12))
})

const makeSeries = (file: string, format: NetcdfFormat, length: number, storage: Storage = {}, sites = 3) =>
  make(file, format, function*(output) {
    yield* output.defineDimension("time", "unlimited")
    yield* output.defineDimension("site", sites)
    yield* output.defineVariable("time", { dtype: "float64", dimensions: ["time"] })
    yield* output.defineVariable("v", { dtype: "int32", dimensions: ["time", "site"], storage })
    if (length === 0) return
    for (const [name, values] of Object.entries(recordsOf(range(0, length), sites))) yield* output.write(name, values)
  })

const seriesIn = (file: string) => Effect.all({ time: listIn(file, "time"), v: listIn(file, "v") })

describe.each(formats)("appending to %s", (format) => {
  it.effect("packs and masks one record or several, and leaves the rest missing", () =>
    inMemory(Effect.gen(function*() {
      yield* make("a.nc", format, function*(output) {
        yield* output.defineDimension("time", "unlimited")
        yield* output.defineDimension("n", 3)
        const attributes = { scale_factor: 0.5, add_offset: 100, _FillValue: -1 }
        yield* output.defineVariable("tas", { dtype: "int16", dimensions: ["time", "n"], attributes })
        yield* output.defineVariable("word", { dtype: "char", dimensions: ["time", "n"] })
        yield* output.defineVariable("flag", { dtype: "int8", dimensions: ["time"] })
        yield* output.defineVariable("q", { dtype: "float32", dimensions: ["time"], attributes: { missing_value: -9 } })
        yield* output.defineVariable("fixed", { dtype: "int32", dimensions: ["n"] })
        yield* output.write("fixed", [1, 2, 3])
      })
      expect(yield* appendNetcdf("a.nc", { tas: [101, null, 102.5], word: "abc", flag: 1 })).toBe(1)
      expect(yield* appendNetcdf("a.nc", { tas: [[103, 104, NaN], [105, 106, 107]], word: ["d", "ef"], q: [1, 2] }))
        .toBe(3)
      expect(yield* appendNetcdf("a.nc", { tas: Int16Array.of(2, 4, 6) }, { raw: true })).toBe(4)
      expect(yield* appendNetcdf("a.nc", { tas: [], flag: [] })).toBe(4)
      expect(yield* listIn("a.nc", "tas")).toEqual([
        [101, null, 102.5],
        [103, 104, null],
        [105, 106, 107],
        [101, 102, 103]
      ])
      expect(yield* listIn("a.nc", "word", { strings: true })).toEqual(["abc", "d", "ef", ""])
      expect(yield* listIn("a.nc", "flag")).toEqual([1, null, null, null])
      expect(yield* listIn("a.nc", "q", { raw: true })).toEqual([-9, 1, 2, -9])
      expect(yield* listIn("a.nc", "fixed")).toEqual([1, 2, 3])
      expect([(yield* headerOf("a.nc")).format, yield* folder]).toEqual([format, ["a.nc"]])
    })))

  it.effect("says what is wrong with the values, and changes nothing", () =>
    inMemory(Effect.gen(function*() {
      yield* makeSeries("a.nc", format, 2)
      yield* makeSample("b.nc", format)
      yield* make("fixed.nc", format, function*(output) {
        yield* output.defineVariable("k", { dtype: "int32" })
      })
      const before = yield* bytesOf("a.nc")
      const cases: Array<[Parameters<typeof appendNetcdf>, string]> = [
        [
          ["a.nc", { time: [1, 2], v: [1, 2, 3] }],
          "a.nc: Each variable needs as many new records, but time has 2 and v has 1."
        ],
        [["a.nc", { time: 1, v: [1, 2] }], "a.nc: v: Values of shape [2] do not fit"],
        [["a.nc", { time: [1, 2], v: [[1], [2]] }], "v: Values of shape [2,1] are no whole records"],
        [["a.nc", { time: 1, v: [1, 2, 3.5] }], "3.5"],
        [["a.nc", { tiem: 1 }], 'The nearest name is "time"'],
        [["a.nc", { time: undefined }], "time: There are no values"],
        [["a.nc", { time: 1, "/time": 2 }], "time is given twice"],
        [["a.nc", { time: 1 }, { dimension: "site" }], '"site" is not unlimited. Only time can grow.'],
        [["a.nc", { time: 1 }, { dimensions: "time" } as never], 'The nearest name is "dimension"'],
        [["a.nc", [1] as never], "by the names of their variables"],
        [["b.nc", { lai: [1, 2, 3, 4] }], "lai does not lie along the unlimited dimension time."],
        [["fixed.nc", { k: 1 }], "fixed.nc: It has no unlimited dimension"],
        [["none.nc", { k: 1 }], "none.nc: no such file"]
      ]
      for (const [args, message] of cases) expect(yield* messageOf(appendNetcdf(...args))).toContain(message)
      expect(yield* bytesOf("a.nc")).toEqual(before)
    })))
})

const layouts: Array<[string, NetcdfFormat, number, Storage]> = [
  ["classic", "classic", 2, {}],
  ["an empty file", "netcdf4", 0, {}],
  ["plain chunks over time", "netcdf4", 3, { chunks: [4, 2] }],
  ["deflated chunks over time", "netcdf4", 3, { chunks: [4, 2], deflate: 1 }],
  ["an index whose root splits", "netcdf4", 21, { chunks: [1, 1] }],
  ["an index whose leaf splits", "netcdf4", 42, { chunks: [1, 1], deflate: 1 }]
]

describe.each(layouts)("an append to %s", (_, format, length, storage) => {
  const [old, whole] = [recordsOf(range(0, length)), recordsOf(range(0, length + 2))]
  const append = appendNetcdf("a.nc", recordsOf([length, length + 1]))

  it.effect("leaves the old records or all of them after each write, and nothing for the next one to show", () =>
    inMemory(Effect.gen(function*() {
      yield* makeSeries("a.nc", format, length, storage)
      const { states } = yield* watchWrites("a.nc", append)
      expect(yield* seriesIn("a.nc")).toEqual(whole)
      expect(states.length).toBeGreaterThan(2)
      for (const { bytes } of states) {
        yield* save("killed.nc", bytes)
        const found = yield* seriesIn("killed.nc")
        expect([old, whole]).toContainEqual(found)
        yield* appendNetcdf("killed.nc", { time: 7 })
        const [time, v] = [found.time, found.v] as Array<Array<unknown>>
        expect(yield* seriesIn("killed.nc")).toEqual({ time: [...time, 7], v: [...v, [null, null, null]] })
      }
    })))

  it.effect("lets a handle from before it read what the file had then", () =>
    inMemory(Effect.gen(function*() {
      // Enough sites for the handle not to have all of the file in its cache.
      const sites = storage.chunks?.[0] === 4 ? 9000 : 3
      yield* makeSeries(
        "a.nc",
        format,
        length,
        { ...storage, chunks: storage.chunks?.with(1, Math.ceil(sites / 3)) },
        sites
      )
      const input = yield* openNetcdf("a.nc")
      for (const time of range(length, length + 3)) yield* appendNetcdf("a.nc", recordsOf([time], sites))
      expect(String((yield* input.read("v")).toList())).toBe(String(recordsOf(range(0, length), sites).v))
    })))

  it.effect("adds its records if it succeeds, and none if a write fails", () =>
    inMemory(Effect.gen(function*() {
      yield* makeSeries("a.nc", format, length, storage)
      const before = yield* bytesOf("a.nc")
      for (let nth = 1;; nth++) {
        yield* save("a.nc", before)
        const fault = Memory.injectFault({ operation: "write", path: "a.nc", nth, code: "ENOSPC" })
        const outcome = yield* Effect.either(Effect.scoped(Effect.zipRight(fault, append)))
        expect(yield* seriesIn("a.nc")).toEqual(Either.isRight(outcome) ? whole : old)
        expect(yield* folder).toEqual(["a.nc"])
        if (Either.isRight(outcome)) return expect(nth).toBeGreaterThan(2)
        expect(outcome.left.message).toContain("Could not write a.nc: the disk or quota is full.")
        if (nth <= 2 && !storage.deflate) expect((yield* bytesOf("a.nc")).length).toBe(before.length)
      }
    })))
})

describe("appendNetcdf", () => {
  it.effect("takes strings, groups, and an unlimited dimension in any place", () =>
    inMemory(Effect.gen(function*() {
      yield* make("a.nc", "netcdf4", function*(output) {
        yield* output.defineDimension("t", "unlimited")
        yield* output.defineDimension("run", "unlimited")
        yield* output.defineGroup("g")
        yield* output.defineVariable("g/note", { dtype: "string", dimensions: ["t"], attributes: { _FillValue: "?" } })
        yield* output.defineVariable("both", { dtype: "int16", dimensions: ["run", "t"] })
        yield* output.write("both", [[1], [2]])
      })
      expect(yield* messageOf(appendNetcdf("a.nc", { both: [3, 4] }))).toContain("Choose one with { dimension }")
      yield* appendNetcdf("a.nc", { "both": [3, 4], "g/note": "zwei ☃" })
      yield* appendNetcdf("a.nc", { both: [5, 6] }, { dimension: "run" })
      yield* appendNetcdf("a.nc", { both: [[7], [8], [9]] }, { dimension: "t" })
      expect(yield* listIn("a.nc", "both")).toEqual([[1, 3, 7], [2, 4, 8], [5, 6, 9]])
      expect(yield* listIn("a.nc", "g/note")).toEqual(["?", "zwei ☃", "?"])
    })))

  it.effect("counts the records of a file that was written as a stream before it adds any", () =>
    inMemory(Effect.gen(function*() {
      yield* makeSeries("a.nc", "classic", 1)
      yield* save("a.nc", (yield* bytesOf("a.nc")).fill(255, 4, 8))
      for (const { bytes } of (yield* watchWrites("a.nc", appendNetcdf("a.nc", recordsOf([1, 2])))).states) {
        yield* save("killed.nc", bytes)
        expect([recordsOf([0]), recordsOf([0, 1, 2])]).toContainEqual(yield* seriesIn("killed.nc"))
      }
    })))

  it.effect.each(["classic", "netcdf4"] as const)(
    "lets fibers take turns, in %s",
    (format) =>
      inMemory(Effect.gen(function*() {
        yield* makeSeries("a.nc", format, 0)
        yield* Effect.forEach(range(0, 8), (time) => appendNetcdf("a.nc", recordsOf([time])), { concurrency: 8 })
        const found = yield* seriesIn("a.nc")
        expect(found).toEqual(recordsOf(found.time as Array<number>))
        expect((found.time as Array<number>).toSorted()).toEqual(range(0, 8))
      }))
  )

  it.effect.each(["classic", "netcdf4"] as const)(
    "moves no more bytes for a larger file, in %s",
    (format) =>
      inMemory(Effect.gen(function*() {
        const moved = Effect.fn(function*(length: number) {
          yield* makeSeries("a.nc", format, length, {}, 300)
          return (yield* watchWrites("a.nc", appendNetcdf("a.nc", recordsOf([length], 300)))).bytesMoved
        })
        expect(yield* moved(1000)).toBeLessThan(1.1 * (yield* moved(100)))
      }))
  )

  it.scopedLive("writes nothing more once another process has taken its lock, and starts again", () =>
    Effect.gen(function*() {
      const [fs, home] = [yield* FileSystem.FileSystem, yield* folderWith()]
      const [file, other] = [join(home, "a.nc"), join(home, "other.nc")]
      yield* makeSeries(file, "classic", 1)
      yield* makeSeries(other, "classic", 2)
      const realNow = Date.now
      yield* Effect.addFinalizer(() => Effect.sync(() => Date.now = realNow))
      // It is suspended for a minute after reading the header, and the other process appends meanwhile.
      let reads = 0
      const suspend = () => {
        if (++reads !== 2) return
        Date.now = () => realNow() + 60_000
        writeFileSync(file, readFileSync(other))
        rmSync(join(home, ".a.nc.partialwrap-write"))
      }
      const open: typeof fs.open = (path, options) =>
        Effect.map(fs.open(path, options), (handle) => {
          const read = handle.read.bind(handle)
          return Object.assign(handle, { read: (bytes: Uint8Array) => Effect.tap(read(bytes), suspend) })
        })
      yield* Effect.provideService(appendNetcdf(file, recordsOf([2])), FileSystem.FileSystem, { ...fs, open })
      expect(yield* seriesIn(file)).toEqual(recordsOf([0, 1, 2]))
    }).pipe(Effect.provide(NodePlatform.layer)))

  it.effect("leaves no dead chunks behind as it fills deflated ones", () =>
    inMemory(Effect.gen(function*() {
      const storage = { chunks: [16, 100], deflate: 1 }
      yield* makeSeries("at once.nc", "netcdf4", 40, storage, 200)
      yield* makeSeries("a.nc", "netcdf4", 0, storage, 200)
      for (const time of range(0, 40)) yield* appendNetcdf("a.nc", recordsOf([time], 200))
      expect(yield* seriesIn("a.nc")).toEqual(recordsOf(range(0, 40), 200))
      expect((yield* bytesOf("a.nc")).length).toBeLessThan(1.1 * (yield* bytesOf("at once.nc")).length)
    })))
})

describe("a write that a kill tears between two pages", () => {
  const NOTE = ".a.nc.partialwrap-append"
  const PAGE = 4096

  it.effect("is completed by the next append", () =>
    inMemory(Effect.gen(function*() {
      let unreadable = 0
      // More variables move the headers across the ends of pages.
      for (let count = 15; count < 25; count++) {
        yield* make("a.nc", "netcdf4", function*(output) {
          yield* output.defineDimension("time", "unlimited")
          for (const name of range(0, count)) {
            yield* output.defineVariable(`v${name}`, { dtype: "int8", dimensions: ["time"] })
          }
          yield* output.write("v0", [1])
        })
        const { states } = yield* watchWrites("a.nc", appendNetcdf("a.nc", { v0: 2, v9: 3 }), NOTE)
        const [{ bytes: before }, { bytes: after, note }] = states.slice(-2)
        for (let end = PAGE; end < after.length; end += PAGE) {
          yield* save("a.nc", Uint8Array.of(...after.subarray(0, end), ...before.subarray(end)))
          if (note !== undefined) yield* save(NOTE, note)
          if (!(yield* Effect.isSuccess(headerOf("a.nc")))) unreadable++
          yield* appendNetcdf("a.nc", {})
          const ends = [yield* listIn("a.nc", "v0"), yield* listIn("a.nc", "v9")]
          expect([[[1], [null]], [[1, 2], [null, 3]]]).toContainEqual(ends)
          expect(yield* folder).toEqual(["a.nc"])
        }
        if (unreadable > 1) return
      }
      expect.unreachable("No header was torn.")
    })))

  it.effect("is mended from a note of version 1, which leaves a sound file alone", () =>
    inMemory(Effect.gen(function*() {
      const note = readFileSync(new URL("fixtures/append1.json", import.meta.url))
      yield* makeSeries("a.nc", "netcdf4", 2)
      const sound = yield* bytesOf("a.nc")
      // The note tells of a change to the first fields of the superblock.
      yield* save("a.nc", sound.slice().fill(1, 8, 9))
      yield* save(NOTE, note)
      expect(yield* appendNetcdf("a.nc", {})).toBe(2)
      for (const text of [note, note.subarray(0, 40)]) {
        yield* save(NOTE, text)
        yield* appendNetcdf("a.nc", {})
        expect([yield* bytesOf("a.nc"), yield* folder]).toEqual([sound, ["a.nc"]])
      }
      yield* save(NOTE, Buffer.from(String(note).replace('"version":1', '"version":2')))
      expect(yield* messageOf(appendNetcdf("a.nc", {}))).toContain("A later version")
    })))
})
