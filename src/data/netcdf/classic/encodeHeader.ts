import { refuse } from "../../../core/errors/errors.ts"
import type { Attributes } from "../schema.ts"
import { encodeAttribute, encodeText } from "./attributes.ts"
import { bytesPerCell, MAGIC, MOST_HEADER_BYTES, padded, TAGS, TYPES } from "./format.ts"
import { type Header, placementsOf } from "./header.ts"

/** A big-endian count or offset. */
export const encodeInteger = (value: number, width: 4 | 8): Uint8Array => {
  const bytes = new Uint8Array(width)
  for (let at = width - 1, rest = value; at >= 0; at--, rest = Math.floor(rest / 256)) bytes[at] = rest % 256
  return bytes
}

/** What stands for the size of a variable where 32 bits cannot hold it. */
const TOO_LARGE = 2 ** 32 - 1

export const encodeHeader = (header: Header): Uint8Array => {
  const { code, countBytes, offsetBytes } = header.version
  const parts: Array<Uint8Array> = []
  const word = (value: number): void => void parts.push(encodeInteger(value, 4))
  const count = (value: number): void => void parts.push(encodeInteger(value, countBytes))
  const counted = (bytes: Uint8Array, width = 1): void => {
    count(bytes.length / width)
    parts.push(bytes)
  }
  const list = <A extends { readonly name: string }>(
    kind: keyof typeof TAGS,
    items: ReadonlyArray<A>,
    rest: (item: A) => void
  ): void => {
    word(items.length === 0 ? 0 : TAGS[kind])
    count(items.length)
    for (const item of items) {
      counted(encodeText(item.name))
      rest(item)
    }
  }
  const attributes = (all: Attributes): void =>
    list("attributes", Object.entries(all).map(([name, value]) => ({ name, value })), ({ name, value }) => {
      const [dtype, bytes] = encodeAttribute(name, value)
      word(TYPES.indexOf(dtype) + 1)
      counted(bytes, bytesPerCell(dtype))
    })

  word(MAGIC * 256 + code)
  count(header.records ?? 0)
  list("dimensions", header.dimensions, ({ length }) => count(length))
  attributes(header.attributes)
  list("variables", placementsOf(header), (variable) => {
    count(variable.dimensionIds.length)
    variable.dimensionIds.forEach(count)
    attributes(variable.attributes)
    word(TYPES.indexOf(variable.dtype) + 1)
    count(Math.min(padded(variable.cells * variable.width), countBytes === 4 ? TOO_LARGE : Infinity))
    parts.push(encodeInteger(variable.begin, offsetBytes))
  })

  const length = parts.reduce((sum, part) => sum + padded(part.length), 0)
  if (length > MOST_HEADER_BYTES) {
    refuse(`Names and attributes may take ${MOST_HEADER_BYTES / 2 ** 20} MiB. Store long lists as variables.`)
  }
  const bytes = new Uint8Array(length)
  let position = 0
  for (const part of parts) {
    bytes.set(part, position)
    position += padded(part.length)
  }
  return bytes
}
