// Spells out the assignments of a variable that the file lacks. No value of the file shows its type or shape.
import { refuse } from "../../core/errors/errors.ts"
import { isList, spreadList } from "./changes.ts"
import { isIndex, MAX_RANK, pathOf } from "./designator.ts"
import { areMixed, formatLiteral, type Kind, kindOf } from "./literals.ts"
import type { Address } from "./lookup.ts"
import { ANY_NUMBER, type NewAssignment } from "./style.ts"
import type { NamelistText } from "./variables.ts"

export interface Addition {
  readonly name: string
  readonly address: Address
  readonly value: unknown
  readonly isReal: boolean
}

/** A value of each kind as the file spells it. */
export type Spellings = ReadonlyMap<Kind | undefined, string>

type Row = readonly [designator: string, values: ReadonlyArray<unknown>]

const WHOLE_DIMENSION = { step: 1 }

const toArray = (value: unknown): Array<unknown> => isList(value) ? Array.from(value) : [value]

/** How deeply a list is nested, and whether its innermost lists mix kinds. */
const inspect = (name: string, value: unknown): { readonly depth: number; readonly mixed: boolean } => {
  let lists = [value].filter(isList)
  let depth = 0
  let mixed = false
  for (; lists.length > 0; depth++) {
    if (depth > MAX_RANK) refuse(`${name} is over the limit of ${MAX_RANK} dimensions.`)
    mixed = lists.some((list) => areMixed(toArray(list).map(kindOf)))
    lists = lists.flatMap(toArray).filter(isList)
  }
  return { depth, mixed }
}

/** A value or a flat list is one assignment. A nested list is one for each element, or for each record. */
const splitIntoRows = ({ address, name, value }: Addition, source: NamelistText): Array<Row> => {
  const path = pathOf(address.parts)
  const designator = address.designator.replace(/\s+/g, "")
  const { subscripts } = address.parts.at(-1)!
  const { depth, mixed } = inspect(name, value)
  const holdsRecords = source.holdsRecords.get(path) ?? mixed
  const isSection = address.parts.some((part) => !part.subscripts.every(isIndex))

  if (depth === 0 && holdsRecords) refuse(`${name} holds records. Give a list of fields, or name a component with %.`)
  if (depth !== 1 && isSection) refuse(`${name} is a section. Give a list.`)
  if (depth > (holdsRecords ? 1 : 0) && subscripts.length > 0 && !isSection) {
    refuse(`${name} is one element. Give one value, or set records: { "${path}": true } if it is a record.`)
  }
  if (depth <= 1) return [[designator, toArray(value)]]

  const rank = holdsRecords ? depth - 1 : depth
  const starts = Array<number>(rank).fill(source.startIndices.get(path) ?? 1)
  return spreadList(name, value, starts.map(() => WHOLE_DIMENSION), starts)
    .map(([indices, inner]) => [`${designator}(${indices.join()})`, toArray(inner)])
}

/** In an array, one real makes all the numbers real. The fields of a record each keep their own kind. */
const chooseKinds = (
  { address, isReal }: Addition,
  row: ReadonlyArray<unknown>,
  source: NamelistText
): Array<Kind | undefined> => {
  const kinds = row.map(kindOf)
  const isRecord = source.holdsRecords.get(pathOf(address.parts)) ?? areMixed(kinds)
  const allReal = isReal || (kinds.includes("real") && !isRecord)
  return kinds.map((kind) => allReal && kind === "integer" ? "real" : kind)
}

/** Throws `InvalidInput`. */
export const spellAddition = (addition: Addition, source: NamelistText, spellings: Spellings): Array<NewAssignment> =>
  splitIntoRows(addition, source).flatMap(([designator, row]) => {
    const kinds = chooseKinds(addition, row, source)
    const values = row.map((value, at) =>
      value === null
        ? null
        : formatLiteral(addition.name, value, kinds[at], spellings.get(kinds[at]) ?? "", source.options)
    )
    while (values.at(-1) === null) values.pop()
    const comment = kinds.includes("integer") ? ANY_NUMBER : undefined
    return values.length === 0 ? [] : [{ designator, values, comment }]
  })
