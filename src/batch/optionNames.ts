// The options of the functions that run a study. A test of the types keeps these lists complete.
import * as Effect from "effect/Effect"
import { describeUnknownOptions } from "../core/errors/unknownOptions.ts"

const PARAMETERS = ["parameters", "constraints", "lower", "upper", "names", "x0", "mask", "log", "dist"] as const
const ENGINE = ["concurrency", "progress"] as const
const DESIGN = [...PARAMETERS, "samples", "seed"] as const
const BATCH = [...ENGINE, "parameters", "stopOnFailure", "maxFailureRate", "minRuns", "total"] as const
const MORRIS_DESIGN = [...PARAMETERS, "trajectories", "candidates", "nSteps", "groups", "seed"] as const
const MORRIS_ANALYSIS = ["resamples", "confidence", "minEffects", "seed"] as const
const EEE = ["ntFirst", "ntLast", "nSteps", "weight", "minEffects", "seed", "verbose", "logFile", "plotFile"] as const
const CALIBRATION = [...PARAMETERS, ...ENGINE, "seed", "maxRuns", "onBest"] as const

export const OPTION_NAMES = {
  runBatch: BATCH,
  withJournal: ["file", "identity", "schema", "replayFailures", "sync", "onChange", "dependsOn", "ignore"],
  latinHypercube: DESIGN,
  sobolSequence: DESIGN,
  sampleSobol: DESIGN,
  analyzeSobol: ["confidence"],
  sobol: [...DESIGN, ...ENGINE, "confidence"],
  sampleMorris: MORRIS_DESIGN,
  analyzeMorris: MORRIS_ANALYSIS,
  morris: [...MORRIS_DESIGN, ...MORRIS_ANALYSIS, ...ENGINE],
  eee: [...PARAMETERS, ...ENGINE, ...EEE],
  minimize: [...CALIBRATION, "target", "tolerance", "method", "batchSize", "maximize"],
  leastSquares: [...CALIBRATION, "target", "tolerance", "weights", "absoluteWeights"],
  samplePosterior: [...CALIBRATION, "walkers", "steps", "burnIn", "thin", "spread"]
} as const

/** The name of a function that takes the options of a study. */
export type StudyFunction = keyof typeof OPTION_NAMES

const SHARED = [...new Set(Object.values(OPTION_NAMES).flat())]

/** Our names, each with those of scipy, emcee, SALib and pyeee. */
const PYTHON_NAMES = {
  parameters: ["bounds", "params", "problem"],
  lower: ["lb"],
  upper: ["ub"],
  x0: ["p0", "start", "initialstate"],
  dist: ["distparam", "dists"],
  maxRuns: ["maxfev", "maxnfev", "maxfun", "maxiter", "maxevals"],
  tolerance: ["tol", "xtol", "xatol", "ftol", "fatol", "gtol"],
  concurrency: ["workers", "processes", "pool", "njobs", "nprocessors"],
  progress: ["disp"],
  seed: ["rng", "randomstate"],
  onBest: ["callback"],
  batchSize: ["popsize"],
  absoluteWeights: ["absolutesigma"],
  weights: ["sigma"],
  walkers: ["nwalkers"],
  steps: ["nsteps"],
  burnIn: ["discard"],
  trajectories: ["nt", "n", "optimaltrajectories"],
  candidates: ["ntotal"],
  nSteps: ["numlevels"],
  samples: ["n", "nsamples"],
  resamples: ["numresamples"],
  confidence: ["conflevel"]
}

const fromPython = new Map<string, Array<string>>()
for (const [ours, theirs] of Object.entries(PYTHON_NAMES)) {
  for (const name of theirs) fromPython.set(name, [...fromPython.get(name) ?? [], ours])
}

/** Logs a warning for each option that no function of a study takes, and gives the warnings. */
export const warnOfUnknownOptions = (of: StudyFunction, options: object): Effect.Effect<Array<string>> =>
  Effect.suspend(() => {
    const warnings = describeUnknownOptions(options, { of, own: OPTION_NAMES[of], shared: SHARED, fromPython })
    return Effect.as(Effect.forEach(warnings, (warning) => Effect.logWarning(warning)), warnings)
  })

/** `warnOfUnknownOptions` for a function that is no Effect. The default logger gets the warnings. */
export const warnOfUnknownOptionsNow = (of: StudyFunction, options: object): Array<string> =>
  Effect.runSync(warnOfUnknownOptions(of, options))
