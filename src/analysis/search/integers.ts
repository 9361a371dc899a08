// A local method sees an integer as flat. So the integers are searched apart, by strides that double and then halve,
// and the method fits the other parameters at each of their values.
import { clamp, withAxis } from "../../numerics/vectors.ts"
import type { Point, Space } from "../../parameters/space.ts"
import { descendFromStart, descendWithin, type Descent, type LocalMethod } from "./local.ts"
import type { Ending, Problem, Steps } from "./method.ts"

/** The point with one integer changed by `stride`, as far as its bounds allow. */
const shift = ({ definitions, free, scales }: Space, point: Point, axis: number, stride: number): Point => {
  const { lower, upper } = definitions[free[axis]]
  const value = clamp(scales[axis].valueAt(point[axis]) + stride, lower, upper)
  return withAxis(point, axis, scales[axis].unitAt(value))
}

/** The method, made fit for a space with integers. */
export function* stepThroughIntegers<Outcome>(
  problem: Problem,
  space: Space,
  method: LocalMethod<Outcome>
): Steps<Outcome, Ending> {
  const setAxes = [...space.free.keys()].filter((axis) => space.definitions[space.free[axis]].integer)
  if (setAxes.length === 0) return yield* method.steps(problem, space)
  const listIntegers = (point: Point): string => setAxes.map((axis) => space.scales[axis].valueAt(point[axis])).join()
  let best = yield* descendFromStart(problem, space, method, { setAxes })
  const tried = new Set([listIntegers(best.point)])

  /** Goes along one integer in one direction, for as long as that helps. */
  function* advance(axis: number, direction: 1 | -1): Steps<Outcome, void> {
    let growth = 2
    for (let stride = 1; stride >= 1; stride *= growth) {
      const from = shift(space, best.point, axis, direction * stride)
      const isNew = !tried.has(listIntegers(from))
      tried.add(listIntegers(from))
      const descent = isNew ? yield* descendWithin(problem, space, method, { setAxes, from }) : undefined
      if (descent !== undefined && descent.value < best.value) best = descent
      else growth = 0.5
    }
  }

  let before: Descent
  do {
    before = best
    for (const axis of setAxes) {
      yield* advance(axis, 1)
      yield* advance(axis, -1)
    }
  } while (best !== before)
  return { ...best.ending, message: `${best.ending.message} No integer gains by a step of 1.`.trim() }
}
