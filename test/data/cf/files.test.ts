import { FileSystem } from "@effect/platform"
import { describe, expect, it } from "@effect/vitest"
import { Effect, FastCheck } from "effect"
import { exeWrapper, standardParameterWriter } from "effect-partialwrap"
import * as cf from "effect-partialwrap/cf"
import * as ds from "effect-partialwrap/dataset"
import { layer } from "effect-partialwrap/memory"
import { along, everything, inMemory, listOf, range, valuesOf } from "./support.ts"

const [whole] = cf.fromDataset(everything)
const saved = Effect.andThen(cf.write("all.nc3", whole), cf.read1("all.nc3"))

describe("constructs", () => {
  it.effect.each(["part.nc", "part.nc3", "part.nc.7"])("survive a slice and %s", (file) =>
    Effect.gen(function*() {
      const part = (yield* saved).slice({ time: "1961-02", x: [2, 4], height: 2, member: "control" }).reverseDims("lev")
      yield* cf.write(file, part)
      const fields = yield* cf.read(file)
      expect(fields.map(String)).toEqual(["<CF Space: air_temperature(3, 2, 2)>"])
      const [back] = fields
      expect(yield* back.differences(part)).toEqual([])
      const expected = [[[41, 43], [45, 47]], [[33, 35], [37, 39]], [[25, 27], [29, 31]]]
      expect([yield* listOf(back), yield* listOf(back.ancillaryVariables[0])]).toEqual([expected, expected])
      const { cellMeasures, dimensions, transforms } = back.grid
      expect(dimensions).toEqual({ time: 1, lev: 3, y: 2, x: 2 })
      expect(yield* listOf(cellMeasures.area)).toEqual([[1, 3], [5, 7]])
      expect(yield* listOf(transforms.lev.terms.ps as cf.Space)).toEqual([[9, 11], [13, 15]])
      expect(yield* listOf(yield* cf.read1(file, "b_bnds"))).toEqual([[0, 3], [3, 7], [7, 10]])
      expect(transforms.crs).toMatchObject({ name: "lambert_conformal_conic", parameters: { standard_parallel: 25 } })
      expect([back.transform, ...["x", "lev", "time"].map((name) => back.coord(name)?.transform)]).toEqual([
        "crs",
        "crs",
        "lev",
        undefined
      ])
      expect([back.coord("time")?.climatology, valuesOf(back.coord("time")?.bounds)]).toEqual([true, [[30, 10500]]])
      expect(back.coord("latitude")?.bounds?.varray.slice(1, 1).toList()).toEqual([28, 29, 30, 31])
      expect(back.cellMethods).toEqual([
        { names: ["time"], method: "minimum", within: "years", intervals: [] },
        { names: ["time"], method: "mean", over: "years", intervals: ["1 day"], comment: "made up" }
      ])
      expect(back.globalAttributes).toEqual({ title: "All of CF", Conventions: "CF-1.8" })
    }).pipe(inMemory))

  it.effect("become scalars and dimensions", () =>
    Effect.gen(function*() {
      const { variables } = yield* cf.toDataset(whole.slice({ time: 15 }).squeeze().expandDims(0, "height"))
      expect([variables.time.dims, variables.clim.dims, variables.ps.dims]).toEqual([[], ["nv"], ["y", "x"]])
      expect([variables.ta.dims, variables.height.dims]).toEqual([["height", "lev", "y", "x"], ["height"]])
      expect(variables.ta.attributes.coordinates).toBe("time lat member")
      expect(() => whole.slice({ lat: 1 })).toThrow("varies along y and x")
      expect(() => whole.slice({ height: 10 })).toThrow("It has 2 m.")
    }).pipe(inMemory))

  it.effect("are shared where equal, and numbered where not", () =>
    Effect.gen(function*() {
      const fields = [whole, whole.slice({ time: 15 }), whole.slice({ time: 45 }), whole.toUnits("degC")]
      yield* cf.write("many.nc3", fields)
      const back = yield* cf.read("many.nc3")
      expect(
        back.map((field) =>
          [field.ncvar, field.coord("time")?.ncvar, field.cellMethods[0].names[0], field.coord("x")?.ncvar].join()
        )
      )
        .toEqual(["ta,time,time,x", "ta_1,time_1,time_1,x", "ta_2,time_2,time_2,x", "ta_3,time,time,x"])
      for (const [at, field] of back.entries()) expect(yield* field.differences(fields[at])).toEqual([])
      expect((yield* Effect.flip(cf.read1("many.nc3", "air_temperature"))).message).toContain("ta, ta_1, ta_2, ta_3")
    }).pipe(inMemory))

  it.effect("are written only while an attribute names them", () =>
    Effect.gen(function*() {
      yield* cf.write("mask.nc3", whole.binaryMask())
      expect((yield* cf.read("mask.nc3")).map((field) => [field.ncvar, field.transform])).toEqual([[
        "binary_mask",
        "crs"
      ]])
      expect((yield* cf.read1("mask.nc3", "lat")).subset([1, 0]).bounds?.varray.toList()).toEqual([[[16, 17, 18, 19]]])
    }).pipe(inMemory))

  it.effect("are found in groups", () =>
    Effect.gen(function*() {
      yield* ds.write(
        "groups.nc",
        ds.make({
          variables: {
            "run/t": { dims: ["run/t"], data: [1, 2], attributes: { bounds: "tb" } },
            "run/tb": { dims: ["run/t", "nv"], data: [[0, 1], [1, 2]] },
            "run/q": { dims: ["run/t"], data: [5, 6] }
          }
        })
      )
      const part = (yield* cf.read1("groups.nc")).slice({ t: 2 })
      expect([yield* listOf(part), valuesOf(part.coord("t")?.bounds)]).toEqual([[6], [[1, 2]]])
      expect((yield* cf.toDataset(part)).variables["run/t"].attributes.bounds).toBe("/run/tb")
    }).pipe(inMemory))
})

