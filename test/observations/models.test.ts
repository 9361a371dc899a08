import { expect, it } from "@effect/vitest"
import { Effect } from "effect"
import {
  exeWrapper,
  functionWrapper,
  namedModel,
  readJournal,
  standardParameterWriter,
  withJournal
} from "effect-partialwrap"
import {
  gaussianLogLikelihood,
  kge,
  leastSquares,
  logLikelihoodModel,
  mae,
  minimize
} from "effect-partialwrap/calibration"
import { makeObservations, nse, residualModel, rmse, scoreModel, seriesReader } from "effect-partialwrap/calibration"
import * as NodePlatform from "effect-partialwrap/node"
import { join } from "node:path"
import { derivedIdentity } from "../../src/core/model/identity.ts"
import { describeOn } from "../support/describeOn.ts"
import { folderWith } from "../support/machine.ts"

const observed = [1, 4, 2, 8]
const output = [2, 3, 1, 5]
const giving = <A>(result: A) => () => Effect.succeed(result)
const valueOf = <A, E>(model: (x: Array<number>) => Effect.Effect<A, E>) => Effect.runSync(model([]))
const errorOf = <A, E extends Error & { _tag: string }>(model: (x: Array<number>) => Effect.Effect<A, E>) => {
  const { _tag, message } = Effect.runSync(Effect.flip(model([])))
  return `${_tag}: ${message}`
}

it.each(
  [
    ["rmse", rmse(output, observed)],
    ["mae", mae(output, observed)],
    ["bias", 1],
    ["nse", 1 - nse(output, observed)],
    ["kge", 1 - kge(output, observed)],
    ["sumOfSquares", 48]
  ] as const
)("%s is a value to minimise, and 0 for a perfect fit", (score, expected) => {
  const gauge = makeObservations(observed, { sigma: 0.5 })
  expect(valueOf(scoreModel(giving(output), gauge, score))).toBe(expected)
  expect(valueOf(scoreModel(giving(observed), gauge, score))).toBeCloseTo(0, 14)
})

it("scores the transformed values", () => {
  const roots = (values: Array<number>) => values.map(Math.sqrt)
  expect(valueOf(scoreModel(giving(output), makeObservations(observed, { transform: "sqrt" }), "nse")))
    .toBe(1 - nse(roots(output), roots(observed)))
})

it("averages the scores of several series by their weights, so that biases do not cancel", () => {
  const sites = { a: makeObservations([1, 2]), b: makeObservations([100, 200], { weight: 3 }) }
  expect(valueOf(scoreModel(giving({ a: [3, 4], b: [96, 196] }), sites, "bias"))).toBe((2 + 3 * 4) / 4)
})

it("gives the log-likelihood with its constant", () => {
  const sigma = [0.5, 1, 2, 4]
  const expected = gaussianLogLikelihood(output, observed, { sigma })
  for (const options of [{ sigma }, { weight: sigma.map((size) => 1 / size) }]) {
    expect(valueOf(logLikelihoodModel(giving(output), makeObservations(observed, options)))).toBeCloseTo(expected, 12)
  }
})

it("needs no output for validation and forecasts while it calibrates", () => {
  const gauge = makeObservations({ times: [0, 1, 2], values: [1, 2, 3] }, { validate: { from: 2 }, weight: [1, 0, 1] })
  expect(valueOf(residualModel(giving({ times: [0], values: [5] }), gauge))).toEqual([4])
})

it("fails with InvalidInput where the observations cannot give the score", () => {
  const model = giving([1, 2])
  expect(errorOf(scoreModel(model, { q: makeObservations([3, 3]) }, "nse"))).toMatch(/^InvalidInput.*"q".*vary/)
  expect(errorOf(scoreModel(model, makeObservations([1, 3], { weight: [1, 2] }), "kge"))).toContain("one by one")
  expect(errorOf(scoreModel(model, makeObservations([1, 3]), "KGE" as never))).toContain('nearest name is "kge"')
  expect(errorOf(logLikelihoodModel(model, makeObservations([1, 3])))).toMatch(/^InvalidInput.*sigma/)
  expect(errorOf(residualModel(model, [1, 3] as never))).toMatch(/^InvalidInput.*makeObservations/)
})

