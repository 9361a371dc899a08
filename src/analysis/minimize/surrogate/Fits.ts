import { zeros } from "../../../numerics/matrices.ts"
import { clamp, dot, indexOfHighest, minus } from "../../../numerics/vectors.ts"
import type { Point } from "../../../parameters/space.ts"
import type { Candidate } from "../candidate.ts"
import type { Interpolation } from "./Interpolation.ts"
import { changeAlong, type Quadratic } from "./quadratic.ts"

/** The error with which the other fits start, so that they must prove better than the main one. */
const HANDICAP = 0.3
/** The weight of the latest prediction in a fit's error, which so reflects the last seven or so. */
const LATEST_WEIGHT = 0.15
/** One prediction counts as at most e³, or 20, times better or worse than that of the main fit. */
const MOST_LOG_RATIO = 3
/** At this error the fit without memory is e times better than the main one, whose memory then does harm. */
const FORGETTING_ERROR = -1

/** One way to model the values. */
interface Fit {
  readonly isLogarithmic: boolean
  /** Whether each Hessian starts from the last one, or from zero. */
  readonly remembers: boolean
  quadratic: Quadratic
  /** A running mean of the logarithm of its errors over those of the main fit. */
  error: number
}

const predictGain = ({ isLogarithmic, quadratic }: Fit, best: Candidate, point: Point): number => {
  const change = changeAlong(quadratic, minus(point, best.point))
  return isLogarithmic ? -best.value * Math.expm1(change) : -change
}

/**
 * Three quadratics through the same samples. The main one keeps what it can of its last Hessian, and so is slow to
 * forget a huge value. One without memory and one of the logarithms run beside it. The best predictor of late is used.
 */
export class Fits {
  private fits: Array<Fit>

  constructor(dimensions: number) {
    const quadratic = { gradient: Array<number>(dimensions).fill(0), hessian: zeros(dimensions) }
    this.fits = [
      { isLogarithmic: false, remembers: true, quadratic, error: 0 },
      { isLogarithmic: false, remembers: false, quadratic, error: HANDICAP },
      { isLogarithmic: true, remembers: true, quadratic, error: HANDICAP }
    ]
  }

  get quadratic(): Quadratic {
    return this.chosen.quadratic
  }

  /** The fall from the best value that is expected at a point. */
  predictGain(best: Candidate, point: Point): number {
    return predictGain(this.chosen, best, point)
  }

  /** Judges each fit by a run that it has not seen yet. */
  score(best: Candidate, { point, value }: Candidate): void {
    const logErrors = this.fits.map((fit) => Math.log(Math.abs(best.value - value - predictGain(fit, best, point))))
    this.fits.forEach((fit, at) => {
      // Two exact predictions give NaN, and are a draw.
      const logRatio = clamp(logErrors[at] - logErrors[0] || 0, -MOST_LOG_RATIO, MOST_LOG_RATIO)
      fit.error = (1 - LATEST_WEIGHT) * fit.error + LATEST_WEIGHT * logRatio
    })
    const [main, fresh] = this.fits
    if (fresh.error < FORGETTING_ERROR) {
      main.quadratic = fresh.quadratic
      fresh.error = 0
    }
  }

  /** Fits each anew. `samples` are those of the interpolation, the best first. */
  update(interpolation: Interpolation, samples: ReadonlyArray<Candidate>): void {
    const [best] = samples
    if (best.value <= 0) this.fits = this.fits.filter(({ isLogarithmic }) => !isLogarithmic)
    for (const fit of this.fits) {
      const rises = samples.map(({ value }) => fit.isLogarithmic ? Math.log(value / best.value) : value - best.value)
      const { hessian } = fit.quadratic
      // An overflow spreads through the whole Hessian, so its first row shows it.
      const isUsable = Number.isFinite(dot(hessian[0], best.point))
      fit.quadratic = interpolation.fit(rises, fit.remembers && isUsable ? hessian : undefined)
    }
  }

  private get chosen(): Fit {
    return this.fits[indexOfHighest(this.fits.map(({ error }) => -error))]
  }
}
