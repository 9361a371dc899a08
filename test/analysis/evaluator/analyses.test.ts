// What holds for every analysis.
import { describe, expect, it, vi } from "@effect/vitest"
import { Effect } from "effect"
import { exeWrapper, namedModel, runBatch } from "effect-partialwrap"
import { leastSquares, minimize, samplePosterior, writeRuns } from "effect-partialwrap/calibration"
import { layer, Memory } from "effect-partialwrap/memory"
import { eee, latinHypercube, morris, sobol } from "effect-partialwrap/screening"
import { withWarnings } from "../../support/warnings.ts"
import { standard } from "../../wrap/standard.ts"

const parameters = {
  kh: { lower: 1e-7, upper: 1e-3, log: true, start: 1e-5, unit: "m/s" },
  kv: { tiedTo: "kh", factor: 0.1 },
  porosity: { lower: 0.05, upper: 0.5, prior: { mean: 0.3, sd: 0.05 } },
  layers: { lower: 1, upper: 8, integer: true },
  depth: { value: 12 }
}
const names = Object.keys(parameters)
const misfits = ({ kh, layers, porosity }) => [Math.log10(kh) + 4, 10 * (porosity - 0.2), layers - 3]
const cost = (values) => misfits(values).reduce((sum, misfit) => sum + misfit ** 2, 0)

// One object for all, as people write it.
const shared = { parameters, maxRuns: 400, samples: 16, steps: 12, trajectories: 4, ntFirst: 3, resamples: 10 }

const analyses = [
  ["minimize", minimize, cost],
  ["leastSquares", leastSquares, misfits],
  ["samplePosterior", samplePosterior, (values) => -cost(values)],
  ["morris", morris, cost],
  ["eee", eee, misfits],
  ["sobol", sobol, cost]
]

describe.each(analyses)("%s", (_, analyse, f) => {
  /** The model has another order than the analysis, and fails its third run. */
  const study = (options) =>
    Effect.suspend(() => {
      const seen = []
      const model = namedModel(names.toReversed(), (values) => seen.push(values) === 3 ? NaN : f(values))
      return Effect.map(withWarnings(analyse(model, { ...shared, ...options })), (outcome) => ({ ...outcome, seen }))
    })

  it.effect("gives the model only values that the record allows", () =>
    Effect.gen(function*() {
      const { result, seen } = yield* study()
      const isSound = ({ depth, kh, kv, layers, porosity }) =>
        kh >= 1e-7 && kh <= 1e-3 && kv === 0.1 * kh && porosity >= 0.05 && porosity <= 0.5 && depth === 12 &&
        [1, 2, 3, 4, 5, 6, 7, 8].includes(layers)
      expect(seen.filter((values) => !isSound(values))).toEqual([])
      expect(result.history.map(({ x }) => x)).toEqual(seen.map((values) => names.map((name) => values[name])))
      expect(Object.keys(result.byName)).toEqual(names)
    }))

  it.effect("notes a failed run, and saves every run in one call", () =>
    Effect.gen(function*() {
      const { result } = yield* study()
      expect(result.notes).toContain(`1 of ${result.runs} runs failed. The first: The result was NaN.`)
      yield* writeRuns("runs.csv", result)
      const lines = (yield* Memory.files)["runs.csv"].trimEnd().split("\n")
      expect(lines).toHaveLength(result.runs + 1)
      expect(lines[0]).toMatch(/^run,kh,kv,porosity,layers,depth,value.*,error$/)
      expect(lines[3]).toMatch(/^2,.*,,The result was NaN\.$/)
    }).pipe(Effect.provide(layer())))

  it.effect("warns of an unknown option, but not of a sibling's", () =>
    Effect.gen(function*() {
      const { result, warnings } = yield* study({ concurency: 2, workers: 2, colour: undefined })
      const ofOptions = warnings.filter((warning) => warning.includes("no option"))
      expect(ofOptions).toEqual([
        expect.stringMatching(/"concurency", and ignores it. The nearest is "concurrency"/),
        expect.stringMatching(/"workers", and ignores it. Here it is called "concurrency"/)
      ])
      expect(result.notes).toEqual(expect.arrayContaining(ofOptions))
    }))

  it.effect("never runs the model where a constraint is broken", () =>
    Effect.gen(function*() {
      const constraints = ({ layers, porosity }) => [porosity - 0.1 * layers]
      if (analyse === sobol) {
        return expect((yield* Effect.flip(study({ constraints }))).message).toContain("vary independently")
      }
      const { result, seen } = yield* study({ constraints })
      expect(seen.length).toBeGreaterThan(10)
      expect(seen.filter((values) => constraints(values)[0] > 0)).toEqual([])
      expect([result.runs, result.failures.length]).toEqual([seen.length, 1])
    }))
})

const flat = () => Effect.succeed(0)
const box = { lower: [0], upper: [1] }

it.effect.each([
  [
    minimize(flat, { ...box, maxruns: 5 }),
    'minimize has no option "maxruns", and ignores it. Here it is called "maxRuns".'
  ],
  [minimize(flat, { ...box, maxfev: 5 }), 'called "maxRuns"'],
  [minimize(flat, { ...box, maximise: true }), 'nearest is "maximize"'],
  [leastSquares(() => Effect.succeed([0]), { ...box, max_nfev: 5 }), 'called "maxRuns"'],
  [samplePosterior(flat, { ...box, steps: 2, nsteps: 5 }), 'called "steps"'],
  [eee(flat, { ...box, nsteps: 5 }), 'called "nSteps"'],
  [runBatch(flat, [[1]], { ...box, stopOnFail: true }), 'nearest is "stopOnFailure"']
])(
  "names the option that was meant (%#)",
  ([study, hint]) =>
    Effect.map(withWarnings(study), ({ warnings }) => expect(warnings).toEqual([expect.stringContaining(hint)]))
)

it.effect("a wrapper warns once", () =>
  Effect.gen(function*() {
    const model = exeWrapper({ ...standard, pargs: [], keepoutputfile: true, isolate: { links: [] } })
    const { warnings } = yield* withWarnings(runBatch(model, [[1], [2]]))
    expect(warnings.map((warning) => warning.split('"').at(-2))).toEqual(["writerArgs", "keepOutputFile", "link"])
  }).pipe(Effect.provide(layer())))

it("a design warns through the default logger", () => {
  const log = vi.spyOn(console, "log").mockImplementation(() => {})
  latinHypercube({ ...box, samples: 2, sed: 1, maxRuns: 5 })
  const lines = log.mock.calls.flat()
  log.mockRestore()
  expect(lines).toEqual([expect.stringMatching(/WARN.*sed.*seed/)])
})

it.effect("keeps a screening's history out of JSON, and says so if it is then to be saved", () =>
  Effect.gen(function*() {
    const stored = JSON.parse(JSON.stringify(yield* morris(flat, box)))
    expect(stored).not.toHaveProperty("history")
    expect((yield* Effect.flip(writeRuns("runs.csv", stored))).message).toContain("no history")
  }).pipe(Effect.provide(layer())))