it("has an identity that follows the observations, their options and the score", async () => {
  const model = functionWrapper(() => output)
  const identities = await Promise.all([
    residualModel(model, makeObservations(observed)),
    residualModel(model, makeObservations([...observed])),
    residualModel(model, makeObservations(observed.with(3, 9))),
    residualModel(model, makeObservations(observed, { sigma: 2 })),
    residualModel(model, makeObservations(observed, { transform: "log" })),
    scoreModel(model, makeObservations(observed), "nse"),
    scoreModel(model, makeObservations(observed), "kge")
  ].map(derivedIdentity))
  expect(identities[1]).toBe(identities[0])
  expect(new Set(identities).size).toBe(identities.length - 1)
})

it.effect("keeps the names of its model", () =>
  Effect.gen(function*() {
    const range = { lower: -10, upper: 10 }
    const line = namedModel(
      { slope: range, intercept: range },
      ({ intercept, slope }) => [intercept, intercept + slope]
    )
    const residuals = residualModel(line, makeObservations([2, 5]))
    expect(yield* residuals({ intercept: 1, slope: 1 })).toEqual([-1, -3])
    const fit = yield* leastSquares(residuals, { parameters: { intercept: range, slope: range } })
    expect(fit.parameters).toEqual({ intercept: expect.closeTo(2, 5), slope: expect.closeTo(3, 5) })
  }))

it.effect("ends an analysis at once on a fault of the set-up", () =>
  Effect.gen(function*() {
    let runs = 0
    const model = () => Effect.sync(() => [++runs])
    const gauge = makeObservations({ times: ["1992-01-01"], values: [1] })
    const error = yield* Effect.flip(minimize(scoreModel(model, gauge, "rmse"), { lower: [0], upper: [1] }))
    expect([error._tag, runs]).toEqual(["InvalidInput", 1])
  }))

describeOn(NodePlatform.layer, "a program", (test) => {
  // It gives a × day, but stops early above a = 6, garbles a date above 7 and prints a complaint above 8.
  const script = `#!/bin/sh
awk '{ if ($1 > 8) { print "no,luck"; print "1,2"; exit }
  print "date,q"
  for (day = 1; day <= ($1 > 6 ? 2 : 4); day++) printf "1992-%s-0%d,%.12g\\n", ($1 > 7 ? "??" : "01"), day, $1 * day
}' params.txt > out.csv`
  const gauge = makeObservations({ start: "1992-01-02", step: "1 day", values: [6, 9, 12] })
  const wrap = Effect.map(folderWith({ "model.sh": script }), (cwd) => ({
    cwd,
    model: exeWrapper({
      command: [join(cwd, "model.sh")],
      cwd,
      parameterFile: "params.txt",
      parameterWriter: standardParameterWriter,
      outputFile: "out.csv",
      outputReader: seriesReader({ time: "date", value: "q" })
    })
  }))

  test.each([6.5, 7.5, 8.5])("is calibrated though its output is bad at %d", (start) =>
    Effect.gen(function*() {
      const { model } = yield* wrap
      const options = { lower: [0], upper: [9], x0: [start], maxRuns: 30 }
      const search = yield* minimize(scoreModel(model, gauge, "rmse"), options)
      expect(search.history[0].value).toBeNaN()
      expect(search.x[0]).toBeCloseTo(3, 0)
      expect((yield* leastSquares(residualModel(model, gauge), options)).x[0]).toBeCloseTo(3, 6)
    }))

  test("has its series in a journal", () =>
    Effect.gen(function*() {
      const { cwd, model } = yield* wrap
      const file = join(cwd, "runs.jsonl")
      const first = yield* Effect.scoped(Effect.flatMap(withJournal(model, { file }), (journaled) => journaled([2])))
      const again = yield* Effect.scoped(Effect.flatMap(withJournal(model, { file }), (journaled) => journaled([2])))
      expect(again).toEqual(first)
      expect((yield* readJournal(file)).runs).toHaveLength(1)
      expect(yield* residualModel(giving(again), gauge)([])).toEqual([-2, -3, -4])
    }))
})
