import { describe, expect, it } from "@effect/vitest"
import { Effect, FastCheck as fc } from "effect"
import { layer } from "effect-partialwrap/memory"
import { NdArray } from "../../../../src/data/array/NdArray.ts"
import { encodeHeader } from "../../../../src/data/netcdf/classic/encodeHeader.ts"
import { parseHeader } from "../../../../src/data/netcdf/classic/parseHeader.ts"
import { planHeader } from "../../../../src/data/netcdf/classic/planHeader.ts"
import type { Group, NetcdfFormat } from "../../../../src/data/netcdf/schema.ts"
import { bytesIn, create, formats, load, loadBytes, schema, traffic, update } from "./support.ts"

const inMemory = Effect.provide(layer())
const shorts = (values: Array<number>) => NdArray.from(values, { dtype: "int16" })
const chars = (...bytes: Array<number>) =>
  new NdArray({ dtype: "char", shape: [bytes.length], data: Uint8Array.from(bytes) })

const sample = (format: NetcdfFormat) =>
  create(
    "a.nc",
    format,
    schema(
      { time: 2, x: 3 },
      {
        x: ["float64", ["x"], { units: "m" }],
        one: ["int16", ["time", "x"], { range: shorts([1, 2, 3]) }],
        two: ["int32", ["time"]]
      },
      { title: "a test", tible: "other" }
    ),
    [["two", NdArray.from([7, 8], { dtype: "int32" })]]
  ).pipe(Effect.zipRight(bytesIn("a.nc")), Effect.map((bytes) => Buffer.from(bytes)))

describe("reading a classic header", () => {
  it.effect("keeps names, text and typed attributes", () =>
    inMemory(Effect.gen(function*() {
      const attributes = Object.fromEntries<string | NdArray>([
        ["__proto__", "\ufeff°C 🌍\n"],
        ["empty", ""],
        ["none", shorts([])],
        ["exact", NdArray.from([2n ** 64n - 1n], { dtype: "uint64" })],
        ["long", "history ".repeat(30_000)]
      ])
      const root = schema(
        { ["__proto__"]: 2, "höhe 🌍": 1 },
        { ["__proto__"]: ["int8", ["__proto__", "höhe 🌍"], attributes], constructor: ["char", []] as const },
        attributes
      )
      yield* create("a.nc", "cdf5", root)
      const loaded = (yield* load("a.nc")).root
      expect(Object.keys(loaded.variables)).toEqual(["__proto__", "constructor"])
      expect(Object.entries(loaded.attributes)).toEqual(Object.entries(attributes))
      expect(loaded).toEqual(root)
    })))

  it.effect("drops NULs from text and falls back to Latin-1", () =>
    inMemory(Effect.gen(function*() {
      const attributes = {
        c: chars(97, 0, 98, 0),
        old: chars(0xb0, 67, 0x80),
        _FillValue: chars(0),
        list: NdArray.from(["a"])
      }
      yield* create("a.nc", "classic", schema({}, {}, attributes))
      expect((yield* load("a.nc")).root.attributes).toEqual({ c: "ab", old: "°C\x80", _FillValue: "\0", list: "a" })
    })))

  it.effect("reports an attribute that is there twice", () =>
    inMemory(Effect.gen(function*() {
      const bytes = yield* sample("classic")
      bytes.write("title", bytes.indexOf("tible"))
      const { root } = yield* loadBytes(bytes)
      expect([root.attributes, Object.keys(root.unsupported)]).toEqual([{ title: "a test" }, [":title"]])
    })))

  for (const format of formats) {
    it.effect(`counts the records of a streamed ${format} file, and appends to it`, () =>
      inMemory(Effect.gen(function*() {
        const bytes = (yield* sample(format)).fill(0xff, 4, format === "cdf5" ? 12 : 8)
        expect((yield* loadBytes(bytes.subarray(0, -1))).values.two.toList()).toEqual([7])
        expect((yield* loadBytes(bytes)).values.two.toList()).toEqual([7, 8])
        yield* update("given.nc", [["two", NdArray.from([9], { dtype: "int32" }), [{ start: 2, count: 1, step: 1 }]]])
        expect((yield* load("given.nc")).values.two.toList()).toEqual([7, 8, 9])
      })))

    it.effect(`refuses a ${format} file that is cut anywhere`, () =>
      inMemory(Effect.gen(function*() {
        const bytes = yield* sample(format)
        for (let length = 0; length < bytes.length; length++) {
          expect((yield* Effect.flip(loadBytes(bytes.subarray(0, length)))).message).toMatch(/^given.nc: .*cut short/)
        }
      })))

    it.effect(`reads a mutated ${format} file within its size, or refuses it`, () =>
      inMemory(Effect.gen(function*() {
        const bytes = yield* sample(format)
        const edit = fc.tuple(fc.nat(bytes.length - 1), fc.oneof(fc.nat(12), fc.constantFrom(0x7f, 0x80, 0xff)))
        const outcomes = new Set<string>()
        for (const edits of fc.sample(fc.array(edit, { minLength: 1, maxLength: 3 }), {
          seed: 5,
          numRuns: 600,
          unbiased: true
        })) {
          const mutant = Buffer.from(bytes)
          for (const [at, byte] of edits) mutant[at] = byte
          const result = yield* Effect.either(loadBytes(mutant))
          outcomes.add(result._tag === "Left" ? result.left._tag : "read")
          if (result._tag === "Left") continue
          const total = Object.values(result.right.values).reduce(
            (sum, { data }) => sum + (data as Uint8Array).byteLength,
            0
          )
          expect(total).toBeLessThan(bytes.length)
        }
        expect(outcomes).toEqual(new Set(["read", "UnreadableContent"]))
      })))
  }

  it.effect("refuses a huge claim without reading on", () =>
    inMemory(Effect.gen(function*() {
      const bytes = Buffer.concat([yield* sample("classic"), Buffer.alloc(1 << 20)])
      for (const at of [4, 12, 16, bytes.indexOf("a test") - 4]) {
        const mutant = Buffer.from(bytes)
        mutant.writeUInt32BE(2 ** 31 - 1, at)
        expect((yield* traffic(Effect.flip(loadBytes(mutant)))).read).toBeLessThan(40_000)
      }
      bytes.writeUInt32BE(2 ** 30, 16)
      expect(() => parseHeader(bytes, 2 ** 40)).toThrow("limit of 64 MiB")
    })))

  it.effect("refuses variables that share their bytes", () =>
    inMemory(Effect.gen(function*() {
      const header = planHeader("classic", schema({ x: 2 }, { a: ["int32", ["x"]], b: ["int32", ["x"]] }))
      const [a, b] = header.variables
      const bytes = Buffer.concat([
        encodeHeader({ ...header, variables: [a, { ...b, begin: a.begin + 4 }] }),
        Buffer.alloc(16)
      ])
      expect((yield* Effect.flip(loadBytes(bytes))).message).toContain('"b" overlap')
    })))
})

