import { FileSystem } from "@effect/platform"
import { describe, expect, it } from "@effect/vitest"
import { Effect, Exit } from "effect"
import { Memory } from "effect-partialwrap/memory"
import { createNetcdf, NdArray, openNetcdf } from "effect-partialwrap/netcdf"
import { folder, headerOf, inMemory, listIn, make, makeSample, messageOf } from "./samples.ts"

describe.each(["classic", "netcdf4"] as const)("%s", (format) => {
  it.effect("reads what was written, by position or by dimension", () =>
    inMemory(Effect.gen(function*() {
      yield* makeSample("a.nc", format)
      const input = yield* openNetcdf("a.nc")
      expect([input.format, input.dimensions.time]).toEqual([format, { size: 2, unlimited: true }])
      expect(input.attributes.version).toEqual(NdArray.from([2], { dtype: "int32" }))
      expect(input.variables.tas.attributes._FillValue).toEqual(NdArray.from([-1], { dtype: "int16" }))
      expect(yield* listIn("a.nc", "tas", { select: [0, 0] })).toEqual([101, 102, 103, null])
      expect(yield* listIn("a.nc", "tas", { select: [0, 0], raw: true })).toEqual([2, 4, 6, -1])
      expect(yield* listIn("a.nc", "tas", { select: { land: [3, 1], patch: 0, time: { step: -1 } } }))
        .toEqual([[107, 105.5], [null, 102]])
      expect(yield* listIn("a.nc", "k")).toBe(0.25)
      yield* input.read("lai")
      expect((yield* input.read("lai", { raw: true })).get(2)).toBe(9.969209968386869e36)
      expect(yield* messageOf(input.read("Tas"))).toMatch(/nearest name is "tas"/)
      expect(yield* messageOf(input.read("constructor"))).toMatch(/is not in the variables/)
      expect(yield* messageOf(input.read("tas", { select: { tim: 0 } }))).toMatch(/nearest name is "time"/)
      expect(yield* messageOf(input.read("tas", { select: [2] }))).toMatch(
        /tas in a.nc: 2 is no index of dimension time/
      )
    })))

  it.effect("takes definitions between writes", () =>
    inMemory(Effect.gen(function*() {
      yield* make("a.nc", format, function*(output) {
        yield* output.defineDimension("time", "unlimited")
        for (let at = 0; at < 10; at++) {
          yield* output.defineVariable(`v${at}`, { dtype: "int32", dimensions: ["time"] })
          yield* output.write(`v${at}`, at, { select: [at] })
        }
        yield* output.write("v0", [7, 8], { select: [{ start: 10 }] })
        yield* output.setAttributes("v0", { units: "m" })
        expect(output.variables.v3.shape).toEqual([12])
        expect(yield* messageOf(output.setAttributes("v0", { _FillValue: 1 }))).toMatch(/before its first values/)
      })
      expect(yield* listIn("a.nc", "v0")).toEqual([0, ...Array(9).fill(null), 7, 8])
      expect(yield* listIn("a.nc", "v9")).toEqual([...Array(9).fill(null), 9, null, null])
      expect((yield* headerOf("a.nc")).variables.v0.attributes).toEqual({ units: "m" })
      expect(yield* folder).toEqual(["a.nc"])
    })))

  it.effect("writes slices, broadcasts, and keeps text in chars", () =>
    inMemory(Effect.gen(function*() {
      yield* make("a.nc", format, function*(output) {
        yield* output.defineDimension("t", "unlimited")
        yield* output.defineDimension("x", 3)
        yield* output.defineVariable("v", { dtype: "float32", dimensions: ["t", "x"] })
        yield* output.defineVariable("name", { dtype: "char", dimensions: ["t", "x"] })
        yield* output.setAttributes("v", { _FillValue: -9 })
        yield* output.write("v", Float32Array.of(1, 2, 3, 4, 5, 6))
        yield* output.write("v", [30, 10], { select: { t: 2, x: [2, 0] } })
        yield* output.write("v", 0, { select: { x: 0, t: { stop: -1 } } })
        yield* output.write("name", ["é", "", "abc"])
        expect(yield* messageOf(output.write("name", "long", { select: [0] }))).toMatch(/room for 3/)
        expect(yield* messageOf(output.write("v", [[1, 2], [3, 4], [5, 6]]))).toMatch(/\[3,2\] do not fit/)
        expect(yield* messageOf(output.write("v", 1, { select: [0, 3] }))).toMatch(/no index of dimension x/)
      })
      expect(yield* listIn("a.nc", "v", { raw: true })).toEqual([[0, 2, 3], [0, 5, 6], [10, -9, 30]])
      expect(yield* listIn("a.nc", "name", { strings: true })).toEqual(["é", "", "abc"])
    })))

  it.effect("keeps the old file after a failure or an interruption", () =>
    inMemory(Effect.gen(function*() {
      yield* makeSample("a.nc", format)
      for (const end of [Effect.fail("no"), Effect.interrupt]) {
        const exit = yield* Effect.exit(make("a.nc", format, function*(output) {
          yield* output.defineVariable("k", { dtype: "int8" })
          yield* output.write("k", 1)
          yield* end
        }))
        expect([exit._tag, yield* listIn("a.nc", "k"), yield* folder]).toEqual(["Failure", 0.25, ["a.nc"]])
      }
    })))
})

