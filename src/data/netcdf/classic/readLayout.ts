import type { File } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import { attempt, inFile } from "../../../core/errors/attempt.ts"
import { type FileError, UnreadableContent } from "../../../core/errors/errors.ts"
import { readAt } from "../../../core/files/handles.ts"
import { MOST_DIMENSIONS } from "../../array/dtype.ts"
import type { Group, Variable } from "../schema.ts"
import { MOST_HEADER_BYTES } from "./format.ts"
import { endOf, type Placement, placementsOf } from "./header.ts"
import { damaged, HeaderGoesOn, type ParsedHeader, parseHeader } from "./parseHeader.ts"

const FIRST_BYTES = 1 << 15

/** A header that agrees with its file. */
export interface Layout {
  readonly header: ParsedHeader
  readonly records: number
  readonly placements: ReadonlyArray<Placement>
}

/** Throws `UnreadableContent` unless each value of so many records has a place of its own. */
export const checkApart = (headerBytes: number, placements: ReadonlyArray<Placement>, records: number): void => {
  const inOrder = placements.filter(({ isRecord }) => !isRecord || records > 0)
    .sort((one, other) => Number(one.isRecord) - Number(other.isRecord) || one.begin - other.begin)
  const firstRecord = inOrder.find(({ isRecord }) => isRecord)?.begin ?? 0
  let free = headerBytes
  for (const variable of inOrder) {
    const end = endOf(variable, 1)
    if (variable.begin < free || variable.isRecord && end > firstRecord + variable.recordSize) {
      damaged(`the values of "${variable.name}" overlap other content`)
    }
    free = end
  }
}

/** The whole records of a file that does not state their number. */
const recordsWithin = (placements: ReadonlyArray<Placement>, size: number): number => {
  const counts = placements.filter(({ isRecord }) => isRecord)
    .map((variable) => Math.max(0, Math.floor((size - endOf(variable, 1)) / variable.recordSize) + 1))
  return counts.reduce((least, count) => Math.min(least, count), counts[0] ?? 0)
}

const layoutOf = (header: ParsedHeader, size: number): Layout => {
  const placements = placementsOf(header)
  for (const variable of placements) {
    if (!Number.isSafeInteger(endOf(variable, 1))) damaged(`"${variable.name}" is impossibly large`)
  }
  const records = header.records ?? recordsWithin(placements, size)
  for (const variable of placements) {
    const end = endOf(variable, records)
    if (end > size) damaged(`"${variable.name}" ends at byte ${end}, but the file has ${size} bytes`)
  }
  checkApart(header.byteLength, placements, records)
  return { header, records, placements }
}

/** A header does not tell its length, so ever more of the file is parsed until it ends. */
export const readLayout: (
  handle: File,
  file: string,
  size: number
) => Effect.Effect<Layout, FileError | UnreadableContent> = Effect.fnUntraced(function*(handle, file, size) {
  for (let length = FIRST_BYTES;;) {
    const bytes = new Uint8Array(Math.min(length, size, MOST_HEADER_BYTES))
    yield* readAt(handle, file, 0, bytes)
    const parsed = attempt(() => layoutOf(parseHeader(bytes, size), size), UnreadableContent, HeaderGoesOn)
    if (parsed._tag === "Right") return parsed.right
    if (parsed.left instanceof UnreadableContent) return yield* inFile(file)(parsed.left)
    length = Math.max(4 * length, parsed.left.needed + FIRST_BYTES)
  }
})

export const groupOf = ({ header, placements, records }: Layout): Group => {
  const variableOf = ({ attributes, dimensionIds, dtype, lengths }: Placement): Variable => ({
    dtype,
    dimensions: dimensionIds.map((id) => header.dimensions[id].name),
    shape: lengths.map((length) => length || records),
    attributes,
    storage: {}
  })
  const fits = ({ lengths }: Placement): boolean => lengths.length <= MOST_DIMENSIONS
  return {
    dimensions: Object.fromEntries(
      header.dimensions.map(({ length, name }) => [name, { size: length || records, unlimited: length === 0 }])
    ),
    variables: Object.fromEntries(placements.filter(fits).map((variable) => [variable.name, variableOf(variable)])),
    attributes: header.attributes,
    groups: {},
    unsupported: Object.fromEntries([
      ...placements.flatMap((variable) =>
        fits(variable) ? [] : [[variable.name, `more than ${MOST_DIMENSIONS} dimensions`]]
      ),
      ...header.ambiguous.map((key) => [key, "two attributes of this name with different values"])
    ])
  }
}
