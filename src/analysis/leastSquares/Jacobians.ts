// The steps with which least squares takes its differences.
import { clamp, norm, sumOfSquares, withAxis } from "../../numerics/vectors.ts"
import type { Point, Space } from "../../parameters/space.ts"
import {
  differentiateSeries,
  offsetsWithin,
  probeAxes,
  probesAlong,
  type Sides,
  WIDEST_STEP
} from "../search/differences.ts"
import type { Steps } from "../search/method.ts"
import { type Outcome, pickBetter, type Run, type Vector } from "./Run.ts"

/** The derivative of the residuals along one axis. */
interface Column {
  /** Zeros where it is not known. */
  readonly slope: Vector
  readonly isKnown: boolean
  readonly step: number
  /** How far its two one-sided slopes differ, relative to it. 0 with only one, and infinite for a flat column. */
  readonly bend: number
}

/** Derivatives in the unit cube. */
export interface Jacobian {
  readonly point: Point
  readonly columns: ReadonlyArray<Column>
}

/** Changes the fourth digit of a result, which leaves three when six are printed. */
const RELATIVE_STEP = 1e-3
/** Leaves a coordinate three digits to resolve the step with. */
const NARROWEST_STEP = 1e-13
/** The scale of a parameter that is 0, as a fraction of its range. */
const SCALE_AT_ZERO = 0.1
/** A weak parameter takes a wider step and a strong one a narrower, but only by these factors of its own size. */
const MOST_WIDENING = 30
const MOST_NARROWING = 10
/** A column that bends more than this, through noise or curvature, is tried with other steps. */
const ACCEPTED_BEND = 0.02
/** The factors by which those differ. One side shows only a flat column; two may call for a narrower step. */
const STEP_FACTORS = { 1: [30], 2: [8, 1 / 8] }
/** Not a whole number, so that a repeated Jacobian shares no probe and no rounding with the first. */
const REPEAT_FACTOR = 1.7
/** The offsets of the probes in steps, each a stand-in for those before it that fail or leave the cube. */
const MULTIPLES = [1, -1, -2, 2]
/** A probe that only rounding puts below a bound is still made, on the bound. */
const ROUNDING = Number.EPSILON / 4
/** A model's input file may hold no more digits than this. */
const WRITTEN_DIGITS = 6

const readColumn = (base: Run, axis: number, step: number, runs: ReadonlyArray<Run>): Column => {
  const unknown = (): Column => ({ slope: base.residuals.map(() => 0), isKnown: false, step, bend: Infinity })
  if (runs.length === 0) return unknown()
  const secants = runs.map(({ point, residuals }) => {
    const offset = point[axis] - base.point[axis]
    return { offset, slope: residuals.map((value, at) => (value - base.residuals[at]) / offset) }
  })
  const { disagreement, slope } = differentiateSeries(secants)
  if (!Number.isFinite(sumOfSquares(slope))) return unknown()
  const steepness = norm(slope)
  return { slope, isKnown: true, step, bend: steepness > 0 ? disagreement / steepness : Infinity }
}

/** Whether a column might be better with a step `factor` times as wide. */
const mayImprove = ({ bend, isKnown, step }: Column, factor: number): boolean => {
  if (!isKnown || bend <= ACCEPTED_BEND) return false
  return factor > 1 ? step < WIDEST_STEP : bend < Infinity && step * factor > NARROWEST_STEP
}

/** Measures Jacobians, and learns from each which steps suit the model. */
export class Jacobians {
  /** The best of the runs made for differences. */
  lowest: Run | undefined
  private latestColumns: ReadonlyArray<Column> = []
  /** For each axis, the factor on its step that has proved best. */
  private readonly stretch: Array<number>

  constructor(private readonly space: Space, private readonly runsLeft: () => number) {
    this.stretch = space.free.map(() => 1)
  }

  /** One batch, of one or two runs for each axis. Only failed, flat and noisy columns take more. */
  *measure(base: Run, sides: Sides): Steps<Outcome, Jacobian> {
    const columns = yield* this.measureColumns(base, [...base.point.keys()], this.chooseSteps(base), sides)
    for (const factor of STEP_FACTORS[sides]) yield* this.improveColumns(base, columns, factor, sides)
    this.latestColumns = columns
    return { point: base.point, columns }
  }