it.effect("tells of a failure of the last step, with or without commit", () =>
  inMemory(Effect.gen(function*() {
    yield* Memory.injectFault({ operation: "rename", code: "EACCES" })
    const error = yield* Effect.flip(
      Effect.scoped(Effect.flatMap(createNetcdf("a.nc", { format: "cdf5" }), (o) => o.commit))
    )
    expect(error).toMatchObject({ _tag: "FileError", file: "a.nc" })
    expect(Exit.isFailure(yield* Effect.exit(Effect.scoped(createNetcdf("a.nc", { format: "cdf5" }))))).toBe(true)
    expect(yield* folder).toEqual([])
  })))

it.effect("refuses handles after their scope", () =>
  inMemory(Effect.gen(function*() {
    yield* makeSample("a.nc")
    expect(yield* messageOf((yield* headerOf("a.nc")).read("k"))).toMatch(/closed/)
    const output = yield* Effect.scoped(createNetcdf("b.nc", { format: "classic" }))
    expect(yield* messageOf(output.defineDimension("x", 1))).toMatch(/closed/)
  })))

it.effect("refuses at once what a format cannot hold", () =>
  inMemory(Effect.gen(function*() {
    const output = yield* createNetcdf("a.nc", { format: "classic" })
    yield* output.defineDimension("t", "unlimited")
    const refused = [
      [output.defineDimension("u", "unlimited"), /second unlimited/],
      [output.defineDimension("t", 2), /already defined/],
      [output.defineGroup("g"), /no groups/],
      [output.defineVariable("v", { dtype: "int64" }), /classic lacks/],
      [output.defineVariable("-v", { dtype: "int8" }), /no netCDF name/],
      [output.defineVariable("v", { dtype: "int8", dimensions: ["T"] }), /nearest name is "t"/],
      [output.defineVariable("v", { dtype: "int8", attributes: { _FillValue: 999 } }), /v:_FillValue.*999/]
    ] as const
    for (const [step, message] of refused) expect(yield* messageOf(step)).toMatch(message)
  })))

it.effect("says what a file is that is not netCDF", () =>
  inMemory(Effect.gen(function*() {
    const fs = yield* FileSystem.FileSystem
    const kinds = [
      ["\x0e\x03\x13\x01", /HDF4/],
      ["GRIB", /GRIB/],
      ["\x1f\x8b", /gzip/],
      ["", /empty/],
      ["a,b", /not a/]
    ] as const
    for (const [start, message] of kinds) {
      yield* fs.writeFile("a.nc", Uint8Array.from(start, (char) => char.charCodeAt(0)))
      expect(yield* messageOf(headerOf("a.nc"))).toMatch(message)
    }
  })))
