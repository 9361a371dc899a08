import { messageOf } from "../../core/errors/errors.ts"
import { mean, quantile } from "../../numerics/statistics.ts"
import { copyVector, label } from "../../parameters/labels.ts"
import { describeParameters } from "../evaluator/byName.ts"
import { hideHistory, type Ledger } from "../evaluator/Ledger.ts"
import type { NamedBest } from "../search/types.ts"
import { type Diagnosis, TRUSTED_LENGTH } from "./diagnose.ts"
import type { Ensemble } from "./ensemble.ts"
import type { Settings } from "./settings.ts"
import type { PosteriorResult, PosteriorWarning } from "./types.ts"

const covarianceOf = (columns: ReadonlyArray<Float64Array>, means: ReadonlyArray<number>): Array<Array<number>> => {
  const deviations = columns.map((column, index) => column.map((value) => value - means[index]))
  return deviations.map((one) =>
    deviations.map((other) => {
      let sum = 0
      for (let at = 0; at < one.length; at++) sum += one[at] * other[at]
      return one.length < 2 ? NaN : sum / (one.length - 1)
    })
  )
}

const failedRuns = ({ failures, runs }: Ledger): Array<PosteriorWarning> =>
  failures.length === 0 ? [] : [{
    kind: "failedRuns",
    message: `${failures.length} of ${runs} runs failed, and count as zero probability. `
      + `The first: ${messageOf(failures[0].cause)}`
  }]

export const summarise = <Name extends string>(
  chain: ReadonlyArray<Ensemble>,
  { acceptanceRate, burnIn, times, warnings: ofChain }: Diagnosis,
  { best, ledger }: { readonly best: NamedBest<Name>; readonly ledger: Ledger },
  reason: PosteriorResult["reason"],
  settings: Settings<Name>
): PosteriorResult<Name> => {
  const { maxRuns, space, walkers } = settings
  const { definitions, free, labels, names } = space
  const thin = settings.thin ?? (Math.floor(Math.min(...times) / 2) || 1)
  const kept = chain.filter((_, step) => step >= burnIn && (step - burnIn) % thin === 0).flat()
  const columns = names.map((_, index) => Float64Array.from(kept, ({ x }) => x[index]))
  const means = label(columns.map(mean), labels)
  const covariance = covarianceOf(columns, means)
  const at = (percent: number): Array<number> => label(columns.map((column) => quantile(column, percent / 100)), labels)
  const quantiles = { 2.5: at(2.5), 16: at(16), 50: at(50), 84: at(84), 97.5: at(97.5) }
  const standardDeviation = covariance.map((row, index) => Math.sqrt(row[index]))
  const interval = names.map((_, index) => [quantiles[2.5][index], quantiles[97.5][index]] as const)
  const autocorrelationTime = names.map((_, index) => times[free.indexOf(index)] ?? NaN)
  const warnings = [...ofChain, ...failedRuns(ledger)]
  const ending = {
    converged: `The chain is over ${TRUSTED_LENGTH} autocorrelation times long.`,
    stalled: `Walkers were still stuck after ${chain.length} steps.`,
    steps: `All ${chain.length} steps were made.`,
    maxRuns: `Another step could pass the ${maxRuns} runs of maxRuns.`
  }[reason]
  return hideHistory({
    names,
    byName: describeParameters(space, { mean: means, standardDeviation, median: quantiles[50], interval }),
    varied: names.map((_, index) => free.includes(index)),
    log: definitions.map(({ log }) => log),
    samples: kept.map(({ x }) => copyVector(x)),
    logProbabilities: kept.map(({ logProbability }) => logProbability),
    chain: chain.map((ensemble) => ensemble.map(({ x }) => x)),
    chainLogProbabilities: chain.map((ensemble) => ensemble.map(({ logProbability }) => logProbability)),
    mean: means,
    standardDeviation,
    covariance,
    quantiles,
    best,
    acceptanceRate,
    autocorrelationTime,
    effectiveSampleSize: autocorrelationTime.map((time) =>
      Math.min(kept.length, walkers * (chain.length - burnIn) / time)
    ),
    warnings,
    walkers,
    steps: chain.length,
    burnIn,
    thin,
    ...ledger.close(ofChain.map(({ message }) => message)),
    reason,
    message: [ending, ...warnings.map(({ message }) => message)].join(" ")
  })
}