describe("lazy data", () => {
  const steps: Array<(field: cf.Space, n: number) => cf.Space> = [
    (field) => field.transpose(),
    (field, n) => field.ndim === 0 ? field : field.reverseDims(n % field.ndim),
    (field, n) =>
      field.ndim === 0 ? field : field.subset({ [field.dims[n % field.ndim]]: [[-1, 0, 0], 0, { step: 2 }][n % 3] }),
    (field) => field.squeeze(),
    (field, n) => field.dims.includes("new") ? field : field.expandDims(n % (field.ndim + 1), "new"),
    (field, n) => field.toUnits(n % 2 ? "degC" : "K")
  ]
  const plans = FastCheck.sample(
    FastCheck.array(FastCheck.tuple(FastCheck.nat(5), FastCheck.nat(11)), { maxLength: 8 }),
    { seed: 9, numRuns: 100 }
  )

  it.effect("gives what the same steps give in memory", () =>
    Effect.gen(function*() {
      const start = yield* saved
      for (const plan of plans) {
        const [lazy, eager] = [start, whole].map((first) =>
          plan.reduce((field, [step, n]) => steps[step](field, n), first)
        )
        expect([lazy.type, lazy.shape, yield* listOf(lazy)]).toEqual(["file", eager.shape, yield* listOf(eager)])
        expect(yield* lazy.lastDatum).toBe((yield* eager.array).toNumbers().at(-1))
      }
    }).pipe(inMemory))

  it.effect("reads only the selected part", () =>
    Effect.gen(function*() {
      const fs = yield* FileSystem.FileSystem
      yield* ds.write(
        "big.nc3",
        ds.make({
          variables: {
            t: { dims: ["t"], data: range(500) },
            v: { dims: ["t", "x"], data: cf.NdArray.full([500, 1000], 1) }
          }
        })
      )
      let bytes = 0
      const counting: FileSystem.FileSystem = {
        ...fs,
        open: (...args) =>
          Effect.map(fs.open(...args), (file) => ({ ...file, read: (into) => (bytes += into.length, file.read(into)) }))
      }
      const row = yield* Effect.provideService(
        cf.fieldReader("v", { slice: { t: 250 } })("big.nc3"),
        FileSystem.FileSystem,
        counting
      )
      expect(row).toHaveLength(1000)
      expect(bytes).toBeGreaterThan(8000)
      expect(bytes).toBeLessThan(400_000)
    }).pipe(inMemory))

  it.effect("notices a replaced file, unless it was loaded", () =>
    Effect.gen(function*() {
      const lazy = (yield* saved).subset([0, 0, 0]).toUnits("mK")
      const loaded = yield* lazy.load
      const changed = loaded.map(() => 0)
      expect([loaded.type, changed.repoint().type, lazy.canRepoint, whole.canRepoint]).toEqual([
        "memory",
        "file",
        true,
        false
      ])
      expect([loaded, changed].map((field) => field.overrideUnits("m").canRepoint)).toEqual([true, false])
      expect(yield* listOf(changed.repoint())).toEqual([[[[0, 1000, 2000, 3000]]]])
      yield* cf.write("all.nc3", (yield* cf.read1("all.nc3")).map((value) => -value))
      expect((yield* Effect.flip(lazy.array))._tag).toBe("FileChanged")
      expect((yield* Effect.flip(lazy.ancillaryVariables[0].array))._tag).toBe("FileChanged")
      expect(yield* loaded.lastDatum).toBe(3000)
      expect(yield* (yield* cf.read1("all.nc3")).lastDatum).toBe(-47)
    }).pipe(inMemory))

  it.effect("does not mask converted values by the old valid range", () =>
    Effect.gen(function*() {
      const field = along("t", [1, 2]).overrideUnits("degC").setattr("valid_range", [0, 40]).setattr(
        "_FillValue",
        273.15
      )
      yield* cf.write("k.nc3", field.toUnits("K"))
      expect(yield* listOf(yield* cf.read1("k.nc3"))).toEqual([273.15, 274.15])
    }).pipe(inMemory))
})

