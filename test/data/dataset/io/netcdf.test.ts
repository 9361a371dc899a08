import { describe, expect, it } from "@effect/vitest"
import { Effect } from "effect"
import { createNetcdf, NdArray, openNetcdf, readVariable } from "effect-partialwrap/netcdf"
import { read, write } from "../../../../src/data/dataset/io/index.ts"
import { make } from "../../../../src/data/dataset/make.ts"
import { inMemory, listsOf, logged, messageOf, plain, roundTrip } from "./support.ts"

const typed = (dtype: "int16" | "float32" | "float64" | "int32", ...values: Array<number>) =>
  NdArray.from(values, { dtype })

describe("netCDF files of datasets", () => {
  it.scoped("unpacks once, however often it is read and written", () =>
    Effect.gen(function*() {
      const output = yield* createNetcdf("packed.nc", { format: "classic" })
      yield* output.defineDimension("time", "unlimited")
      yield* output.defineVariable("tas", {
        dtype: "int16",
        dimensions: ["time"],
        attributes: { units: "K", scale_factor: 0.5, add_offset: 270, _FillValue: -1, valid_range: [0, 100] }
      })
      yield* output.write("tas", [2, -1, 21, 101], { raw: true })
      yield* output.commit
      const first = yield* read("packed.nc")
      expect(listsOf(first)).toEqual({ tas: [271, null, 280.5, null] })
      expect(first.variables.tas.attributes).toEqual({ units: "K" })
      expect((yield* read("packed.nc", { variables: [], full: true })).variables.tas.dtype).toBe("float64")
      for (const file of ["a.nc", "a.nc3", "a.h5"]) {
        expect(listsOf(yield* roundTrip(file, yield* roundTrip(file, first)))).toEqual(listsOf(first))
      }
    }).pipe(inMemory()))

  it.effect("packs into the type of an integer _FillValue", () =>
    Effect.gen(function*() {
      const attributes = { scale_factor: 0.5, _FillValue: typed("int16", -9) }
      const back = yield* roundTrip("a.nc", make({ variables: { v: { data: [1.5, null], attributes } } }))
      expect(listsOf(back)).toEqual({ v: [1.5, null] })
      expect((yield* readVariable("a.nc", "v", { raw: true })).data).toEqual(Int16Array.of(3, -9))
    }).pipe(inMemory()))

  it.effect("keeps values that equal the default fill value", () =>
    Effect.gen(function*() {
      const image = Uint8Array.from({ length: 256 }, (_, at) => at)
      const dataset = make({ variables: { some: Uint8Array.of(255, 254), image, big: [9.969209968386869e36] } })
      for (const [file, dtype] of [["a.nc", "int16"], ["a.h5", "uint8"]]) {
        const back = yield* roundTrip(file, dataset)
        expect(listsOf(back)).toEqual(listsOf(dataset))
        expect([back.variables.some.dtype, back.variables.image.dtype]).toEqual(["uint8", dtype])
      }
    }).pipe(inMemory()))

  it.effect("refuses a value that its attributes would make missing", () =>
    Effect.gen(function*() {
      for (const attributes of [{ valid_max: 5 }, { _FillValue: 7 }, { missing_value: [6, 7] }]) {
        expect(yield* messageOf(write("a.nc", make({ variables: { sum: { data: [1, 7], attributes } } }))))
          .toContain(`"sum": Element 1 is 7, which its ${Object.keys(attributes)} would make missing`)
      }
    }).pipe(inMemory()))

  it.effect("keeps the type of a marker, and heeds it", () =>
    Effect.gen(function*() {
      const attributes = { missing_value: typed("float64", 1e20), flag: typed("int32", 3), whole: 3 }
      const dataset = make({ variables: { v: { data: Float32Array.of(1e20, 2), attributes } } })
      const { v } = (yield* roundTrip("a.nc", yield* roundTrip("a.nc", dataset))).variables
      expect(v.data!.toList()).toEqual([null, 2])
      expect(v.attributes).toEqual({ ...dataset.variables.v.attributes, _FillValue: typed("float32", 1e20) })
    }).pipe(inMemory()))

  it.scoped("names what is in groups by its path", () =>
    Effect.gen(function*() {
      const dataset = make({
        attributes: { title: "root", "a/b/title": "inner" },
        variables: {
          x: { data: [1, 2], dims: ["x"] },
          "a/own": { data: [1, 2, 3], dims: ["a/x"] },
          "a/b/both": { data: [[1, 2, 3], [4, 5, 6]], dims: ["x", "a/x"] }
        }
      })
      expect(plain(yield* roundTrip("a.nc", dataset))).toEqual(plain(dataset))
      expect((yield* openNetcdf("a.nc")).groups.a.groups.b.attributes).toEqual({ title: "inner" })
      expect(listsOf(yield* read("a.nc", { variables: "a/b/both", select: { "a/x": 2 } })))
        .toEqual({ "a/b/both": [3, 6] })
      expect(yield* messageOf(write("a.nc3", dataset))).toContain("has no groups")

      const output = yield* createNetcdf("empty.nc")
      yield* Effect.zipRight(output.defineGroup("spare"), output.commit)
      expect((yield* logged(read("empty.nc")))[1]).toEqual(["empty.nc: left out group spare/ (it is empty)."])
    }).pipe(inMemory()))
})
