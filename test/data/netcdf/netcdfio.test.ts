import { expect, it } from "@effect/vitest"
import { Effect } from "effect"
import * as nc from "effect-partialwrap/netcdf"
import { folder, headerOf, inMemory, listIn, make, makeSample, messageOf } from "./samples.ts"

it.effect("copyFile changes a file in its own place", () =>
  inMemory(Effect.gen(function*() {
    yield* makeSample("a.nc", "64bit-offset")
    yield* nc.copyFile("a.nc", "a.nc", {
      timeDim: "time",
      removeVar: "k",
      renameVar: { tas: "t2m" },
      replaceVar: { lai: { leaf: [5, 6, 7, null] } },
      replaceAtt: { t2m: { units: null, _FillValue: -5 }, leaf: { units: "1" } },
      addGlobalAtt: { history: "copied", source: "test" }
    })
    const { attributes, format, variables } = yield* headerOf("a.nc")
    expect([format, Object.keys(variables)]).toEqual(["64bit-offset", ["leaf", "t2m"]])
    expect(attributes).toMatchObject({ title: "Sample", history: "made\ncopied", source: "test" })
    expect([variables.t2m.attributes.units, variables.leaf.attributes.units]).toEqual([undefined, "1"])
    expect(yield* listIn("a.nc", "t2m", { select: [0, 0], raw: true })).toEqual([2, 4, 6, -5])
    expect(yield* listIn("a.nc", "leaf")).toEqual([5, 6, 7, null])
  })))

it.effect("copyFile copies groups and storage, and converts", () =>
  inMemory(Effect.gen(function*() {
    yield* make("a.nc", "netcdf4", function*(output) {
      yield* output.defineDimension("x", 2)
      yield* output.defineGroup("g")
      yield* output.defineVariable("g/s", { dtype: "string", dimensions: ["x"] })
      yield* output.defineVariable("g/n", { dtype: "uint64", dimensions: ["x"], storage: { chunks: [1], deflate: 3 } })
      yield* output.write("g/s", ["α", "b"])
      yield* output.write("g/n", [2n ** 64n - 1n, 1])
    })
    yield* nc.copyFile("a.nc", "b.nc", { renameVar: { "g/s": "text" } })
    expect([yield* listIn("b.nc", "g/text"), yield* listIn("b.nc", "/g/n")]).toEqual([["α", "b"], [2n ** 64n - 1n, 1n]])
    expect(nc.getVariableDefinition(yield* headerOf("b.nc"), "g/n"))
      .toMatchObject({ dtype: "uint64", dimensions: ["x"], chunkSizes: [1], zlib: true, complevel: 3 })
    expect(yield* messageOf(nc.copyFile("a.nc", "c.nc", { format: "classic" }))).toMatch(/no groups/)
    yield* makeSample("d.nc")
    yield* nc.copyFile("d.nc", "d.nc", { format: "netcdf4" })
    expect([(yield* headerOf("d.nc")).format, yield* listIn("d.nc", "lai")]).toEqual(["netcdf4", [1, 2, null, 4]])
  })))

it.effect("copyFile rejects misspelt names and leaves nothing, also with noClose", () =>
  inMemory(Effect.gen(function*() {
    yield* makeSample("a.nc")
    for (const options of [{ removeVar: ["Lai"] }, { renameVar: { la: "x" } }, { replaceAtt: { lia: {} } }]) {
      const message = yield* Effect.scoped(messageOf(nc.copyFile("a.nc", "b.nc", { ...options, noClose: true })))
      expect(message).toMatch(/nearest name is "lai"/)
    }
    expect(yield* messageOf(nc.copyFile("a.nc", "b.nc", { removevar: ["k"] } as object))).toMatch(/"removeVar"/)
    expect(yield* messageOf(nc.copyFile("a.nc", "b.nc", { renameVar: { k: "lai" } }))).toMatch(/already defined/)
    expect(yield* folder).toEqual(["a.nc"])
  })))

