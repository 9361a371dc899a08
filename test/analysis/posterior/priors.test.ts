import { expect, it } from "@effect/vitest"
import { Effect } from "effect"
import { namedModel } from "effect-partialwrap"
import { Distributions, samplePosterior } from "effect-partialwrap/calibration"
import { mean, variance } from "../../../src/numerics/statistics.ts"
import { overSeeds } from "../seeds.ts"

const unit = { lower: 0, upper: 1 }
const flat = () => 0

// Each case: the parameter, the log-likelihood, what is measured, and its mean and standard deviation.
it.each([
  [
    "a normal prior and data",
    { lower: -10, upper: 10, prior: { mean: 0, sd: 1 } },
    (p) => -((p - 2) ** 2) / 2,
    (p) => p,
    1,
    Math.SQRT1_2
  ],
  [
    "data far from the prior",
    { lower: 0, upper: 40, prior: { mean: 0, sd: 1 } },
    (p) => -((p - 30) ** 2) / 2,
    (p) => p,
    15,
    Math.SQRT1_2
  ],
  [
    "a log-normal prior",
    { lower: 1e-9, upper: 0.1, log: true, prior: { mean: 1e-5, sd: 0.5 } },
    flat,
    Math.log10,
    -5,
    0.5
  ],
  [
    "a beta prior and data",
    { prior: Distributions.beta({ alpha: 2, beta: 2 }) },
    (p) => 2 * Math.log(p),
    (p) => p,
    2 / 3,
    Math.sqrt(8 / 252)
  ],
  ["an integer", { lower: 1, upper: 3, integer: true, log: true }, Math.log, (p) => p, 14 / 6, Math.sqrt(20 / 36)]
])("samples %s", (_, p, logLikelihood, measure, expectedMean, expectedDeviation) => {
  const model = namedModel({ p }, (values) => logLikelihood(values.p))
  const sample = (seed) => Effect.runSync(samplePosterior(model, { parameters: { p }, steps: 250, burnIn: 100, seed }))
  const values = overSeeds(3, sample).flatMap(({ samples }) => samples.map(([value]) => measure(value)))
  expect(Math.abs(mean(values) - expectedMean) / expectedDeviation).toBeLessThan(0.2)
  expect(Math.abs(Math.sqrt(variance(values)) / expectedDeviation - 1)).toBeLessThan(0.15)
})

it("gives no probability to what the constraints rule out", () => {
  const options = { parameters: { a: unit, b: { ...unit, unit: "m" } }, constraints: ({ a, b }) => a - b, steps: 600 }
  const { byName, failures } = Effect.runSync(samplePosterior(() => Effect.succeed(0), options))
  expect([byName.a.mean, byName.b.mean, byName.b.median]).toEqual(
    [1 / 3, 2 / 3, Math.SQRT1_2].map((x) => expect.closeTo(x, 1))
  )
  expect([byName.b.unit, failures]).toEqual(["m", []])
})
