import { mean, quantile } from "../../numerics/statistics.ts"
import { autocorrelationTime } from "./autocorrelation.ts"
import { type Ensemble, logDensity } from "./ensemble.ts"
import type { Settings } from "./settings.ts"
import type { PosteriorWarning } from "./types.ts"

/** An autocorrelation time can be trusted in a chain that is this many times as long. */
export const TRUSTED_LENGTH = 50
const SETTLING_TIMES = 5
/** In fewer steps a sound walker may stay put by chance. */
const STEPS_TO_JUDGE = 100

type Chain = ReadonlyArray<Ensemble>

/** How well a chain has mixed. */
export interface Diagnosis {
  readonly burnIn: number
  /** For each free parameter. */
  readonly times: ReadonlyArray<number>
  readonly acceptanceRate: number
  readonly warnings: ReadonlyArray<PosteriorWarning>
}

const timesOf = (chain: Chain, { space, walkers }: Settings): Array<number> =>
  space.free.map((_, at) => {
    const series = Array.from({ length: walkers }, () => new Float64Array(chain.length))
    chain.forEach((ensemble, step) => ensemble.forEach(({ point }, walker) => series[walker][step] = point[at]))
    return autocorrelationTime(series)
  })

/** Until the mean log-probability first crosses its later level, and some autocorrelation times more. At most half. */
const burnInOf = (chain: Chain, settings: Settings): number => {
  const half = Math.floor(chain.length / 2)
  const levels = chain.map((ensemble) => mean(ensemble.map(({ logProbability }) => logProbability)))
  const level = quantile(levels.slice(half), 0.5)
  const arrival = levels.findIndex((value) => levels[0] < level ? value >= level : value <= level)
  const settled = arrival + Math.ceil(SETTLING_TIMES * Math.max(...timesOf(chain.slice(half), settings)))
  return settled < half ? settled : half
}

const shortChain = (kept: number, time: number): Array<PosteriorWarning> => {
  if (kept >= TRUSTED_LENGTH * time) return []
  const need = Number.isNaN(time)
    ? "too few to estimate the autocorrelation time"
    : `but needs at least ${Math.ceil(TRUSTED_LENGTH * time)}, which is ${TRUSTED_LENGTH} autocorrelation times`
  return [{
    kind: "shortChain",
    message: `The chain has ${kept} steps after burn-in, ${need}. Raise steps or maxRuns.`
  }]
}

const stuckWalkers = (kept: Chain, moves: ReadonlyArray<number>, { space }: Settings): Array<PosteriorWarning> => {
  if (kept.length < STEPS_TO_JUDGE) return []
  const levels = moves.map((_, walker) => mean(kept.map((ensemble) => logDensity(ensemble[walker], space))))
  // In a Gaussian the log-density has a standard deviation of sqrt(dimensions / 2).
  const lowest = quantile(levels, 0.9) - 10 - 4 * Math.sqrt(space.free.length / 2)
  const fewest = quantile(moves, 0.5) / 10
  const stuck = [...moves.keys()].filter((walker) => moves[walker] <= fewest || levels[walker] < lowest)
  if (stuck.length === 0) return []
  const listed = stuck.slice(0, 10).join(", ") + (stuck.length > 10 ? ", …" : "")
  const message = `Stuck walkers, which hardly move or stay at a far lower probability, distort the samples: ${listed} `
    + `(${stuck.length} of ${moves.length}). Start with the best point as x0, and check that the model has no noise.`
  return [{ kind: "stuckWalkers", message }]
}

export const diagnose = (start: Ensemble, chain: Chain, settings: Settings): Diagnosis => {
  const burnIn = Math.min(chain.length, settings.burnIn ?? burnInOf(chain, settings))
  const kept = chain.slice(burnIn)
  const times = timesOf(kept, settings)
  const moves = Array<number>(settings.walkers).fill(0)
  kept.forEach((ensemble, step) => {
    const before = chain[burnIn + step - 1] ?? start
    ensemble.forEach((position, walker) => moves[walker] += Number(position !== before[walker]))
  })
  const warnings = [...shortChain(kept.length, Math.max(...times)), ...stuckWalkers(kept, moves, settings)]
  return { burnIn, times, acceptanceRate: mean(moves) / kept.length, warnings }
}
