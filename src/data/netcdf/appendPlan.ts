// What an append asks of each variable. Pure; throws.
import * as Either from "effect/Either"
import { attempt, concerning } from "../../core/errors/attempt.ts"
import { InvalidInput, refuse } from "../../core/errors/errors.ts"
import { sizeOf } from "../array/dtype.ts"
import { NdArray } from "../array/NdArray.ts"
import { assignmentOf, type Values } from "./assignment.ts"
import type { Growth } from "./codec.ts"
import { requireKnown } from "./errors.ts"
import { findVariable, groupsOf, pathOf, placesOf, variablesOf } from "./lookup.ts"
import type { Dimension, Group, Variable } from "./schema.ts"

/** Options of `appendNetcdf`. */
export interface AppendOptions {
  /** The unlimited dimension to append along. It is needed only where the variables have several in common. */
  readonly dimension?: string | undefined
  /** Stores the values as they are, without packing them or filling missing ones. */
  readonly raw?: boolean | undefined
}

/** A variable, with the paths of its dimensions. */
interface Member {
  readonly name: string
  readonly variable: Variable
  readonly axes: ReadonlyArray<string>
}

/** The dimension that gets longer. */
interface RecordDimension {
  readonly path: string
  readonly size: number
}

type Addition = NonNullable<Growth["added"]>

const normalize = (name: string): string => pathOf(name).join("/")

const listDimensions = (root: Group): Map<string, Dimension> =>
  new Map(
    groupsOf(root).flatMap(([prefix, { dimensions }]) =>
      Object.entries(dimensions).map(([name, dimension]) => [prefix + name, dimension] as const)
    )
  )

const listMembers = (root: Group, dimensions: ReadonlyMap<string, Dimension>): Array<Member> =>
  variablesOf(root).map(([name, variable]) => ({
    name,
    variable,
    axes: variable.dimensions.map((dimension) => placesOf(pathOf(name), dimension).find((at) => dimensions.has(at))!)
  }))

const chooseDimension = (
  dimensions: ReadonlyMap<string, Dimension>,
  given: ReadonlyArray<Member>,
  asked: string | undefined,
  file: string
): RecordDimension => {
  const unlimited = [...dimensions.keys()].filter((path) => dimensions.get(path)!.unlimited)
  if (unlimited.length === 0) refuse("It has no unlimited dimension, so no record can be added.")
  if (asked !== undefined) {
    requireKnown([normalize(asked)], dimensions.keys(), `the dimensions of ${file}`)
    if (!unlimited.includes(normalize(asked))) {
      refuse(`"${asked}" is not unlimited. Only ${unlimited.join(", ")} can grow.`)
    }
  }
  let candidates = asked === undefined ? unlimited : [normalize(asked)]
  for (const { axes, name } of given) {
    const shared = candidates.filter((path) => axes.includes(path))
    if (shared.length === 0) refuse(`${name} does not lie along the unlimited dimension ${candidates.join(" or ")}.`)
    candidates = shared
  }
  if (candidates.length > 1) refuse(`${candidates.join(" and ")} are all unlimited. Choose one with { dimension }.`)
  return { path: candidates[0], size: dimensions.get(candidates[0])!.size }
}

/** As far as the first elements tell. */
const shapeOfValues = (values: unknown): ReadonlyArray<number> => {
  if (values instanceof NdArray) return values.shape
  if (typeof values !== "object" || values === null || !("length" in values)) return []
  const list = values as ArrayLike<unknown>
  return [list.length, ...shapeOfValues(list[0])]
}

/** The stored values of a variable's new records. Without `count`, the values tell how many those are. */
const prepareRecords = (
  { axes, name, variable }: Member,
  along: RecordDimension,
  values: Values,
  raw: boolean | undefined,
  count?: number
): Addition => {
  const axis = axes.indexOf(along.path)
  if (axes.lastIndexOf(along.path) !== axis) refuse(`It has ${along.path} twice, so it has no records.`)
  const dimensions = variable.shape.map((size, at) => ({ size, unlimited: at === axis }))
  const range = { start: along.size, stop: count === undefined ? undefined : along.size + count }
  const select = axes.map((_, at) => at === axis ? range : null)
  const { selection, stored } = assignmentOf(name, variable, dimensions, values, { raw, select })
  return { slab: selection, values: stored }
}

const prepareGiven = (member: Member, along: RecordDimension, values: Values, raw: boolean | undefined): Addition => {
  const shape = shapeOfValues(values)
  const added = prepareRecords(member, along, values, raw, String(shape) === "0" ? 0 : undefined)
  // Values that merely broadcast are more likely a mistake than meant, unless there is just one.
  if (shape.length > 0 && member.variable.dtype !== "char" && sizeOf(shape) !== added.values.size) {
    const record = member.variable.shape.filter((_, axis) => member.axes[axis] !== along.path)
    refuse(`Values of shape [${shape}] are no whole records, each of which has the shape [${record}].`)
  }
  return added
}

/** The default fill value is not missing to every program, so a variable's own marker is written where it has one. */
const prepareMissing = (member: Member, along: RecordDimension, count: number): Addition | undefined => {
  const { _FillValue, missing_value } = member.variable.attributes
  if (_FillValue !== undefined || missing_value === undefined) return undefined
  return Either.getOrUndefined(attempt(() => prepareRecords(member, along, null, false, count), InvalidInput))
}

/** How the variables grow, and the new length of the dimension. */
export const planAppend = (
  root: Group,
  file: string,
  values: Readonly<Record<string, Values>>,
  { dimension, raw }: AppendOptions
): { readonly growth: Array<Growth>; readonly length: number } => {
  const given = new Map<string, Values>()
  for (const [name, records] of Object.entries(values)) {
    findVariable(root, name, file)
    if (given.has(normalize(name))) refuse(`${normalize(name)} is given twice.`)
    given.set(normalize(name), records)
  }
  const dimensions = listDimensions(root)
  const members = listMembers(root, dimensions)
  const named = members.filter(({ name }) => given.has(name))
  const along = chooseDimension(dimensions, named, dimension, file)

  const additions = new Map(named.map((member) => {
    return [member, concerning(member.name, () => prepareGiven(member, along, given.get(member.name), raw))]
  }))
  const counts = named.map((member) => additions.get(member)!.slab[member.axes.indexOf(along.path)].count)
  const [count = 0] = counts
  const odd = counts.findIndex((other) => other !== count)
  if (odd >= 0) {
    refuse(
      `Each variable needs as many new records, but ${named[0].name} has ${count} and ${named[odd].name} has ${
        counts[odd]
      }.`
    )
  }
  if (count > 0 && [...additions.values()].every(({ values }) => values.size === 0)) {
    refuse(`${named[0].name} has a dimension of length 0, so its records hold nothing.`)
  }

  const length = along.size + count
  const growth = members.filter(({ axes }) => count > 0 && axes.includes(along.path)).map((member) => ({
    path: pathOf(member.name),
    shape: member.variable.shape.map((size, axis) => member.axes[axis] === along.path ? length : size),
    added: additions.get(member) ?? prepareMissing(member, along, count)
  }))
  return { growth, length }
}
