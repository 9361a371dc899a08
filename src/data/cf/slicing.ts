import { refuse, UnknownName } from "../../core/errors/errors.ts"
import { nearestName } from "../../core/errors/nearestName.ts"
import { numbersOf } from "../array/convert.ts"
import { isText } from "../array/dtype.ts"
import type { NdArray } from "../array/NdArray.ts"
import { isRecord } from "../dataset/operation.ts"
import { Comparison, type Condition, describeCondition, isList } from "./comparisons.ts"
import { isDate, type Matches, matchesOf } from "./conditions.ts"
import { rangeOf } from "./describe.ts"
import { NoMatch } from "./errors.ts"
import { type CoordOptions, findCoordinate, type GridParts, roleOf, withoutUnitDims } from "./Grid.ts"
import { isLongitude, TURN, turned } from "./longitude.ts"
import { directionOf, orderOf } from "./numbers.ts"
import { identityOf, type Part } from "./Part.ts"
import { takeField } from "./subspace.ts"

/** Conditions by the names of coordinates. */
export type Conditions = Readonly<Record<string, Condition>>

/** Options of `slice`. */
export interface SliceOptions {
  /** Takes no abbreviations. */
  readonly exact?: boolean | undefined
  /** Requires a match for each entry of a list. Lists of text always do. */
  readonly strict?: boolean | undefined
}

export const requireCoordinate = (field: Part, grid: GridParts, name: string, options: CoordOptions): Part => {
  const found = findCoordinate(grid, name, options)
  if (found !== undefined) return found
  const names = grid.coordinates.flatMap((part) => options.exact ? identityOf(part) : [identityOf(part), part.ncvar!])
  throw new UnknownName({
    unknown: name,
    nearest: nearestName(name, names),
    where: `the coordinates of ${identityOf(field)}`,
    hint: grid.dimensions.has(name) && !options.exact ? "It is a dimension, of which subset takes indices." : undefined
  })
}

const noMatch = (
  field: Part,
  coordinate: Part,
  condition: unknown,
  described = describeCondition(condition)
): never => {
  const operands = (isList(condition) ? Array.from(condition) : [condition])
    .flatMap((entry): unknown => entry instanceof Comparison ? entry.operands : entry)
  throw new NoMatch({
    subject: `${identityOf(coordinate)} of ${identityOf(field)}`,
    condition: described,
    range: rangeOf(coordinate, operands.find((operand) => typeof operand === "string"), true),
    onDates: !isText(coordinate.data.dtype) && operands.some(isDate)
  })
}

/** Names come in the order asked for, and all else in the order of the axis. */
const search = (field: Part, coordinate: Part, condition: Condition, strict: boolean | undefined): Matches => {
  const areNames = isText(coordinate.data.dtype)
  const all: Matches = new Map()
  for (const [entry, matches] of matchesOf(coordinate, condition)) {
    if (matches.size === 0 && (areNames || strict)) noMatch(field, coordinate, entry)
    for (const [at, turns] of matches) if (!all.has(at) || turns === 0) all.set(at, turns)
  }
  if (all.size === 0) noMatch(field, coordinate, condition)
  return areNames ? all : new Map([...all].sort(([one], [other]) => one - other))
}

/** Stations keep their order and their longitudes; only an axis of a grid is turned. */
const isLongitudeAxis = (grid: GridParts, part: Part): boolean =>
  part.dims.length === 1 && isLongitude(part) && directionOf(numbersOf(part.data as NdArray)) !== 0 &&
  (roleOf(part) === "dim" ||
    grid.coordinates.every((other) => other === part || other.dims.length !== 1 || other.dims[0] !== part.dims[0]))

/** In the direction of the axis, and with a meridian that the file has twice only where it was not turned. */
const aroundSeam = (axis: Part, matches: Matches): Matches => {
  const [values, order] = [numbersOf(axis.data as NdArray), orderOf(axis.data as NdArray)]
  const direction = directionOf(values)
  const place = ([at, turns]: [number, number]): number => values[at] + turns * TURN
  const kept: Array<[number, number]> = []
  for (const match of [...matches].sort((one, other) => direction * (place(one) - place(other)))) {
    const last = kept.at(-1)
    const isRepeat = last !== undefined && (order(values[match[0]], place(last) - match[1] * TURN) === 0 ||
      order(values[last[0]], place(match) - last[1] * TURN) === 0)
    if (!isRepeat) kept.push(match)
    else if (match[1] === 0) kept[kept.length - 1] = match
  }
  return new Map(kept)
}

export const sliceField = (
  field: Part,
  grid: GridParts,
  conditions: Conditions,
  { exact, strict }: SliceOptions
): readonly [Part, GridParts] => {
  if (!isRecord(conditions as unknown)) refuse('The conditions are an object, such as { time: "1992" }.')
  const chosen = new Map<string, Array<number>>()
  const turnsOf = new Map<Part, Matches>()
  for (const [name, condition] of Object.entries(conditions)) {
    const coordinate = requireCoordinate(field, grid, name, { exact })
    const { dims } = coordinate
    if (dims.length > 1) {
      refuse(
        `${identityOf(coordinate)} varies along ${dims.join(" and ")}, so it cannot select. Use subset with indices.`
      )
    }
    let matches = search(field, coordinate, condition, strict)
    if (dims.length === 0) continue
    const isTurned = [...matches.values()].some((turns) => turns !== 0) && isLongitudeAxis(grid, coordinate)
    if (isTurned) turnsOf.set(coordinate, matches = aroundSeam(coordinate, matches))
    const [earlier, positions] = [chosen.get(dims[0]), [...matches.keys()]]
    const setsOrder = isTurned || isText(coordinate.data.dtype)
    const [ordered, others] = earlier === undefined || setsOrder ? [positions, earlier] : [earlier, positions]
    const allowed = new Set(others ?? ordered)
    chosen.set(dims[0], ordered.filter((at) => allowed.has(at)))
    if (chosen.get(dims[0])!.length === 0) {
      noMatch(field, coordinate, condition, `${describeCondition(condition)} and the other conditions on ${dims[0]}`)
    }
  }
  if (chosen.size === 0) return [field, grid]
  const choices = new Map([...chosen].map(([dim, positions]) => [dim, { positions }]))
  const [takenField, taken] = takeField(field, grid, choices)
  const coordinates = taken.coordinates.map((part, index) => {
    const turns = turnsOf.get(grid.coordinates[index])
    return turns === undefined ? part : turned(part, chosen.get(part.dims[0])!.map((at) => turns.get(at)!))
  })
  return [withoutUnitDims(takenField), { ...taken, coordinates }]
}
