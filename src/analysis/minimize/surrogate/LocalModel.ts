import type { Point } from "../../../parameters/space.ts"
import { distance, dot, highest, minus, type Solver, solverOf, zeros } from "./algebra.ts"
import { byValue, type Sample } from "./Archive.ts"
import { changeAlong, curvatureAlong, lowestWithin, type Quadratic } from "./quadratic.ts"

/** One way to model the values, with a running mean of the logarithm of its errors. */
interface Fit {
  readonly logarithmic: boolean
  readonly remembers: boolean
  quadratic: Quadratic
  error: number
}

/**
 * A quadratic through the samples around the best one. Where they leave it open, its Hessian changes as little as
 * possible in the Frobenius norm (Powell's rule). That rule is slow to forget a huge value, so a fit without memory and
 * a fit of the logarithms run beside it, and the one that has lately predicted best is used.
 */
export class LocalModel {
  /** The best comes first. */
  readonly samples: Array<Sample>
  private readonly capacity: number
  private fits: Array<Fit>
  private offsets: Array<Point> = []
  private scale = 1
  private solve: Solver | undefined

  constructor(samples: ReadonlyArray<Sample>) {
    const n = samples[0].point.length
    this.samples = samples.slice()
    this.capacity = Math.min((n + 1) * (n + 2) / 2, Math.max(2 * n + 1, Math.min(6 * n, 100)))
    const quadratic = { gradient: Array<number>(n).fill(0), hessian: zeros(n) }
    this.fits = [
      { logarithmic: false, remembers: true, quadratic, error: 0 },
      { logarithmic: false, remembers: false, quadratic, error: 0.3 },
      { logarithmic: true, remembers: true, quadratic, error: 0.3 }
    ]
    this.refit()
  }

  get best(): Sample {
    return this.samples[0]
  }

  /** Whether the samples determine a model. */
  get isSound(): boolean {
    return this.solve !== undefined
  }

  get quadratic(): Quadratic {
    return this.chosen.quadratic
  }

  /** Whether a run failed or is so much worse than the others that it would ruin the model. */
  isOutlier({ value }: Sample): boolean {
    const usualRise = this.samples[this.samples.length - 1].value - this.best.value
    return value === Infinity || usualRise > 0 && value - this.best.value > 1e4 * usualRise
  }

  /** The fall from the best value that is expected at a point. */
  gainAt(point: Point, fit: Fit = this.chosen): number {
    const change = changeAlong(fit.quadratic, minus(point, this.best.point))
    return fit.logarithmic ? -this.best.value * Math.expm1(change) : -change
  }

  /** Takes a sample in, in place of the one given or of the least useful. Refuses a failure or a penalty. */
  add(sample: Sample, radius: number, replaced?: Sample): boolean {
    const { best, samples } = this
    const rise = sample.value - best.value
    if (this.isOutlier(sample)) return false
    if (this.solve === undefined || samples.some(({ point }) => distance(point, sample.point) === 0)) return false
    this.score(sample)
    const offset = minus(sample.point, best.point).map((step) => step / this.scale)
    const column = this.columnOf(offset)
    const weights = this.solve(column)
    const size = dot(offset, offset) ** 2 / 2
    const isNews = size - dot(column, weights) > 1e-4 * size
    if (replaced !== undefined && samples.indexOf(replaced) > 0) samples[samples.indexOf(replaced)] = sample
    else if (samples.length < this.capacity && isNews) samples.push(sample)
    else {
      const centre = rise < 0 ? sample.point : best.point
      const scores = samples.map(({ point }, at) =>
        at === 0 && rise >= 0 ? -1 : Math.abs(weights[at]) * Math.max(1, distance(point, centre) / radius) ** 4
      )
      samples[highest(scores)] = sample
    }
    this.refit()
    return true
  }

  /** The samples beyond a distance from the best, the farthest first. */
  beyond(limit: number): Array<Sample> {
    const away = ({ point }: Sample): number => distance(point, this.best.point)
    return this.samples.filter((sample) => away(sample) > limit).sort((a, b) => away(b) - away(a))
  }

  /** Forgets distant samples that can be spared, which costs no run. */
  trim(limit: number): void {
    const spare = this.beyond(limit).slice(0, Math.max(0, this.samples.length - 2 * this.best.point.length - 1))
    for (const sample of spare) this.samples.splice(this.samples.indexOf(sample), 1)
    if (spare.length > 0) this.refit()
  }