describe("planning a classic header", () => {
  const pair = (x: number) => schema({ x }, { a: ["float64", ["x"]], b: ["int8", []] })
  const refusals: Array<[NetcdfFormat, Group, string]> = [
    ["classic", schema({}, { v: ["int64", []] }), '"v" of type int64. Use "cdf5" or "netcdf4".'],
    ["cdf5", schema({}, { v: ["string", []] }), 'of type string. Use "netcdf4".'],
    ["64bit-offset", schema({}, {}, { a: NdArray.from([1], { dtype: "uint8" }) }), '":a" of type uint8. Use "cdf5"'],
    ["cdf5", schema({}, {}, { a: NdArray.from([true]) }), "netCDF has no type bool"],
    ["cdf5", { ...schema({}), groups: { g: schema({}) } }, 'groups, such as "g". Use "netcdf4".'],
    ["cdf5", schema({ time: 0, time2: 0 }), "more than one unlimited"],
    ["cdf5", schema({ time: 0, x: 1 }, { v: ["int8", ["x", "time"]] }), "is not its first"],
    ["cdf5", schema({ x: 0 }), "only for an unlimited one"],
    ["cdf5", schema({}, { v: ["int8", ["x"]] }), "not defined"],
    ["classic", schema({ x: 2 ** 31 }), 'Use "64bit-offset" or "cdf5"'],
    ["classic", schema({ time: 2 ** 31 }), 'records. Use "cdf5"'],
    ["classic", pair(2 ** 28), 'Use "64bit-offset" or "cdf5"'],
    ["64bit-offset", pair(2 ** 29), 'Use "cdf5"'],
    ["cdf5", pair(2 ** 52), "2^53"],
    ...["", "a/b", "a ", "-a", "a\n", "e\u0301", "a\ud800", "é".repeat(129)].map((
      name
    ): [NetcdfFormat, Group, string] => [
      "cdf5",
      schema({ [name]: 1 }),
      "cannot name a netCDF dimension"
    ])
  ]
  it.each(refusals)("refuses what %s cannot hold (%#)", (format, root, message) => {
    expect(() => planHeader(format, root)).toThrow(message)
  })

  it("lets the last variable be larger than its size field can tell", () => {
    const bytes = Buffer.from(encodeHeader(planHeader("classic", schema({ x: 2 ** 30 }, { v: ["float64", ["x"]] }))))
    expect(bytes.readUInt32BE(bytes.length - 8)).toBe(2 ** 32 - 1)
  })
})
