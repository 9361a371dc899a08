import { FileSystem } from "@effect/platform"
import { expect, it } from "@effect/vitest"
import { Effect } from "effect"
import { minimize, writeRuns } from "effect-partialwrap/calibration"
import { layer } from "effect-partialwrap/memory"
import { readVariable } from "effect-partialwrap/netcdf"
import { loadz } from "effect-partialwrap/npz"
import type { AnalysisRuns } from "effect-partialwrap/screening"

const csvOf = (result: AnalysisRuns) =>
  writeRuns("runs.csv", result).pipe(
    Effect.andThen(Effect.flatMap(FileSystem.FileSystem, (fs) => fs.readFileString("runs.csv"))),
    Effect.provide(layer())
  )

const result = {
  names: ["k"],
  history: [{ x: [1], value: -Infinity }, { x: [2], value: NaN }, { x: [3], value: 0.5 }, { x: [4], value: NaN }],
  failures: [{ x: [2], cause: "dry" }, { x: [4], cause: { message: "diverged" } }]
}

it.effect("gives each failed run its cause, also after a trip through JSON", () =>
  Effect.gen(function*() {
    expect(yield* csvOf(result)).toBe("run,k,value,error\n0,1,-Infinity,\n1,2,,dry\n2,3,0.5,\n3,4,,diverged\n")
    expect(yield* csvOf(JSON.parse(JSON.stringify(result)))).toBe(
      "run,k,value,error\n0,1,,\n1,2,,dry\n2,3,0.5,\n3,4,,diverged\n"
    )
  }))

it.effect("saves the runs of a search", () =>
  Effect.gen(function*() {
    const model = (x: ReadonlyArray<number>) => x[0] > 0.6 ? Effect.fail(`too high ${x[0]}`) : Effect.succeed(-x[0])
    const fit = yield* minimize(model, { lower: [0], upper: [1], names: ["k"], maxRuns: 20 })
    const lines = fit.history.map(({ x: [k] }, run) => k > 0.6 ? `${run},${k},,too high ${k}` : `${run},${k},${-k},`)
    expect(fit.failures.length).toBeGreaterThan(0)
    expect(yield* csvOf(fit)).toBe(["run,k,value,error", ...lines, ""].join("\n"))
  }))

it.effect("prefers parameterNames to the names of groups", () =>
  Effect.gen(function*() {
    const grouped = { names: ["soil"], parameterNames: ["a", "b"], history: [{ x: [1, 2], value: 3 }], failures: [] }
    expect(yield* csvOf(grouped)).toBe("run,a,b,value,error\n0,1,2,3,\n")
  }))

it.effect("saves series, and parameters named like other columns, in each format and any letter case", () =>
  Effect.gen(function*() {
    const names = ["run", "error", "value", "value_1", "parameter.run"]
    const history = [{ x: [1, 2, 3, 4, 5], value: Float64Array.of(8, 9) }, { x: [6, 7, 8, 9, 10], value: NaN }]
    const series = { names, history, failures: [{ x: history[1].x, cause: new Error("dry") }] }
    const expected = {
      "run": [0, 1],
      "parameter.run": [1, 6],
      "parameter.error": [2, 7],
      "parameter.value": [3, 8],
      "parameter.value_1": [4, 9],
      "parameter.parameter.run": [5, 10],
      "value": [[8, 9], [NaN, NaN]],
      "error": ["", "dry"]
    }
    yield* writeRuns("runs.NPZ", series)
    yield* writeRuns("runs.Nc", series)
    const arrays = yield* loadz("runs.NPZ")
    for (const [name, values] of Object.entries(expected)) {
      expect(arrays[name].toList(), name).toEqual(values)
      if (name === "error") continue
      expect((yield* readVariable("runs.Nc", name)).toNumbers(), name).toEqual(values.flat())
    }
    expect(yield* csvOf(series)).toContain(
      "parameter.run,value[0],value[1],error\n0,1,2,3,4,5,8,9,\n1,6,7,8,9,10,,,dry"
    )
  }).pipe(Effect.provide(layer())))

it.effect("writes the kind of netCDF that is asked for", () =>
  Effect.gen(function*() {
    yield* writeRuns("runs.nc", result, { format: "classic" })
    expect(yield* (yield* FileSystem.FileSystem).readFileString("runs.nc")).toMatch(/^CDF/)
  }).pipe(Effect.provide(layer())))

it.effect.each(["runs.xlsx", "runs", "a.csv/runs"])(
  "refuses %s, and lists the extensions",
  (file) =>
    Effect.gen(function*() {
      const error = yield* Effect.flip(writeRuns(file, result))
      expect(error).toMatchObject({ _tag: "InvalidInput", message: expect.stringContaining(".csv, .npz, .nc") })
    }).pipe(Effect.provide(layer()))
)