it.effect("noClose gives the output for more", () =>
  inMemory(Effect.gen(function*() {
    yield* makeSample("a.nc")
    yield* Effect.scoped(Effect.gen(function*() {
      const output = yield* nc.copyFile("a.nc", "b.nc", { noClose: true })
      const definition = {
        name: "new",
        dtype: "float32",
        dimensions: ["time"],
        units: "m",
        leastSignificantDigit: 1
      } as const
      yield* (yield* nc.createNewVariable(definition, output, { fill: true })).write([1.2345, null])
    }))
    expect([yield* listIn("b.nc", "new"), yield* listIn("b.nc", "lai")]).toEqual([[1.25, null], [1, 2, null, 4]])
    expect(Object.keys((yield* headerOf("b.nc")).variables.new.attributes))
      .toEqual(["_FillValue", "least_significant_digit", "units"])
  })))

it.effect("the steps of a copy reshape a file", () =>
  inMemory(Effect.gen(function*() {
    yield* makeSample("a.nc")
    const input = yield* nc.openNetcdf("a.nc")
    yield* make("b.nc", "netcdf4", function*(output) {
      yield* nc.copyGlobalAttributes(input, output, { add: { history: "gridded" }, remove: ["title"] })
      const dimensions = { removeDim: ["patch"], renameDim: { time: "t" } }
      yield* nc.copyDimensions(input, output, { ...dimensions, changeDim: { land: 1 }, addDim: { y: 2, x: 2 } })
      const variables = { removeVar: ["k"], renameVar: { tas: "t2m" } }
      const options = { ...dimensions, ...variables, replaceDim: { land: ["y", "x"] } }
      yield* nc.createVariables(input, output, { ...options, time: false, fill: -9999 })
      expect(Object.keys(output.variables)).toEqual(["lai"])
      yield* nc.createVariables(input, output, { ...options, time: true, izip: true })
      yield* nc.copyVariables(input, output, variables)
    })
    const { attributes, dimensions, variables } = yield* headerOf("b.nc")
    expect([Object.keys(attributes), attributes.history]).toEqual([["history", "version"], "made\ngridded"])
    expect([dimensions.land.size, variables.t2m.dimensions, variables.t2m.storage.deflate]).toEqual([
      1,
      ["t", "y", "x"],
      4
    ])
    expect(yield* listIn("b.nc", "t2m")).toEqual([[[101, 102], [103, null]], [[104, 105.5], [106, 107]]])
    expect(yield* listIn("b.nc", "lai", { raw: true })).toEqual([[1, 2], [-9999, 4]])
  })))

it.effect("copyVariables unpacks for another type, and refuses another size or what it cannot represent", () =>
  inMemory(Effect.gen(function*() {
    yield* makeSample("a.nc")
    const input = yield* nc.openNetcdf("a.nc")
    yield* make("b.nc", "classic", function*(output) {
      yield* nc.copyDimensions(input, output)
      yield* output.defineVariable("tas", { dtype: "float64", dimensions: ["time", "land"] })
      yield* output.defineVariable("lai", { dtype: "float64", dimensions: ["patch"] })
      yield* nc.copyVariables(input, output, { time: true })
      expect(yield* messageOf(nc.copyVariables(input, output, { time: false }))).toMatch(/lai in a.nc.*does not fit/)
      const odd = { ...input, unsupported: { table: "a compound type" } }
      expect(yield* messageOf(nc.copyVariables(odd, output, { time: true }))).toMatch(/"table".*compound/)
      yield* nc.copyVariables(odd, output, { time: true, removeVar: "table" })
    })
    expect(yield* listIn("b.nc", "tas", { select: [0] })).toEqual([101, 102, 103, null])
  })))

it("names output files and default fill values", () => {
  expect(["in.nc", "a.b/in", "a/in.v1.nc", ".nc"].map((file) => nc.setOutputFilename(file, "-x")))
    .toEqual(["in-x.nc", "a.b/in-x", "a/in.v1-x.nc", ".nc-x"])
  expect(nc.getFillValueForDtype("int64")).toBe(-9_223_372_036_854_775_806n)
  expect(() => nc.getFillValueForDtype("float" as "float32")).toThrow(/float32/)
})
