import type { Random } from "../../numerics/Random.ts"
import type { Point } from "../../parameters/space.ts"
import type { Steps } from "../search/method.ts"
import { type Candidate, clamp, withAxis } from "./candidate.ts"

const SHORTEST_STEP = 1e-11
const LONGEST_STEP = 0.1

/** The scatter of the values near a point, by rounding or chance, from third differences (Moré and Wild, 2011). */
export function* noiseAt({ point, value }: Candidate, random: Random): Steps<number, number> {
  const direction = point.map((unit) => (unit > 0.5 ? -1 : 1) * (0.5 + random.uniform() / 2))
  const rounding = Number.EPSILON * Math.abs(value)
  for (const spacing of [1e-7, 1e-5, 1e-3]) {
    const line = [1, 2, 3, 4, 5].map((count) => point.map((unit, axis) => unit + count * spacing * direction[axis]))
    const values = [value, ...yield line].filter(Number.isFinite)
    if (values.length < 6) break
    const rises = values.slice(1).map((next, at) => Math.abs(next - values[at])).filter((rise) => rise > 0)
    // Too close together for the digits that the model prints.
    if (rises.length === 0) continue
    const thirds = [0, 1, 2].map((at) => values[at + 3] - values[at] - 3 * (values[at + 2] - values[at + 1]))
    const lastDigit = rises.length < 5 ? Math.min(...rises) : lastDigitOf(values)
    return Math.max(rounding, Math.hypot(...thirds) / Math.sqrt(60), lastDigit / 3)
  }
  return Math.max(rounding, 1e-7 * Math.abs(value))
}

/** Rounded values can lie on a line by chance, which hides the rounding from their differences. */
const lastDigitOf = (values: ReadonlyArray<number>): number =>
  Math.min(...values.map((value) => {
    const [digits, exponent] = Math.abs(value).toExponential().split("e")
    return value === 0 ? Infinity : 10 ** (Number(exponent) - Math.max(0, digits.length - 2))
  }))

/** The step that balances the error from noise against that from curvature. */
export const stepFor = (noise: number, curvature: number, isCentral: boolean): number =>
  clamp(isCentral ? Math.cbrt(0.1 * noise / curvature) : 2 * Math.sqrt(noise / curvature), SHORTEST_STEP, LONGEST_STEP)

/** What differences tell about one axis. */
export interface Slope {
  readonly slope: number
  /** 0 if unknown. */
  readonly curvature: number
  /** Downhill lies a bound or a failed run. */
  readonly isBlocked: boolean
}

interface Probe {
  readonly offset: number
  readonly rise: number
}

const offsetsFor = (unit: number, step: number, isCentral: boolean): Array<number> =>
  [step, -step, 2 * step, -2 * step].filter((offset) => unit + offset >= 0 && unit + offset <= 1)
    .slice(0, isCentral ? 2 : 1)

const slopeOf = (unit: number, probes: ReadonlyArray<Probe>): Slope => {
  const [a, b] = probes.filter(({ rise }) => Number.isFinite(rise))
  if (a === undefined) return { slope: 0, curvature: 0, isBlocked: true }
  const curvature = b === undefined ? 0 : 2 * (a.rise / a.offset - b.rise / b.offset) / (a.offset - b.offset)
  const slope = a.rise / a.offset - curvature * a.offset / 2
  const fails = probes.some(({ offset, rise }) => rise === Infinity && offset * slope < 0)
  return { slope, curvature, isBlocked: fails || (slope > 0 ? unit === 0 : slope < 0 && unit === 1) }
}

/** The slopes, in one batch. Only axes where a run failed, or the value did not change, take more. */
export function* slopesAt({ point, value }: Candidate, steps: Point, isCentral: boolean): Steps<number, Array<Slope>> {
  const probes = point.map((): Array<Probe> => [])
  let wanted = point.map((unit, axis) => ({ axis, offsets: offsetsFor(unit, steps[axis], isCentral) }))
  while (wanted.length > 0) {
    const values = yield wanted.flatMap(({ axis, offsets }) =>
      offsets.map((by) => withAxis(point, axis, point[axis] + by))
    )
    let next = 0
    wanted = wanted.flatMap(({ axis, offsets }) => {
      const found = offsets.map((offset) => ({ offset, rise: values[next++] - value }))
      const step = Math.abs(offsets[0])
      if (found.every(({ rise }) => rise === 0) && step < LONGEST_STEP && probes[axis].length === 0) {
        return [{ axis, offsets: offsetsFor(point[axis], clamp(30 * step, 1e-6, LONGEST_STEP), isCentral) }]
      }
      probes[axis].push(...found)
      const opposite = point[axis] - offsets[0]
      const canTurn = probes[axis].length === 1 && opposite >= 0 && opposite <= 1
      return canTurn && found[0].rise === Infinity ? [{ axis, offsets: [-offsets[0]] }] : []
    })
  }
  return point.map((unit, axis) => slopeOf(unit, probes[axis]))
}

/** Central differences, taken again if the curvatures that they reveal call for much longer steps. */
export function* centralSlopesAt(
  at: Candidate,
  noise: number,
  assumed: Point
): Steps<number, { slopes: ReadonlyArray<Slope>; curvatures: Point }> {
  const steps = assumed.map((curvature) => stepFor(noise, curvature, true))
  const slopes = yield* slopesAt(at, steps, true)
  const curvatures = slopes.map(({ curvature }, axis) => Math.abs(curvature) || assumed[axis])
  const areTooShort = curvatures.some((curvature, axis) => stepFor(noise, curvature, true) > 3 * steps[axis])
  // Steps only grow, so that this ends.
  const lowest = curvatures.map((curvature, axis) => Math.min(curvature, assumed[axis]))
  return areTooShort ? yield* centralSlopesAt(at, noise, lowest) : { slopes, curvatures }
}
