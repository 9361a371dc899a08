import type { Ending, Method } from "../../../src/analysis/search/method.ts"
import { Random } from "../../../src/numerics/Random.ts"
import type { Point } from "../../../src/parameters/space.ts"

export interface Options {
  readonly start?: Point
  readonly seed?: number
  readonly maxRuns?: number
  readonly tolerance?: number
  readonly batchSize?: number
  /** Ends the search early, to save time. */
  readonly until?: (best: { point: Point; value: number }) => boolean
}

/** Drives a method on a plain function of the unit cube. */
export const solve = (method: Method, dimensions: number, f: (point: Point) => number, options: Options = {}) => {
  const { batchSize, maxRuns = 4000, seed, start, tolerance, until } = options
  const batches: Array<ReadonlyArray<Point>> = []
  let best = { point: [] as Point, value: Infinity }
  let runs = 0
  let ending: Ending | undefined
  const isReached = () => best.value < Infinity && until?.(best) === true
  const steps = method({ dimensions, start, random: new Random(seed), maxRuns, runs: () => runs, tolerance, batchSize })
  for (let values: Array<number> = []; ending === undefined && runs < maxRuns && !isReached();) {
    const step = steps.next(values)
    if (step.done) ending = step.value
    else {
      batches.push(step.value)
      values = step.value.map((point) => {
        if (!point.every((unit) => unit >= 0 && unit <= 1)) throw new Error(`Outside the cube: ${point.join()}`)
        const value = f(point)
        runs++
        if (value < best.value) best = { point, value }
        return value
      })
    }
  }
  return { ...best, runs, ending, batches, isReached: isReached() }
}