  /** Two nearby points that could replace a sample, the more telling first: extremes of its Lagrange function. */
  replacementsFor(sample: Sample, radius: number): Array<Point> {
    const centre = this.best.point
    const [up, down] = [1, -1].map((sign) => this.through(this.samples.map((s) => s === sample ? sign : 0)))
    const toward = minus(sample.point, centre)
    const fraction = Math.min(0.5, radius / distance(sample.point, centre))
    const size = (point: Point): number => Math.abs(changeAlong(up, minus(point, centre)))
    const onLine = centre.map((at, i) => at + fraction * toward[i])
    return [lowestWithin(up, centre, radius), lowestWithin(down, centre, radius), onLine]
      .sort((a, b) => size(b) - size(a)).slice(0, 2)
  }

  private get chosen(): Fit {
    return this.fits[highest(this.fits.map(({ error }) => -error))]
  }

  private score({ point, value }: Sample): void {
    const errors = this.fits.map((fit) => Math.log(Math.abs(this.best.value - value - this.gainAt(point, fit))))
    this.fits.forEach((fit, at) => {
      fit.error = 0.85 * fit.error + 0.15 * Math.max(-3, Math.min(3, errors[at] - errors[0] || 0))
    })
    const [main, fresh] = this.fits
    if (fresh.error < -1) [main.quadratic, fresh.error] = [fresh.quadratic, 0]
  }

  private columnOf(offset: Point, from: number = 0): Float64Array {
    const count = this.offsets.length
    const column = new Float64Array(count + 1 + offset.length)
    for (let at = from; at < count; at++) column[at] = dot(this.offsets[at], offset) ** 2 / 2
    column[count] = 1
    column.set(offset, count + 1)
    return column
  }

  private refit(): void {
    const { point: centre, value: least } = this.samples.sort(byValue)[0]
    const count = this.samples.length
    this.scale = Math.max(...this.samples.map(({ point }) => distance(point, centre)))
    this.offsets = this.samples.map(({ point }) => minus(point, centre).map((step) => step / this.scale))
    const top = this.offsets.map((offset, at) => this.columnOf(offset, at))
    for (let i = 0; i < count; i++) for (let j = 0; j < i; j++) top[i][j] = top[j][i]
    const bottom = zeros(centre.length + 1, count + centre.length + 1)
    bottom.forEach((row, i) => top.forEach((column, at) => row[at] = column[count + i]))
    this.solve = count > centre.length ? solverOf(top.concat(bottom)) : undefined
    if (this.solve === undefined) return
    if (least <= 0) this.fits = this.fits.filter(({ logarithmic }) => !logarithmic)
    for (const fit of this.fits) {
      const rises = this.samples.map(({ value }) => fit.logarithmic ? Math.log(value / least) : value - least)
      const keeps = fit.remembers && Number.isFinite(dot(fit.quadratic.hessian[0], centre))
      fit.quadratic = this.through(rises, keeps ? fit.quadratic.hessian : undefined)
    }
  }

  /** The quadratic with these rises at the samples whose Hessian is nearest to `prior`, or to zero. */
  private through(rises: ReadonlyArray<number>, prior?: Quadratic["hessian"]): Quadratic {
    const { offsets, scale } = this
    const n = offsets[0].length
    const right = new Float64Array(offsets.length + 1 + n)
    right.set(rises)
    if (prior !== undefined) {
      offsets.forEach((offset, at) => right[at] -= curvatureAlong(prior, offset) * scale ** 2 / 2)
    }
    const solution = this.solve!(right)
    const hessian = prior?.map((row) => row.slice()) ?? zeros(n)
    offsets.forEach((offset, at) => {
      for (let i = 0; i < n; i++) {
        const row = hessian[i]
        const factor = solution[at] * offset[i] / (scale * scale)
        for (let j = 0; j <= i; j++) row[j] += factor * offset[j]
      }
    })
    for (let i = 0; i < n; i++) for (let j = 0; j < i; j++) hessian[j][i] = hessian[i][j]
    return { gradient: Array.from(solution.subarray(offsets.length + 1), (slope) => slope / scale), hessian }
  }
}
