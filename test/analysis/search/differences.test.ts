import { expect, it } from "@effect/vitest"
import {
  differentiateSeries,
  differentiateValue,
  offsetsWithin,
  probeAxes,
  type Probing
} from "../../../src/analysis/search/differences.ts"

/** The batches of `[axis, offset]` that two axes ask for, and the probes that are kept. */
const probe = (outcomeAt: (axis: number, offset: number) => number, options: Partial<Probing<number>>) => {
  const steps = probeAxes<number>([0, 1].map((axis) => ({ axis, offsets: [1, -1, 2] })), {
    sides: 1,
    pointAt: (axis, offset) => [axis, offset],
    hasFailed: Number.isNaN,
    ...options
  })
  const batches = []
  let step = steps.next([])
  while (!step.done) {
    batches.push(step.value)
    step = steps.next(step.value.map(([axis, offset]) => outcomeAt(axis, offset)))
  }
  return { batches, kept: step.value.map(({ point }) => point) }
}

const failsAhead = (axis: number, offset: number) => axis === 1 && offset > 0 ? NaN : 1

it("keeps offsets inside the cube", () => {
  expect([0, 0.5, 0.875].map((unit) => offsetsWithin(unit, 0.125, [1, -1, 2]))).toEqual([
    [0.125, 0.25],
    [0.125, -0.125, 0.25],
    [0.125, -0.125]
  ])
})

it("replaces only the probes that fail, while offsets and runs are left", () => {
  expect(probe(failsAhead, {}).batches).toEqual([[[0, 1], [1, 1]], [[1, -1]]])
  expect(probe(failsAhead, { sides: 2 }).batches).toEqual([[[0, 1], [0, -1], [1, 1], [1, -1]], [[1, 2]]])
  expect(probe(failsAhead, { mayRetry: () => false }).batches).toEqual([[[0, 1], [1, 1]]])
})

it("starts an axis over in the same batch as the retries, and forgets its probes", () => {
  const { batches, kept } = probe(failsAhead, {
    startOver: ([{ axis, offset }]) => axis === 0 && offset === 1 ? [30] : undefined
  })
  expect(batches[1]).toEqual([[0, 30], [1, -1]])
  expect(kept).toEqual([[1, 1], [0, 30], [1, -1]])
})

it.each([[1, -1], [1, 2], [-2, -0.5]])("gives the slope of a parabola from the offsets %d and %d", (...offsets) => {
  // Of 3 x + 2 x².
  const secants = offsets.map((offset) => ({ offset, slope: 3 + 2 * offset }))
  expect(differentiateValue(secants)).toEqual({ slope: 3, curvature: 4 })
  const series = differentiateSeries(secants.map(({ offset, slope }) => ({ offset, slope: Float64Array.of(slope, 1) })))
  expect([...series.slope]).toEqual([expect.closeTo(3, 12), expect.closeTo(1, 12)])
  expect(series.disagreement).toBe(2 * Math.abs(offsets[0] - offsets[1]))
})
