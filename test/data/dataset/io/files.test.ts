import { FileSystem } from "@effect/platform"
import { describe, expect, it } from "@effect/vitest"
import { Effect } from "effect"
import { NdArray, savez } from "effect-partialwrap/npz"
import { readFileSync } from "node:fs"
import { read, readdir, write } from "../../../../src/data/dataset/io/index.ts"
import { make } from "../../../../src/data/dataset/make.ts"
import { withMode } from "../../../../src/data/dataset/mode.ts"
import { sample } from "./sample.ts"
import { inMemory, listsOf, logged, messageOf, plain, roundTrip } from "./support.ts"

const fromText = (file: string, text: string, options: Parameters<typeof read>[1] = {}) =>
  read(file, options).pipe(inMemory({ [file]: text }))
const listsIn = (...args: Parameters<typeof fromText>) => Effect.map(fromText(...args), listsOf)

/** The bytes that an effect reads through handles. */
const bytesRead = <A, E>(effect: Effect.Effect<A, E, FileSystem.FileSystem>) =>
  Effect.gen(function*() {
    const fs = yield* FileSystem.FileSystem
    let total = 0
    const counting = (handle: FileSystem.File) =>
      Object.assign(Object.create(handle), { read: (bytes: Uint8Array) => (total += bytes.length, handle.read(bytes)) })
    const result = yield* Effect.provideService(effect, FileSystem.FileSystem, {
      ...fs,
      open: (...args) => Effect.map(fs.open(...args), counting),
      readFile: () => Effect.die("The whole file was read.")
    })
    return [result, total] as const
  })