  /** The same Jacobian with other steps. The two differ by about their error. */
  *repeat(base: Run, jacobian: Jacobian): Steps<Outcome, Jacobian> {
    const steps = jacobian.columns.map(({ step }) => REPEAT_FACTOR * step)
    const columns = yield* this.measureColumns(base, [...steps.keys()], steps, 2)
    return { point: base.point, columns }
  }

  /** Steps that change the residuals about equally, so that a parameter near 0 is not lost in rounding. */
  private chooseSteps({ point, residuals }: Run): Array<number> {
    const { space } = this
    const x = space.vectorAt(point)
    // Each parameter's own size, as a fraction of its range.
    const sizes = space.slopesAt(point).map((slope, axis) => Math.abs(x[space.free[axis]] / slope))
    const effects = this.latestColumns.map(({ slope }) => norm(slope))
    // The size of the model's output, which is what it rounds.
    const output = Math.max(norm(residuals), ...effects.map((effect, axis) => effect * Math.min(1, sizes[axis])))
    return sizes.map((size, axis) => {
      const scale = effects[axis] > 0
        ? Math.min(output / effects[axis], MOST_WIDENING * size + SCALE_AT_ZERO)
        : size || SCALE_AT_ZERO
      const step = RELATIVE_STEP * Math.max(Math.min(1, scale), size / MOST_NARROWING) * this.stretch[axis]
      return clamp(step, NARROWEST_STEP, WIDEST_STEP)
    })
  }

  /** Replaces poor columns, multiplying their steps by `factor` for as long as that makes them no worse. */
  private *improveColumns(base: Run, columns: Array<Column>, factor: number, sides: Sides): Steps<Outcome, void> {
    let axes = [...columns.keys()].filter((axis) => mayImprove(columns[axis], factor))
    while (axes.length > 0 && this.runsLeft() >= sides * axes.length) {
      const steps = axes.map((axis) => Math.min(WIDEST_STEP, columns[axis].step * factor))
      const others = yield* this.measureColumns(base, axes, steps, sides)
      const replaced: Array<number> = []
      for (const [at, axis] of axes.entries()) {
        const other = others[at]
        if (!other.isKnown || other.bend > columns[axis].bend) continue
        // A flat column says nothing about the step that will suit elsewhere.
        if (other.bend < Infinity && sides === 2) this.stretch[axis] *= other.step / columns[axis].step
        columns[axis] = other
        replaced.push(axis)
      }
      axes = replaced.filter((axis) => mayImprove(columns[axis], factor))
    }
  }

  private *measureColumns(
    base: Run,
    axes: ReadonlyArray<number>,
    steps: ReadonlyArray<number>,
    sides: Sides
  ): Steps<Outcome, Array<Column>> {
    const plans = axes.map((axis, at) => ({
      axis,
      offsets: offsetsWithin(base.point[axis], steps[at], MULTIPLES, ROUNDING)
    }))
    const probes = yield* probeAxes<Outcome>(plans, {
      sides,
      pointAt: (axis, offset) => this.placeProbe(base.point, axis, offset),
      hasFailed: (outcome) => outcome === undefined,
      mayRetry: (runs) => runs <= this.runsLeft()
    })
    const runs = probes.flatMap(({ axis, outcome, point }) => outcome ? [{ axis, point, residuals: outcome }] : [])
    for (const run of runs) this.lowest = pickBetter(this.lowest ?? run, run)
    return axes.map((axis, at) => readColumn(base, axis, steps[at], probesAlong(axis, runs)))
  }

  /** Moves on to a value that the model's input file can hold, if that changes the offset by less than a quarter. */
  private placeProbe(from: Point, axis: number, offset: number): Point {
    const { space } = this
    const point = withAxis(from, axis, from[axis] + offset)
    const value = space.vectorAt(point)[space.free[axis]]
    const shift = (Number(value.toPrecision(WRITTEN_DIGITS)) - value) / space.slopesAt(point)[axis]
    if (Math.abs(shift) < Math.abs(offset) / 4) point[axis] = clamp(point[axis] + shift)
    return point
  }
}