describe("fieldReader", () => {
  const river = (days: number) =>
    cf.fromDataset(ds.make({
      variables: {
        time: { dims: ["time"], data: range(days), attributes: { units: "days since 1991-01-01" } },
        gauge_name: { dims: ["gauge"], data: ["Guer", "Belle-Isle"] },
        q: {
          dims: ["time", "gauge"],
          data: range(days).flatMap((day) => [-1, day]),
          shape: [days, 2],
          attributes: { standard_name: "discharge", units: "m3 s-1" }
        }
      }
    }))
  const options = {
    slice: { gauge: "Belle-Isle", time: "1992" },
    overrideUnits: "m3 s-1 / (86.4 km2)",
    units: "mm/day",
    length: 366
  }
  const run = (days: number, changes = {}) =>
    exeWrapper({
      command: ["./river"],
      parameterFile: "params.txt",
      parameterWriter: standardParameterWriter,
      outputFile: "out.nc3",
      outputReader: cf.fieldReader("discharge", { ...options, ...changes })
    })([1]).pipe(Effect.provide(layer({ programs: { river: () => cf.write("out.nc3", river(days)) } })))

  it.effect("gives a gauge's year in mm/day", () =>
    Effect.map(
      run(800),
      (values) => expect(values).toEqual(range(366, 1, 365).map((value) => expect.closeTo(value, 10)))
    ))

  it.effect("reads the file of a run", () =>
    Effect.gen(function*() {
      yield* cf.write("out.nc3.12", river(2))
      expect(yield* cf.fieldReader("q")("out.nc3", { pid: 12 })).toEqual([-1, 0, -1, 1])
    }).pipe(inMemory))

  it.effect("tells a run that stopped early from a mistake in the set-up", () =>
    Effect.gen(function*() {
      const runs = [
        run(0),
        run(100),
        run(500),
        run(800, { slice: { gauge: "Bel" } }),
        run(800, { units: "K" }),
        run(800, { slice: { gage: "Guer" } })
      ]
      expect((yield* Effect.forEach(runs, Effect.flip)).map(({ _tag }) => _tag))
        .toEqual([
          "OutputUnreadable",
          "OutputUnreadable",
          "OutputUnreadable",
          "InvalidInput",
          "InvalidInput",
          "UnknownName"
        ])
      expect(() => cf.fieldReader("q", { unit: "K" } as never)).toThrow('The nearest name is "units"')
    }))
})