describe("read", () => {
  for (const file of ["version1.json", "version1.npz", "version1.ds"]) {
    it.effect(`reads ${file} as it always did`, () =>
      Effect.map(read(file), (dataset) => expect(plain(dataset)).toEqual(plain(sample))).pipe(
        inMemory({ [file]: new Uint8Array(readFileSync(new URL(`fixtures/${file}`, import.meta.url))) })
      ))
  }

  for (const file of ["a.nc3", "a.h5", "a.ds", "a.npz"]) {
    it.effect(`reads little of ${file} for little`, () =>
      Effect.gen(function*() {
        const values = Float64Array.from({ length: 400_000 }, (_, at) => at)
        const missing = file === "a.ds" ? Uint8Array.from(values, (at) => +(at % 7 === 0)) : undefined
        const big = new NdArray({ dtype: "float64", shape: [4, 100_000], data: values, missing })
        yield* write(file, make({ variables: { big: { data: big, dims: ["y", "x"] }, small: [1] } }))
        const [outline, few] = yield* bytesRead(read(file, { variables: "small", full: true }))
        expect([listsOf(outline), outline.variables.big.shape]).toEqual([{ big: undefined, small: [1] }, [4, 100_000]])
        const [part, some] = yield* bytesRead(read(file, { select: { x: [8, 7] } }))
        expect(part.variables.big.data!.toList()).toEqual(big.slice(null, [8, 7]).toList())
        expect(few).toBeGreaterThan(0)
        expect(file === "a.npz" ? few : some).toBeLessThan(800_000)
      }).pipe(inMemory()))
  }

  it.effect("treats a missing variable as the mode says, and a wrong option as an error", () =>
    Effect.gen(function*() {
      const reading = read("a.json", { variables: ["flwo", "time"] })
      const message = '"flwo" is not in the variables of a.json. The nearest name is "flow".'
      yield* sample.pipe(write("a.json"))
      expect(yield* messageOf(withMode(reading, "strict"))).toBe(message)
      expect((yield* logged(withMode(reading, "moderate")))[1]).toEqual([message])
      expect(yield* logged(Effect.map(withMode(reading, "soft"), listsOf))).toEqual([{ time: [0, 12, 24] }, []])
      expect(yield* messageOf(read("a.json", { select: { tmie: 0 } }))).toContain("not in the dimensions of a.json")
      expect(yield* messageOf(read("a.json", { select: { time: 3 } }))).toContain("3 is no index")
      expect(yield* messageOf(read("a.json", { sel: {} } as object))).toContain('not "sel"')
      expect(yield* messageOf(read("a.grib"))).toContain("must end in one of .nc")
    }).pipe(inMemory()))

  it.effect("gives Julian dates for times, their bounds and numpy's dates", () =>
    Effect.gen(function*() {
      const attributes = { units: "hours since 2000-01-01", bounds: "edges", valid_max: 24 }
      yield* write("a.nc", make({ variables: { t: { data: [12, null], attributes }, edges: [0, 24], v: [1] } }))
      const dataset = yield* read("a.nc", { jd: true })
      expect(listsOf(dataset)).toEqual({ t: [2_451_545, null], edges: [2_451_544.5, 2_451_545.5], v: [1] })
      expect(listsOf(yield* read("a.nc", { jd: true, variables: "edges" })).edges).toEqual([2_451_544.5, 2_451_545.5])
      yield* write("b.nc", dataset)
      expect(listsOf(yield* read("b.nc", { jd: true }))).toEqual(listsOf(dataset))
      yield* savez("a.npz", {
        t: new NdArray({ dtype: "datetime64", shape: [1], data: BigInt64Array.of(1n), unit: "D" })
      })
      expect(listsOf(yield* read("a.npz", { jd: true }))).toEqual({ t: [2_440_588.5] })
    }).pipe(inMemory()))

  it.effect("refuses JSON in another code page, unless that text is left unread", () =>
    Effect.gen(function*() {
      expect(yield* messageOf(read("a.json"))).toContain("Save the file as UTF-8")
      expect(listsOf(yield* read("a.json", { variables: "q" }))).toEqual({ q: 1 })
    }).pipe(inMemory({ "a.json": Buffer.from('{"q": 1, "river": "\xc2\xee\xeb\xe3\xe0"}', "latin1") })))

  it.effect("reads JSON as people and Python write it", () =>
    Effect.gen(function*() {
      expect(
        yield* listsIn("a.json", '\ufeff{"a": [1, NaN, -Infinity, null],\r\n"b": [9007199254740993, 1], "c": "x"}')
      )
        .toEqual({ a: [1, NaN, -Infinity, null], b: [9_007_199_254_740_993n, 1n], c: "x" })
      expect(yield* listsIn("a.json", '{"a": 1, "b": {}}', { variables: "a" })).toEqual({ a: 1 })
      expect((yield* logged(fromText("a.json", '{".": {".": {"deep": {}}}}')))[1][0]).toContain("attribute :deep")
      for (
        const [text, message] of [
          ['{"a": 1, "b": {}}', '"b" cannot be read'],
          ['{"a": [[1], [2, 3]]}', "unequal length"],
          ['{"a": 1,\n"a": 2}', 'a.json, line 2: the name "a" is there twice'],
          ['{"a": [1, 2', "cut short"],
          ["[".repeat(1e5), "nested more than 100"],
          ['{"a": [1.5], ".": {"a": {".type": "int8"}}}', "does not fit int8"],
          ['{".": {".": {".partialwrap": 2}}}', "later version"]
        ]
      ) expect(yield* messageOf(fromText("a.json", text))).toContain(message)
    }))

  it.effect("reads ds-format's variables without data as missing scalars, and converts them", () =>
    Effect.gen(function*() {
      const place = { ".size": null, ".offset": 0, ".len": 0, ".missing": false }
      const metadata = {
        crs: { grid_mapping_name: "latitude_longitude", ".dims": [], ".type": "int32", ...place },
        untyped: { ".type": null, ...place }
      }
      const text = `ds-1.0\n${JSON.stringify(metadata)}\n`
      const dataset = yield* fromText("a.ds", text)
      expect(plain(dataset).variables).toMatchObject([
        { name: "crs", dims: [], dtype: "int32", attributes: [["grid_mapping_name", "latitude_longitude"]] },
        { name: "untyped", dims: [], dtype: "float64" }
      ])
      expect(listsOf(dataset)).toEqual({ crs: null, untyped: null })
      expect(plain(yield* fromText("a.json", JSON.stringify({ crs: null, untyped: null, ".": metadata }))))
        .toEqual(plain(dataset))
      for (const file of ["b.nc", "b.nc3", "b.h5", "b.ds", "b.json", "b.npz"]) {
        expect(plain(yield* roundTrip(file, dataset), ["_FillValue"])).toEqual(plain(dataset))
      }
      expect(yield* listsIn("a.json", '{"t": null, ".": {"t": {".size": [0]}}}')).toEqual({ t: [] })
    }).pipe(inMemory()))

  it.effect("reads CSV as people, spreadsheets and R write it", () =>
    Effect.gen(function*() {
      const expected = { id: ["0101", "2202"], q: [1.5, null], n: [9_007_199_254_740_993n, 2n], ok: [true, false] }
      for (
        const text of [
          "id,q,n,ok\n0101,1.5,9007199254740993,true\n2202,,2,false\n",
          "# gauges\r\nid;q;n;ok\r\n0101;1,5;9007199254740993;TRUE\r\n2202;NA;2;FALSE\r\n",
          '"id","q","n","ok"\n"0101",1.5,9007199254740993,TRUE\n"2202",NA,2,FALSE\n,,,\n',
          '"id","q","n","ok"\n"0101","1.5","9007199254740993","True"\n"2202","","2","False"'
        ]
      ) expect(yield* listsIn("a.csv", text)).toEqual(expected)
      expect(yield* listsIn("a.csv", "a,b\n1,2\n3,****\n", { variables: "a", select: { i: 1 } })).toEqual({ a: 3 })
      expect(yield* listsIn("a.csv", "a,b\n1,-99\n", { csv: { missing: [-99], text: ["a"] } }))
        .toEqual({ a: ["1"], b: [null] })
      expect(yield* messageOf(fromText("a.csv", "a,b\n1,2\n3,****\n"))).toContain("a.csv, line 3")
      expect(yield* messageOf(fromText("a.csv", "a,a\n1,2\n"))).toContain("two columns have this name")
      expect(yield* messageOf(fromText("a.csv", "1.5,2\n3.5,4\n"))).toContain("No line names the columns")
    }))
})

