import { EigenvalueDecomposition } from "ml-matrix"
import type { Random } from "../../numerics/Random.ts"
import { dot, norm, sumOfSquares } from "../../numerics/vectors.ts"
import type { Point } from "../../parameters/space.ts"

/** One draw: standard normal deviates along the principal axes, and the step that they make. */
export interface Draw {
  readonly normal: Point
  readonly step: Point
  readonly position: Point
}

/** Wider than this, the folded distribution is uniform and selection tells nothing. */
const WIDEST = 0.6
/** Relative to the largest. Below this an eigenvalue is only rounding, and may be negative. */
const LEAST_EIGENVALUE = 1e-16

/** The normal distribution that CMA-ES adapts, with the rates of Hansen's tutorial (2016). */
export class Distribution {
  private readonly weights: Point
  /** The number of equally weighted parents that `weights` are worth. */
  private readonly parents: number
  private readonly covariance: Array<Array<number>>
  private axes: Array<Array<number>>
  private lengths: Point
  private sigmaPath: Point
  private shapePath: Point
  private generation = 0

  constructor(private mean: Point, private sigma: number, size: number) {
    const raw = Array.from({ length: Math.floor(size / 2) }, (_, rank) => Math.log((size + 1) / 2 / (rank + 1)))
    const total = raw.reduce((sum, weight) => sum + weight)
    this.weights = raw.map((weight) => weight / total)
    this.parents = 1 / sumOfSquares(this.weights)
    this.covariance = mean.map((_, row) => mean.map((_, column) => row === column ? 1 : 0))
    this.axes = this.covariance.map((row) => row.slice())
    this.lengths = mean.map(() => 1)
    this.sigmaPath = mean.map(() => 0)
    this.shapePath = mean.map(() => 0)
  }

  /** The largest standard deviation of a coordinate. */
  get width(): number {
    return this.sigma * Math.sqrt(this.covariance.reduce((most, row, axis) => Math.max(most, row[axis]), 0))
  }

  draw(random: Random): Draw {
    const normal = this.lengths.map(() => random.normal())
    const stretched = normal.map((value, axis) => value * this.lengths[axis])
    const step = this.axes.map((row) => dot(row, stretched))
    return { normal, step, position: this.mean.map((value, axis) => value + this.sigma * step[axis]) }
  }

  retreat(position: Point): void {
    this.mean = position
    this.sigma /= 2
  }

  /** Moves towards the better half of the draws, which come best first. */
  update(ranked: ReadonlyArray<Draw>): void {
    const { parents, weights } = this
    const n = this.mean.length
    const average = (part: "normal" | "step"): Point =>
      this.mean.map((_, axis) => weights.reduce((sum, weight, rank) => sum + weight * ranked[rank][part][axis], 0))
    const extended = (path: Point, rate: number, by: Point): Point =>
      path.map((value, axis) => (1 - rate) * value + Math.sqrt(rate * (2 - rate) * parents) * by[axis])
    const step = average("step")
    const normal = average("normal")
    this.mean = this.mean.map((value, axis) => value + this.sigma * step[axis])
    this.generation++

    const sigmaRate = (parents + 2) / (n + parents + 5)
    this.sigmaPath = extended(this.sigmaPath, sigmaRate, this.axes.map((row) => dot(row, normal)))
    const byChance = Math.sqrt(n) * (1 - 1 / (4 * n) + 1 / (21 * n * n))
    const travel = norm(this.sigmaPath) / byChance
    const isSteady = travel / Math.sqrt(1 - (1 - sigmaRate) ** (2 * this.generation)) < 1.4 + 2 / (n + 1)
    const pathRate = (4 + parents / n) / (n + 4 + 2 * parents / n)
    this.shapePath = extended(this.shapePath, pathRate, isSteady ? step : step.map(() => 0))
    this.reshape(ranked, isSteady ? 0 : pathRate * (2 - pathRate))

    const damping = 1 + sigmaRate + 2 * Math.max(0, Math.sqrt((parents - 1) / (n + 1)) - 1)
    this.sigma *= Math.exp(Math.min(1, sigmaRate / damping * (travel - 1)))
    this.sigma *= Math.min(1, WIDEST / this.width)
  }

  private reshape(ranked: ReadonlyArray<Draw>, lostVariance: number): void {
    const { covariance, parents, shapePath, weights } = this
    const n = covariance.length
    const fromPath = 2 / ((n + 1.3) ** 2 + parents)
    const fromDraws = Math.min(1 - fromPath, 2 * (parents - 1.75 + 1 / parents) / ((n + 2) ** 2 + parents))
    const kept = 1 - fromPath * (1 - lostVariance) - fromDraws
    covariance.forEach((row, i) => {
      for (let j = 0; j <= i; j++) {
        const spread = weights.reduce((sum, weight, at) => sum + weight * ranked[at].step[i] * ranked[at].step[j], 0)
        row[j] = kept * row[j] + fromPath * shapePath[i] * shapePath[j] + fromDraws * spread
        covariance[j][i] = row[j]
      }
    })
    // In many dimensions the shape changes slowly, and decomposing it is dear.
    if (this.generation % Math.ceil(0.5 / (n * (fromPath + fromDraws))) !== 0) return
    const { eigenvectorMatrix, realEigenvalues } = new EigenvalueDecomposition(covariance, { assumeSymmetric: true })
    const least = LEAST_EIGENVALUE * realEigenvalues[n - 1]
    this.axes = eigenvectorMatrix.to2DArray()
    this.lengths = realEigenvalues.map((value) => Math.sqrt(Math.max(least, value)))
  }
}
