import { distance, indexOfHighest, minus } from "../../../numerics/vectors.ts"
import type { Point } from "../../../parameters/space.ts"
import { byValue, type Candidate } from "../candidate.ts"
import { Fits } from "./Fits.ts"
import { Interpolation } from "./Interpolation.ts"
import { changeAlong, lowestWithin, type Quadratic } from "./quadratic.ts"

/** More samples give a better Hessian, but a fit takes time by the cube of their number. */
const MOST_SAMPLES_PER_AXIS = 6
const MOST_SAMPLES = 100
/** A rise of this many times the largest among the samples is taken for a penalty. */
const OUTLIER_RISE = 1e4
/** How strongly distance speaks for replacing a sample. Its terms in the equations grow by this power. */
const DISTANCE_POWER = 4

/** The centre and two steps along each axis, which give a gradient and the diagonal of a Hessian. */
const countNeededSamples = (dimensions: number): number => 2 * dimensions + 1

const countUsefulSamples = (dimensions: number): number => {
  const coefficients = (dimensions + 1) * (dimensions + 2) / 2
  const affordable = Math.min(MOST_SAMPLES_PER_AXIS * dimensions, MOST_SAMPLES)
  return Math.min(coefficients, Math.max(countNeededSamples(dimensions), affordable))
}

/** A quadratic through the samples around the best one. It decides which to keep, and where new ones should be. */
export class LocalModel {
  /** The best comes first. */
  readonly samples: Array<Candidate>
  private readonly dimensions: number
  private readonly fits: Fits
  private interpolation: Interpolation | undefined

  constructor(samples: ReadonlyArray<Candidate>) {
    this.samples = samples.slice()
    this.dimensions = samples[0].point.length
    this.fits = new Fits(this.dimensions)
    this.refit()
  }

  get best(): Candidate {
    return this.samples[0]
  }

  /** Whether the samples determine a model. */
  get isSound(): boolean {
    return this.interpolation !== undefined
  }

  get quadratic(): Quadratic {
    return this.fits.quadratic
  }

  /** The fall from the best value that is expected at a point. */
  predictGain(point: Point): number {
    return this.fits.predictGain(this.best, point)
  }

  /** Whether a run failed or is so much worse than the others that it would ruin the model. */
  isOutlier({ value }: Candidate): boolean {
    if (value === Infinity) return true
    const largestRise = this.samples[this.samples.length - 1].value - this.best.value
    return largestRise > 0 && value - this.best.value > OUTLIER_RISE * largestRise
  }

  /** Takes a sample in, in place of the one given or of the least useful. Refuses an outlier and a known point. */
  add(sample: Candidate, radius: number, replaced?: Candidate): boolean {
    const { interpolation, samples } = this
    const isKnown = samples.some(({ point }) => distance(point, sample.point) === 0)
    if (interpolation === undefined || isKnown || this.isOutlier(sample)) return false
    this.fits.score(this.best, sample)

    const { isNews, weights } = interpolation.relate(sample.point)
    const replacedAt = replaced === undefined ? -1 : samples.indexOf(replaced)
    const hasRoom = samples.length < countUsefulSamples(this.dimensions)
    if (replacedAt > 0) samples[replacedAt] = sample
    else if (hasRoom && isNews) samples.push(sample)
    else samples[this.findLeastUseful(sample, weights, radius)] = sample
    this.refit()
    return true
  }

  /** The samples beyond a distance from the best, the farthest first. */
  listBeyond(limit: number): Array<Candidate> {
    const away = ({ point }: Candidate): number => distance(point, this.best.point)
    return this.samples.filter((sample) => away(sample) > limit).sort((a, b) => away(b) - away(a))
  }

  /** Forgets distant samples that can be spared, which costs no run. */
  trim(limit: number): void {
    const surplus = Math.max(0, this.samples.length - countNeededSamples(this.dimensions))
    const spare = this.listBeyond(limit).slice(0, surplus)
    for (const sample of spare) this.samples.splice(this.samples.indexOf(sample), 1)
    if (spare.length > 0) this.refit()
  }

  /**
   * Two nearby points that could replace a sample of a sound model, the more telling first. They are extremes of its
   * Lagrange function: the quadratic that is 1 at this sample and 0 at the others.
   */
  proposeReplacements(sample: Candidate, radius: number): Array<Point> {
    const centre = this.best.point
    const fitPeak = (height: number): Quadratic =>
      this.interpolation!.fit(this.samples.map((other) => other === sample ? height : 0))
    const lagrange = fitPeak(1)
    const lowest = lowestWithin(lagrange, centre, radius)
    const highest = lowestWithin(fitPeak(-1), centre, radius)
    // The two searches find nothing where the function is level at the centre, but on the way to the sample it rises.
    const share = Math.min(0.5, radius / distance(sample.point, centre))
    const onTheWay = centre.map((unit, axis) => unit + share * (sample.point[axis] - unit))
    const size = (point: Point): number => Math.abs(changeAlong(lagrange, minus(point, centre)))
    return [lowest, highest, onTheWay].sort((a, b) => size(b) - size(a)).slice(0, 2)
  }

  /** The place of a distant sample that the new one stands in for well. The best goes only for a better one. */
  private findLeastUseful(sample: Candidate, weights: ArrayLike<number>, radius: number): number {
    const isBetter = sample.value < this.best.value
    const centre = isBetter ? sample.point : this.best.point
    const scores = this.samples.map(({ point }, at) => {
      if (at === 0 && !isBetter) return -1
      return Math.abs(weights[at]) * Math.max(1, distance(point, centre) / radius) ** DISTANCE_POWER
    })
    return indexOfHighest(scores)
  }

  private refit(): void {
    this.samples.sort(byValue)
    this.interpolation = Interpolation.between(this.samples.map(({ point }) => point))
    if (this.interpolation !== undefined) this.fits.update(this.interpolation, this.samples)
  }
}