describe("write", () => {
  it.effect("names what a format cannot hold, and keeps the old file", () =>
    Effect.gen(function*() {
      const complex = NdArray.full([1], [1, 2])
      for (
        const [file, bad, message] of [
          ...["a.nc", "a.h5", "a.csv", "a.json", "a.ds"].map((file) => [file, complex, "complex128"] as const),
          ["a.nc3", [1n], "no int64"],
          ["a.nc", ["a\0b"], "NUL"],
          ["a.h5", { data: 1, attributes: { NAME: "x" } }, '"NAME" is reserved'],
          ["a.ds", ["\ud800"], "surrogate"],
          ["a.csv", [[1]], "one dimension"],
          ["a.csv", [1, 2], "2 elements"],
          ["a.npz", { data: undefined, dtype: "int8", shape: [1] }, "has no data"]
        ] as const
      ) {
        const old = listsOf(yield* roundTrip(file, make({ variables: { good: [1] } })))
        const found = yield* messageOf(write(file, make({ variables: { good: [2], bad } })))
        for (const part of [file, '"bad"', message]) expect(found).toContain(part)
        expect(listsOf(yield* read(file))).toEqual(old)
      }
    }).pipe(inMemory()))

  it.effect("lets no spreadsheet run a text", () =>
    Effect.gen(function*() {
      const dataset = make({ variables: { "=a": ["=1+1", "12"], b: [-1, null] } })
      expect(listsOf(yield* roundTrip("a.csv", dataset))).toEqual(listsOf(dataset))
      expect(yield* (yield* FileSystem.FileSystem).readFileString("a.csv"))
        .toBe('"\'=a","b"\n"\'=1+1",-1\n"12",\n')
    }).pipe(inMemory()))
})

describe("readdir", () => {
  const files = { "d/b.CSV": "v\n2\n", "d/a.csv": "v\n1\n", "d/c.nc": "junk", "d/._a.csv": "", "d/notes.txt": "" }

  it.effect("reads in name order, merges, and reports what it could not read", () =>
    Effect.gen(function*() {
      const [{ dataset, failures, files }, lines] = yield* logged(readdir("d", { merge: "i" }))
      expect([files, listsOf(dataset)]).toEqual([["d/a.csv", "d/b.CSV"], { v: [1, 2] }])
      expect(failures.map(({ error, file }) => [file, error._tag])).toEqual([["d/c.nc", "UnreadableContent"]])
      expect(lines).toEqual([expect.stringContaining("Left out d/c.nc")])
      const [{ datasets }] = yield* logged(readdir("d", { select: { i: 0 } }))
      expect(datasets.map(listsOf)).toEqual([{ v: 1 }, { v: 2 }])
    }).pipe(inMemory(files)))

  it.effect("fails where there is nothing to merge", () =>
    Effect.gen(function*() {
      expect(yield* messageOf(readdir("d", { merge: "i", select: { x: 0 } }))).toContain("d/a.csv")
      expect(yield* messageOf(readdir("e", { merge: "i" }))).toContain("no data files")
      expect(yield* messageOf(readdir("f"))).toContain("no such file or folder")
    }).pipe(inMemory({ ...files, "e/notes.txt": "" })))
})
