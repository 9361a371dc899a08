import { UnreadableContent } from "../../../core/errors/errors.ts"
import type { Attribute, Attributes } from "../schema.ts"
import { decodeAttribute, decodeText } from "./attributes.ts"
import {
  bytesPerCell,
  type ClassicType,
  MAGIC,
  MOST_HEADER_BYTES,
  MOST_RANK,
  padded,
  TAGS,
  TYPES,
  VERSIONS
} from "./format.ts"
import type { Entry, Header } from "./header.ts"

/** Thrown when the header goes on past the bytes at hand. */
export class HeaderGoesOn extends Error {
  readonly needed: number
  constructor(needed: number) {
    super()
    this.needed = needed
  }
}

export const damaged = (what: string): never => {
  throw new UnreadableContent({ reason: `The netCDF file is damaged or cut short: ${what}. Copy or make it again.` })
}

export interface ParsedHeader extends Header {
  readonly byteLength: number
  /** The attributes, as `variable:name`, that are there twice with different values. The netCDF library sees the first. */
  readonly ambiguous: ReadonlyArray<string>
}

const checkUnique = (kind: string, list: ReadonlyArray<{ readonly name: string }>): void => {
  const seen = new Set<string>()
  for (const { name } of list) {
    if (seen.has(name)) damaged(`it has two ${kind} named ${JSON.stringify(name)}`)
    seen.add(name)
  }
}

const areEqual = (one: Uint8Array, other: Uint8Array): boolean =>
  one.length === other.length && one.every((byte, at) => byte === other[at])

/** Parses the first bytes of a file. Throws `UnreadableContent` or `HeaderGoesOn`. */
export const parseHeader = (bytes: Uint8Array, fileSize: number): ParsedHeader => {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length)
  const ambiguous: Array<string> = []
  let position = 0

  const claim = (length: number): void => {
    if (position + length > fileSize) {
      damaged(`at byte ${position}, its header goes on past the file's ${fileSize} bytes`)
    }
    if (position + length > MOST_HEADER_BYTES) {
      const reason = `The netCDF header claims more than the limit of ${MOST_HEADER_BYTES / 2 ** 20} MiB. ` +
        "The file is probably damaged."
      throw new UnreadableContent({ reason })
    }
  }
  const advance = (length: number): number => {
    claim(length)
    if (position + length > bytes.length) throw new HeaderGoesOn(position + length)
    return (position += length) - length
  }
  const word = (): number => view.getUint32(advance(4))
  const integer = (width: 4 | 8): number => width === 4 ? word() : word() * 2 ** 32 + word()
  const block = (length: number): Uint8Array => bytes.subarray(advance(padded(length))).subarray(0, length)

  const magic = word()
  const version = VERSIONS.find(({ code }) => magic === MAGIC * 256 + code)
  if (version === undefined) {
    throw new UnreadableContent({ reason: "This is not a netCDF file of the classic, 64-bit offset or CDF-5 format." })
  }
  const count = (): number => integer(version.countBytes)
  const name = (): string => decodeText(block(count())) || damaged(`the name before byte ${position} is empty`)
  const type = (): ClassicType => TYPES[word() - 1] ?? damaged(`the type at byte ${position - 4} is unknown`)

  const list = <A>(kind: keyof typeof TAGS, item: () => A): Array<A> => {
    const [tag, length] = [word(), count()]
    if (tag !== TAGS[kind] && (tag !== 0 || length > 0)) damaged(`a list of ${kind} is missing before byte ${position}`)
    // No item is shorter than a name and a number.
    claim(length * 12)
    const items: Array<A> = []
    while (items.length < length) items.push(item())
    return items
  }

  const attributesOf = (owner: string): Attributes => {
    const values = new Map<string, Attribute>()
    const firsts = new Map<string, Uint8Array>()
    list("attributes", () => {
      const [key, start, dtype] = [name(), position, type()]
      const value = decodeAttribute(key, dtype, block(count() * bytesPerCell(dtype)))
      const [first, stored] = [firsts.get(key), bytes.subarray(start, position)]
      if (first === undefined) {
        firsts.set(key, stored)
        values.set(key, value)
      } else if (!areEqual(first, stored)) ambiguous.push(`${owner}:${key}`)
    })
    return Object.fromEntries(values)
  }

  const recordCount = count()
  const isStream = bytes.subarray(4, position).every((byte) => byte === 0xff)
  const dimensions = list("dimensions", () => ({ name: name(), length: count() }))
  checkUnique("dimensions", dimensions)
  if (dimensions.filter(({ length }) => length === 0).length > 1) damaged("it has two unlimited dimensions")
  if (
    !dimensions.every(({ length }) => Number.isSafeInteger(length)) || !isStream && !Number.isSafeInteger(recordCount)
  ) {
    damaged("a dimension is impossibly long")
  }

  const entry = (): Entry => {
    const [key, rank] = [name(), count()]
    if (rank > MOST_RANK) damaged(`"${key}" claims ${rank} dimensions`)
    const dimensionIds = Array.from({ length: rank }, count)
    dimensionIds.forEach((id, axis) => {
      if (id >= dimensions.length) damaged(`"${key}" has a dimension that is not defined`)
      if (axis > 0 && dimensions[id].length === 0) damaged(`the unlimited dimension is not the first of "${key}"`)
    })
    const [attributes, dtype] = [attributesOf(key), type()]
    advance(version.countBytes)
    return { name: key, dimensionIds, attributes, dtype, begin: integer(version.offsetBytes) }
  }

  const attributes = attributesOf("")
  const variables = list("variables", entry)
  checkUnique("variables", variables)
  const records = isStream ? undefined : recordCount
  return { version, records, dimensions, attributes, variables, byteLength: position, ambiguous }
}
