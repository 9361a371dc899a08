// Seeded studies. Each has a function `f` of a vector, and an `analysis` of the model made from it.
import { runBatch } from "effect-partialwrap"
import { leastSquares, minimize, samplePosterior } from "effect-partialwrap/calibration"
import { Distributions, eee, latinHypercube, morris, sobol, sobolSequence } from "effect-partialwrap/screening"

// These use only arithmetic that every machine rounds alike.
const valley = ([a, b, c]) => (a - 0.3) * (a - 0.3) + 5 * (b - a * a) * (b - a * a) + (c - 2) * (c - 2) / 10
const uneven = ([a, b, c, d, e]) => 10 * a + 4 * b * b + a * c + d / 100 + e / 1000
const twoOutputs = (x) => [valley(x), x[0] * x[2]]
const logDensity = (x) => -10 * valley(x)
const misfits = ([a, b, c]) => [2.9, 1.7, 1.2, 1.1, 0.8, 0.9].map((seen, time) => a + c / (1 + b * time) - seen)

const failingInPart = (f) => (x) => {
  if (x[0] + x[1] > 1.2) throw new Error("diverged")
  return f(x)
}

const box = { names: ["a", "b", "c"], lower: [-1, 0.01, 0.1], upper: [1, 2, 10], seed: 7 }
const wideBox = { lower: [0, 0, 0, 0, 0], upper: [1, 1, 1, 1, 1], seed: 7 }
const start = { x0: [-0.5, 0.5, 3] }
const held = { ...start, mask: [true, false, true] }
const logs = { log: [false, true, true] }

/** With `dist`, the bounds are fractions of the distribution. */
const drawnFrom = (...dist) => ({ dist, lower: dist.map(() => 0.01), upper: dist.map(() => 0.99), seed: 7 })
const closedForms = drawnFrom(
  Distributions.uniform({ min: -1, max: 3 }),
  Distributions.logUniform({ min: 1e-7, max: 1e-3 }),
  Distributions.triangular({ min: 0, mode: 1, max: 4 }),
  Distributions.exponential({ mean: 2 }),
  Distributions.weibull({ shape: 1.5, scale: 2 })
)
const normals = drawnFrom(
  Distributions.normal({ mean: 15, sd: 2 }),
  Distributions.logNormal({ meanLog: 0, sdLog: 0.5 }),
  Distributions.truncatedNormal({ mean: 1, sd: 2, min: 0, max: 3 })
)
const gammaAndBeta = drawnFrom(
  Distributions.gamma({ shape: 2.5, scale: 2 }),
  Distributions.beta({ alpha: 2, beta: 5 }),
  null
)

const study = (analyse, f, options) => ({ f, analysis: (model) => analyse(model, options) })
const overDesign = (design) => (model, options) => runBatch(model, design({ samples: 8, ...options }))

const searchWith = (method, budget) => {
  const options = { ...box, method, ...budget }
  return {
    [`minimize-${method}-log`]: study(minimize, valley, { ...options, ...logs }),
    [`minimize-${method}-mask`]: study(minimize, valley, { ...options, ...held }),
    [`minimize-${method}-failing`]: study(minimize, failingInPart(valley), {
      ...options,
      x0: [0.6, 0.6, 3],
      batchSize: 3
    })
  }
}

/** The studies that go on until they converge, unless `budget` has a `maxRuns`. */
export const searches = (budget) => ({
  ...searchWith("surrogate", budget),
  ...searchWith("bfgs", budget),
  ...searchWith("nelderMead", budget),
  ...searchWith("differentialEvolution", budget),
  ...searchWith("cmaEs", budget),
  "leastSquares": study(leastSquares, misfits, { ...box, ...budget }),
  "leastSquares-log-weights": study(leastSquares, misfits, { ...box, ...logs, weights: [1, 2, 3, 1, 2, 3], ...budget }),
  "leastSquares-mask": study(leastSquares, misfits, { ...box, ...held, ...budget }),
  "leastSquares-failing": study(leastSquares, failingInPart(misfits), { ...box, ...start, ...budget }),
  "samplePosterior": study(samplePosterior, failingInPart(logDensity), { ...box, walkers: 8, steps: 200, ...budget }),
  "samplePosterior-log-mask": study(samplePosterior, logDensity, { ...box, ...held, ...logs, walkers: 6, ...budget })
})

/** The studies whose journals are stored. */
export const studies = {
  "runBatch": study(
    runBatch,
    failingInPart((x) => ({ x, count: 7n, series: Float32Array.of(0.1, NaN), $key: [null, true, "é"] })),
    [[1, 0], [0, -0], [NaN, 0.1], [-Infinity, 1e-320], [1, 2], [1, 0]]
  ),
  "latinHypercube": study(overDesign(latinHypercube), valley, box),
  "latinHypercube-mask": study(overDesign(latinHypercube), valley, { ...box, ...held }),
  "latinHypercube-dist": study(overDesign(latinHypercube), uneven, closedForms),
  "sobolSequence": study(overDesign(sobolSequence), valley, box),
  "sobolSequence-normals": study(overDesign(sobolSequence), valley, normals),
  "sobolSequence-gamma-beta": study(overDesign(sobolSequence), valley, gammaAndBeta),
  "morris": study(morris, twoOutputs, { ...box, trajectories: 4, candidates: 12 }),
  "morris-dist": study(morris, uneven, { ...closedForms, trajectories: 3 }),
  "morris-groups": study(morris, uneven, { ...wideBox, groups: ["p", "q", "p", "r", "q"], trajectories: 4 }),
  "morris-mask-failing": study(morris, failingInPart(valley), { ...box, ...held, trajectories: 8, nSteps: 4 }),
  "eee": study(eee, uneven, { ...wideBox, ntFirst: 3, ntLast: 3 }),
  "eee-x0": study(eee, uneven, { ...wideBox, ntFirst: 3, ntLast: 3, x0: [0.1, 0.2, 0.3, 0.4, 0.5] }),
  "sobol": study(sobol, twoOutputs, { ...box, samples: 16 }),
  "sobol-mask": study(sobol, valley, { ...box, ...held, samples: 16 }),
  ...searches({ maxRuns: 30 })
}
