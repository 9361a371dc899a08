// Finite differences in the unit cube. A method chooses the steps, and this runs the probes and gives the slopes.
import { combine, norm } from "../../numerics/vectors.ts"
import type { Point } from "../../parameters/space.ts"
import type { Steps } from "./method.ts"

/** The probes that a slope rests on: 1 for a forward difference, 2 for a central one. */
export type Sides = 1 | 2

/** The widest step of a difference, as a fraction of the range. Two of them always fit on one side of a point. */
export const WIDEST_STEP = 0.1

/** A run next to a point, moved along one axis. */
export interface Probe<Outcome> {
  readonly axis: number
  readonly offset: number
  readonly point: Point
  readonly outcome: Outcome
}

/** The offsets that may be tried along one axis, in order. */
export interface AxisPlan {
  readonly axis: number
  readonly offsets: ReadonlyArray<number>
}

/** How a method wants its probes made. */
export interface Probing<Outcome> {
  readonly sides: Sides
  readonly pointAt: (axis: number, offset: number) => Point
  readonly hasFailed: (outcome: Outcome) => boolean
  /** Whether a further batch of so many runs may follow the first. It may by default. */
  readonly mayRetry?: (runs: number) => boolean
  /** Other offsets for an axis whose probes tell nothing. Those probes are then forgotten. */
  readonly startOver?: (probes: ReadonlyArray<Probe<Outcome>>) => ReadonlyArray<number> | undefined
}

/** The multiples of a step that lead from `unit` to a place in the cube, or at most `slack` below it. */
export const offsetsWithin = (
  unit: number,
  step: number,
  multiples: ReadonlyArray<number>,
  slack: number = 0
): Array<number> =>
  multiples.map((times) => times * step).filter((offset) => unit + offset >= -slack && unit + offset <= 1)

/**
 * Probes each axis until it has `sides` runs that worked, or no offset is left. One batch serves all axes, and further
 * ones replace the runs that failed. Gives the probes, the failed ones too, in the order of their runs.
 */
export function* probeAxes<Outcome>(
  plans: ReadonlyArray<AxisPlan>,
  probing: Probing<Outcome>
): Steps<Outcome, Array<Probe<Outcome>>> {
  const { hasFailed, mayRetry = () => true, pointAt, sides, startOver } = probing
  const untried = new Map(plans.map(({ axis, offsets }) => [axis, offsets.slice()]))
  let probes: Array<Probe<Outcome>> = []

  const planBatch = (): Array<Omit<Probe<Outcome>, "outcome">> =>
    [...untried].flatMap(([axis, offsets]) => {
      const worked = probesAlong(axis, probes).filter(({ outcome }) => !hasFailed(outcome))
      const next = offsets.splice(0, sides - worked.length)
      return next.map((offset) => ({ axis, offset, point: pointAt(axis, offset) }))
    })

  let batch = planBatch()
  while (batch.length > 0) {
    const outcomes = yield batch.map(({ point }) => point)
    probes = probes.concat(batch.map((planned, at) => ({ ...planned, outcome: outcomes[at] })))
    for (const axis of new Set(batch.map(({ axis }) => axis))) {
      const offsets = startOver?.(probesAlong(axis, probes))
      if (offsets === undefined) continue
      untried.set(axis, offsets.slice())
      probes = probes.filter((probe) => probe.axis !== axis)
    }
    batch = planBatch()
    if (!mayRetry(batch.length)) break
  }
  return probes
}

/** The probes of one axis. */
export const probesAlong = <P extends { readonly axis: number }>(axis: number, probes: ReadonlyArray<P>): Array<P> =>
  probes.filter((probe) => probe.axis === axis)

/** The slope of the straight line from a point to one of its probes. */
export interface Secant<Slope> {
  readonly offset: number
  readonly slope: Slope
}

// With two secants, on whichever sides they lie, both functions below give the slope of the parabola through the three
// points. They round differently, and a journal resumes a search only if its method keeps the very same arithmetic.

/** The derivatives of one value, from one or two secants. With only one, the curvature is 0. */
export const differentiateValue = (secants: ReadonlyArray<Secant<number>>): { slope: number; curvature: number } => {
  const [first, second] = secants
  const curvature = second === undefined ? 0 : 2 * (first.slope - second.slope) / (first.offset - second.offset)
  return { slope: first.slope - curvature * first.offset / 2, curvature }
}

/** The derivative of a series, from one or two secants, and the distance between the two. */
export const differentiateSeries = (
  secants: ReadonlyArray<Secant<Float64Array>>
): { slope: Float64Array; disagreement: number } => {
  const [first, second] = secants
  if (second === undefined) return { slope: first.slope, disagreement: 0 }
  const slopes = [first.slope, second.slope]
  const weights = [second.offset / (second.offset - first.offset), first.offset / (first.offset - second.offset)]
  return { slope: combine(slopes, weights), disagreement: norm(combine(slopes, [1, -1])) }
}
