import type { Point, Space } from "../../parameters/space.ts"
import type { Steps } from "../search/method.ts"
import { combine, norm, type Outcome, squares, type Vector } from "./vectors.ts"

/** A run that succeeded. */
export interface Run {
  readonly point: Point
  readonly residuals: Vector
}

/** The derivative of the residuals along one axis. */
interface Column {
  /** Zeros where it is not known. */
  readonly slope: Vector
  readonly isKnown: boolean
  readonly step: number
  /** How far its two one-sided slopes differ, relative to it, through noise or curvature. 0 with only one. */
  readonly bend: number
}

/** Derivatives in the unit cube. */
export interface Jacobian {
  readonly point: Point
  readonly columns: ReadonlyArray<Column>
}

/** Changes the fourth digit of a result, which leaves three when six are printed. */
const RELATIVE_STEP = 1e-3
const WIDEST_STEP = 0.1
const NARROWEST_STEP = 1e-13
const ACCEPTED_BEND = 0.02

const columnOf = (base: Run, axis: number, step: number, probes: ReadonlyArray<Run>): Column => {
  if (probes.length === 0) return { slope: base.residuals.map(() => 0), isKnown: false, step, bend: Infinity }
  const offsets = probes.map(({ point }) => point[axis] - base.point[axis])
  const slopes = probes.map(({ residuals }, at) =>
    residuals.map((value, i) => (value - base.residuals[i]) / offsets[at])
  )
  const [first, second] = offsets
  // The slope of the parabola through three points, on whichever sides they lie.
  const slope = probes.length === 1 ? slopes[0] : combine(slopes, [second / (second - first), first / (first - second)])
  const disagreement = probes.length === 1 ? 0 : norm(combine(slopes, [1, -1]))
  return { slope, isKnown: true, step, bend: norm(slope) > 0 ? disagreement / norm(slope) : Infinity }
}

/** Takes finite differences, and learns from each Jacobian which steps suit the model. */
export class Differences {
  /** The best of the runs made for differences. */
  lowest: Run | undefined
  private latest: Jacobian | undefined
  private readonly stretch: Array<number>

  constructor(private readonly space: Space, private readonly runsLeft: () => number) {
    this.stretch = space.free.map(() => 1)
  }

  /** One batch, of one or two runs for each axis. Only failed, flat and noisy columns take more. */
  *measure(base: Run, sides: 1 | 2): Steps<Outcome, Jacobian> {
    const columns = yield* this.columnsAt(base, [...base.point.keys()], this.stepsAt(base), sides)
    this.latest = { point: base.point, columns }
    for (const factor of sides === 1 ? [30] : [8, 1 / 8]) {
      const stepOf = (axis: number): number => Math.min(WIDEST_STEP, columns[axis].step * factor)
      const mayGain = (axis: number): boolean => {
        const { bend, isKnown, step } = columns[axis]
        if (!isKnown || bend <= ACCEPTED_BEND) return false
        return factor > 1 ? step < WIDEST_STEP : bend < Infinity && stepOf(axis) > NARROWEST_STEP
      }
      let axes = [...columns.keys()].filter(mayGain)
      while (axes.length > 0 && this.runsLeft() >= sides * axes.length) {
        const others = yield* this.columnsAt(base, axes, axes.map(stepOf), sides)
        axes = axes.filter((axis, at) => {
          if (!others[at].isKnown || others[at].bend > columns[axis].bend) return false
          // A flat column says nothing about the step that will suit elsewhere.
          if (others[at].bend < Infinity && sides === 2) this.stretch[axis] *= others[at].step / columns[axis].step
          columns[axis] = others[at]
          return mayGain(axis)
        })
      }
    }
    return this.latest
  }

  /** The same Jacobian with other steps. The two differ by about their error. */
  *repeat(base: Run, { columns }: Jacobian): Steps<Outcome, Jacobian> {
    const steps = columns.map(({ step }) => 1.7 * step)
    return { point: base.point, columns: yield* this.columnsAt(base, [...steps.keys()], steps, 2) }
  }

  /** Steps that change the residuals about equally, so that a parameter near 0 is not lost in rounding. */
  private stepsAt({ point, residuals }: Run): Array<number> {
    const x = this.space.vectorAt(point)
    const sizes = this.space.slopesAt(point).map((slope, axis) => Math.abs(x[this.space.free[axis]] / slope))
    const effects = this.latest?.columns.map(({ slope }) => norm(slope)) ?? []
    const output = Math.max(norm(residuals), ...effects.map((effect, axis) => effect * Math.min(1, sizes[axis])))
    return sizes.map((size, axis) => {
      const scale = effects[axis] > 0 ? Math.min(output / effects[axis], 30 * size + 0.1) : size || 0.1
      const step = RELATIVE_STEP * Math.max(Math.min(1, scale), size / 10) * this.stretch[axis]
      return Math.max(NARROWEST_STEP, Math.min(WIDEST_STEP, step))
    })
  }

  /** Moves to a value of six digits where one is near, since the model's input file may hold no more. */
  private probeAt(from: Point, axis: number, offset: number): Point {
    const point = from.slice()
    point[axis] += offset
    const value = this.space.vectorAt(point)[this.space.free[axis]]
    const shift = (Number(value.toPrecision(6)) - value) / this.space.slopesAt(point)[axis]
    if (Math.abs(shift) < Math.abs(offset) / 4) point[axis] = Math.min(1, Math.max(0, point[axis] + shift))
    return point
  }

  private *columnsAt(
    base: Run,
    axes: ReadonlyArray<number>,
    steps: ReadonlyArray<number>,
    sides: number
  ): Steps<Outcome, Array<Column>> {
    const untried = axes.map((axis, at) =>
      [1, -1, -2, 2].map((times) => times * steps[at]).filter((offset) =>
        Math.abs(base.point[axis] + offset - 0.5) <= 0.5
      )
    )
    const found = axes.map((): Array<Run> => [])
    for (let isFirst = true;; isFirst = false) {
      const probes = axes.flatMap((axis, at) =>
        untried[at].splice(0, sides - found[at].length).map((offset) => ({
          at,
          point: this.probeAt(base.point, axis, offset)
        }))
      )
      if (probes.length === 0 || !isFirst && probes.length > this.runsLeft()) break
      const outcomes = yield probes.map(({ point }) => point)
      probes.forEach(({ at, point }, index) => {
        const residuals = outcomes[index]
        if (residuals === undefined) return
        found[at].push({ point, residuals })
        if (!this.lowest || squares(residuals) < squares(this.lowest.residuals)) this.lowest = { point, residuals }
      })
    }
    return axes.map((axis, at) => {
      const column = columnOf(base, axis, steps[at], found[at])
      return Number.isFinite(squares(column.slope)) ? column : columnOf(base, axis, steps[at], [])
    })
  }
}
