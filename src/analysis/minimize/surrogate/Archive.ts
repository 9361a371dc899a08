import type { Point } from "../../../parameters/space.ts"
import type { Problem, Steps } from "../../search/method.ts"
import { byValue, type Candidate } from "../candidate.ts"

/** Bounds the memory, and the time that a restart spends on old runs. */
const MOST_KEPT = 2000

/** What the search knows. Every run goes through it. */
export class Archive {
  best: Candidate = { point: [], value: Infinity }
  /** The latest successful runs. */
  readonly recent: Array<Candidate> = []
  /** Successful runs that were spread over the whole cube, and from which no descent has started. */
  readonly scattered: Array<Candidate> = []
  /** Where descents ended. */
  readonly minima: Array<Candidate> = []
  readonly batchSize: number

  constructor(readonly problem: Problem) {
    this.batchSize = Math.min(problem.batchSize ?? 1, problem.maxRuns)
  }

  /** A Latin hypercube in the part of the cube that is within `reach` of `centre` in each coordinate. */
  spread(count: number, centre?: Point, reach: number = 1): Array<Point> {
    const { dimensions, random } = this.problem
    const orders = Array.from({ length: dimensions }, () => random.permutation(count))
    return Array.from({ length: count }, (_, at) =>
      orders.map((order, i) => {
        const from = Math.max(0, (centre?.[i] ?? 0) - reach)
        const to = Math.min(1, (centre?.[i] ?? 0) + reach)
        return from + (to - from) * (order[at] + random.uniform()) / count
      }))
  }

  /** The least count, not below this one, that fills whole batches. */
  filled(count: number): number {
    return Math.ceil(count / this.batchSize) * this.batchSize
  }

  /** Runs the points. Places that are left in a batch explore the cube. */
  *run(points: ReadonlyArray<Point>): Steps<number, Array<Candidate>> {
    const spare = this.filled(points.length) - points.length
    const all = spare > 0 ? points.concat(this.spread(spare)) : points
    const values = yield all
    const samples = all.map((point, at) => ({ point, value: values[at] }))
    samples.forEach((sample, at) => {
      if (sample.value === Infinity) return
      if (sample.value < this.best.value) this.best = sample
      this.recent.push(sample)
      if (at >= points.length) this.scattered.push(sample)
    })
    if (this.recent.length > 2 * MOST_KEPT) this.recent.splice(0, this.recent.length - MOST_KEPT)
    if (this.scattered.length > MOST_KEPT) this.scattered.sort(byValue).length = MOST_KEPT / 2
    return samples.slice(0, points.length)
  }

  /** Runs at least `count` points all over the cube, the given ones first. */
  *scatter(count: number, given: ReadonlyArray<Point> = []): Steps<number, Array<Candidate>> {
    const samples = yield* this.run(given.concat(this.spread(this.filled(count) - given.length)))
    for (const sample of samples) if (sample.value < Infinity) this.scattered.push(sample)
    return samples
  }
}
