import { warnOfUnknownOptionsNow } from "../../../batch/optionNames.ts"
import { wholeNumber } from "../../../core/errors/wholeNumber.ts"
import { Random } from "../../../numerics/Random.ts"
import { confidenceOf, type Interval, percentileInterval } from "../../../numerics/statistics.ts"
import { arrangeByName } from "../../evaluator/byName.ts"
import { hideHistory } from "../../evaluator/Ledger.ts"
import { type Rows, type RunOutput, tabulateOutputs } from "../rows.ts"
import { describeUndecided } from "../undecided.ts"
import { effectsOf, meanOfKnown, outputsPresent, summarize, type Summary } from "./effects.ts"
import { layoutOf } from "./layout.ts"
import type { MorrisAnalysisOptions, MorrisDesign, MorrisIndices, MorrisResult } from "./types.ts"

const STATISTICS = ["muStar", "mu", "sigma"] as const
type Statistic = typeof STATISTICS[number]
type Estimate = Summary & { readonly intervals: Record<Statistic, Interval> }

/** Intervals for each step of a long time series would take minutes. */
const MOST_OUTPUTS_WITH_INTERVALS = 20
const NO_INTERVALS = { muStar: [NaN, NaN], mu: [NaN, NaN], sigma: [NaN, NaN] } as const

/**
 * The intervals of one factor's statistics, as means over the outputs. Whole trajectories are drawn again, the same
 * ones for all outputs, since the outputs of a run are not independent.
 */
const intervalsOf = (
  effects: ReadonlyArray<Float64Array>,
  draws: ReadonlyArray<Uint32Array>,
  confidence: number
): Record<Statistic, Interval> => {
  const enough = effects.some((column) => summarize(column).count > 1)
  const resample = new Float64Array(effects[0].length)
  const estimates = (enough ? draws : []).map((draw) => {
    const total = { muStar: 0, mu: 0, sigma: 0, means: 0, sigmas: 0 }
    for (const column of effects) {
      for (let at = 0; at < draw.length; at++) resample[at] = column[draw[at]]
      const { count, mu, muStar, sigma } = summarize(resample)
      if (count === 0) continue
      total.muStar += muStar
      total.mu += mu
      total.means++
      if (count === 1) continue
      total.sigma += sigma
      total.sigmas++
    }
    return { muStar: total.muStar / total.means, mu: total.mu / total.means, sigma: total.sigma / total.sigmas }
  })
  const interval = (key: Statistic): Interval => percentileInterval(estimates.map((each) => each[key]), confidence)
  return { muStar: interval("muStar"), mu: interval("mu"), sigma: interval("sigma") }
}

/** Checks the options at once, so that a wrong one costs no runs, and gives the analysis. */
export const prepareAnalysis = <Name extends string>(
  design: MorrisDesign<Name>,
  options: MorrisAnalysisOptions
): (table: Rows) => MorrisResult<Name> => {
  const layout = layoutOf(design)
  const { directed, moves, names, trajectories } = layout
  const parameterNames = layout.parameterNames as ReadonlyArray<Name>
  const resamples = wholeNumber("resamples", options.resamples ?? 1000, 0, 10_000)
  const confidence = confidenceOf(options.confidence)
  const minEffects = wholeNumber("minEffects", options.minEffects ?? Math.ceil(trajectories / 2), 1, trajectories)
  const random = new Random(options.seed)
  const draws = Array.from(
    { length: resamples },
    () => new Uint32Array(trajectories).map(() => random.integer(trajectories))
  )
  const indicesOf = (summaries: ReadonlyArray<Estimate>): MorrisIndices => ({
    muStar: summaries.map(({ muStar }) => muStar),
    mu: summaries.map(({ mu }, factor) => directed[factor] ? mu : NaN),
    sigma: summaries.map(({ sigma }) => sigma),
    muStarInterval: summaries.map(({ intervals }) => intervals.muStar),
    muInterval: summaries.map(({ intervals }, factor) => directed[factor] ? intervals.mu : NO_INTERVALS.mu),
    sigmaInterval: summaries.map(({ intervals }) => intervals.sigma),
    effectsUsed: summaries.map(({ count }) => count),
    effectsLost: summaries.map(({ count }, factor) => moves[factor].length - count),
    undecided: summaries.map(({ count }, factor) => moves[factor].length > 0 && count < minEffects)
  })
  return (table) => {
    const present = outputsPresent(table)
    const factors = moves.map((own, factor) => {
      const effects = Array.from({ length: table.width }, (_, output) => {
        const signed = effectsOf(own, table, output)
        return directed[factor] ? signed : signed.map(Math.abs)
      })
      const each = effects.map((column) => ({
        ...summarize(column),
        intervals: table.width > MOST_OUTPUTS_WITH_INTERVALS ? NO_INTERVALS : intervalsOf([column], draws, confidence)
      }))
      const intervals = table.width === 1 ? each[0].intervals : intervalsOf(effects, draws, confidence)
      const [muStar, mu, sigma] = STATISTICS.map((key) => meanOfKnown(each.map((summary) => summary[key])))
      const count = present.reduce((fewest, output) => Math.min(fewest, each[output].count), Infinity)
      return { each, overall: { muStar, mu, sigma, count, intervals } }
    })
    const indices = indicesOf(factors.map(({ overall }) => overall))
    return hideHistory({
      names,
      parameterNames,
      ...indices,
      byName: arrangeByName(parameterNames, { ...indices }, design.groups?.map((group) => names.indexOf(group))),
      outputs: Array.from({ length: table.width }, (_, output) => indicesOf(factors.map(({ each }) => each[output]))),
      ...table.ledger.close(describeUndecided(names, indices.undecided))
    })
  }
}

/**
 * mu*, mu and sigma from the runs of a design. `outputs` has an entry for each point: numbers, lists of numbers, or
 * what `runBatch` returns. Throws `InvalidInput`, `LengthMismatch` or `AllRunsFailed`.
 */
export const analyzeMorris = <Name extends string = string>(
  design: MorrisDesign<Name>,
  outputs: ArrayLike<RunOutput>,
  options: MorrisAnalysisOptions = {}
): MorrisResult<Name> => {
  const analyze = prepareAnalysis(design, options)
  return analyze(tabulateOutputs(outputs, design.points, warnOfUnknownOptionsNow("analyzeMorris", options)))
}
