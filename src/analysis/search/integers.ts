// A method that follows slopes sees an integer as flat. So the integers are searched apart, by steps that double and
// halve, and the method fits the other parameters at each of their values.
import { holdAxes, type Point, type Space } from "../../parameters/space.ts"
import type { Ending, Problem, Steps } from "./method.ts"

/** A method, which is told the space of the parameters that it varies. */
export type Fit<Outcome> = (problem: Problem, space: Space) => Steps<Outcome, Ending>

/** The best point that was found for some values of the integers. */
interface Found {
  readonly point: Point
  readonly value: number
  readonly ending: Ending
}

/** Points to try for each parameter, before values of the integers at which nothing works are given up. */
const MOST_FRUITLESS_POINTS = 4

const ONLY_INTEGERS: Ending = { reason: "converged", message: "" }
const NOTHING_WORKED: Ending = { reason: "stalled", message: "No point that was tried gave a value." }

function* runOnce<Outcome>(): Steps<Outcome, Ending> {
  yield [[]]
  return ONLY_INTEGERS
}

/** Runs `fit` on the other parameters and searches the integers, or just runs it if there are none. */
export function* stepThroughIntegers<Outcome>(
  problem: Problem,
  space: Space,
  fit: Fit<Outcome>,
  valueOf: (outcome: Outcome) => number
): Steps<Outcome, Ending> {
  const integerAxes = [...space.free.keys()].filter((axis) => space.definitions[space.free[axis]].integer)
  if (integerAxes.length === 0) return yield* fit(problem, space)
  const tried = new Set<string>()
  const keyOf = (point: Point): string => integerAxes.map((axis) => space.scales[axis].valueAt(point[axis])).join()

  /** Fits the other parameters, from `from` and with its integers. */
  function* fitAt(from: Point): Steps<Outcome, Found> {
    tried.add(keyOf(from))
    const { embed, rest } = holdAxes(space, integerAxes, from)
    const dimensions = rest.free.length
    const steps = dimensions === 0 ? runOnce<Outcome>() : fit({ ...problem, dimensions, start: rest.start }, rest)
    let best = { point: from, value: Infinity }
    let count = 0
    let step = steps.next([])
    while (!step.done) {
      const points = step.value.map(embed)
      const outcomes = yield points
      outcomes.map(valueOf).forEach((value, at) => best = value < best.value ? { point: points[at], value } : best)
      count += points.length
      if (best.value === Infinity && count > MOST_FRUITLESS_POINTS * dimensions) {
        return { ...best, ending: NOTHING_WORKED }
      }
      step = steps.next(outcomes)
    }
    return { ...best, ending: step.value }
  }

  /** The point with one integer changed by `stride`, as far as its bounds allow. */
  const shift = (point: Point, axis: number, stride: number): Point => {
    const { lower, upper } = space.definitions[space.free[axis]]
    const { unitAt, valueAt } = space.scales[axis]
    const value = Math.min(upper, Math.max(lower, valueAt(point[axis]) + stride))
    return point.map((unit, at) => at === axis ? unitAt(value) : unit)
  }

  /** Goes along one integer in one direction, for as long as that helps. */
  function* advance(from: Found, axis: number, direction: 1 | -1): Steps<Outcome, Found> {
    let best = from
    let growth = 2
    for (let stride = 1; stride >= 1; stride *= growth) {
      const point = shift(best.point, axis, direction * stride)
      const found = tried.has(keyOf(point)) ? undefined : yield* fitAt(point)
      if (found !== undefined && found.value < best.value) best = found
      else growth = 0.5
    }
    return best
  }

  let best = yield* fitAt(problem.start ?? space.free.map(() => 0.5))
  while (best.value === Infinity) best = yield* fitAt(space.free.map(() => problem.random.uniform()))
  for (let before: Found | undefined; before !== best;) {
    before = best
    for (const axis of integerAxes) {
      best = yield* advance(best, axis, 1)
      best = yield* advance(best, axis, -1)
    }
  }
  return { ...best.ending, message: `${best.ending.message} No integer gains by a step of 1.`.trim() }
}
