import { makeConstraints } from "./constraints.ts"
import type { Definition } from "./Definition.ts"
import { label, type Labels } from "./labels.ts"
import { type AnyParameterOptions, defineParameters, type NamedParameterOptions } from "./options.ts"
import { makeScale, type Scale, type Use } from "./Scale.ts"

/** The parameters that vary, each scaled from 0 to 1. */
export type Point = ReadonlyArray<number>

/** The way between the unit cube, where all designs and analyses work, and the model's vectors. */
export interface Space<Name extends string = string> {
  readonly names: ReadonlyArray<Name>
  readonly definitions: ReadonlyArray<Definition>
  /** Absent for lists without `names`. */
  readonly labels: Labels | undefined
  /** The position in the model's vector of each coordinate of a point. */
  readonly free: ReadonlyArray<number>
  /** The scale of each coordinate. */
  readonly scales: ReadonlyArray<Scale>
  /** Present if any free parameter has a start. The others begin in the middle. */
  readonly start: Point | undefined
  /** The value of the parameter at `index` for a unit. One that is not free has its start. */
  readonly valueAt: (index: number, unit: number) => number
  /** The model's whole vector, never outside the bounds. Throws `InvalidInput` if a distribution gives no number. */
  readonly vectorAt: (point: Point) => Array<number>
  /** The change of each free parameter with its coordinate. */
  readonly slopesAt: (point: Point) => Array<number>
  /** Sets the tied values of a vector from its others, and labels it, in place. */
  readonly complete: (x: Array<number>) => Array<number>
  /** Absent without constraints. Gives their numbers, which must not be above 0. Throws `InvalidInput`. */
  readonly constraints: ((x: ReadonlyArray<number>) => Array<number>) | undefined
  /** Whether a vector meets the constraints. Throws `InvalidInput`. */
  readonly allows: (x: ReadonlyArray<number>) => boolean
}

/** The middle of a range. */
export const MIDDLE = 0.5

/** Throws `InvalidInput` or `LengthMismatch`. */
export const makeSpace = <Name extends string = string>(options: AnyParameterOptions, use: Use): Space<Name> => {
  const { definitions, labels } = defineParameters(options)
  const names = definitions.map(({ name }) => name as Name)
  const free = [...definitions.keys()].filter((index) => definitions[index].role === "free")
  const tied = [...definitions.keys()].filter((index) => definitions[index].role === "tied")
  const scales = free.map((index) => makeScale(definitions[index], use))
  const starts = definitions.map(({ lower, start }) => start ?? lower)
  const startUnits = free.map((index, axis) =>
    definitions[index].start === undefined ? undefined : scales[axis].unitAt(starts[index])
  )
  const hasStart = startUnits.some((unit) => unit !== undefined)
  const constraints = makeConstraints(names, (options as NamedParameterOptions).constraints)
  const axes = new Map(free.map((index, axis) => [index, axis]))

  const valueAt = (index: number, unit: number): number => {
    if (Number.isNaN(unit)) throw new Error(`The search proposed NaN for ${names[index]}, which is a bug.`)
    const axis = axes.get(index)
    if (axis === undefined) return starts[index]
    // A search gives the model its start exactly, where rounding would otherwise move it.
    return use !== "draw" && unit === startUnits[axis] ? starts[index] : scales[axis].valueAt(unit)
  }

  const complete = (x: Array<number>): Array<number> => {
    for (const index of tied) {
      const { factor, to } = definitions[index].tie!
      x[index] = factor * x[to]
    }
    return label(x, labels)
  }

  const vectorAt = (point: Point): Array<number> => {
    const x = starts.slice()
    free.forEach((index, axis) => x[index] = valueAt(index, point[axis]))
    return complete(x)
  }

  return {
    names,
    definitions,
    labels,
    free,
    scales,
    start: hasStart ? startUnits.map((unit) => unit ?? MIDDLE) : undefined,
    valueAt,
    vectorAt,
    slopesAt: (point) => point.map((unit, axis) => scales[axis].slopeAt(unit, valueAt(free[axis], unit))),
    complete,
    constraints,
    allows: (x) => constraints?.(x).every((excess) => excess <= 0) ?? true
  }
}
