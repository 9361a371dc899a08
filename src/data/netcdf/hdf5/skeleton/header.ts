import { sizeOf } from "../../../array/dtype.ts"
import { lookup3 } from "../read/checksums.ts"
import { littleEndian } from "../write/fields.ts"
import type { DatasetPlan } from "./plan.ts"

// h5wasm cannot give a dataset a fill value, two filters or a byte order, nor make a contiguous one without holding
// all its values. So datasets are made empty, and their object headers (version 2, section IV.A of the HDF5 file
// format specification) are completed here, before they hold anything. Placeholder attributes reserve the room.

/** The first holds the fill value, the second is room for the filters. */
export const PLACEHOLDERS = ["room for the fill value", "room for the list of filters"] as const

const [NIL, DATASPACE, DATATYPE, FILL_VALUE, LAYOUT, FILTERS, ATTRIBUTE, CONTINUATION] = [0, 1, 3, 5, 8, 11, 12, 16]
const [DEFLATE, SHUFFLE, FLETCHER32] = [1, 2, 3]
/** Type, size, flags and creation order. */
const MESSAGE_HEAD = 6
const CHECKSUM = 4

interface Message {
  readonly head: Uint8Array
  readonly body: Uint8Array
}

const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length)
const longAt = (bytes: Uint8Array, at: number): number => Number(viewOf(bytes).getBigUint64(at, true))

const expect = (holds: boolean): void => {
  if (!holds) throw new Error("This version of h5wasm lays out datasets in an unknown way.")
}

const editMessages = (image: Uint8Array, address: number, edit: (messages: ReadonlyArray<Message>) => void): void => {
  const bytesAt = (start: number, length: number): Uint8Array => image.subarray(start, start + length)
  const prefix = bytesAt(address, 34)
  const flags = prefix[5]
  expect(String.fromCharCode(...prefix.subarray(0, 5)) === "OHDR\x02" && (flags & 4) !== 0)
  const sizeAt = 6 + (flags & 32 ? 16 : 0) + (flags & 16 ? 4 : 0)
  const start = sizeAt + 2 ** (flags & 3)
  const size = prefix.subarray(sizeAt, start).reduceRight((sum, byte) => sum * 256 + byte, 0)
  const blocks = [{ start, bytes: bytesAt(address, start + size + CHECKSUM) }]
  const messages: Array<Message> = []
  for (const { bytes, start } of blocks) {
    for (let at = start; at + MESSAGE_HEAD + CHECKSUM <= bytes.length;) {
      const head = bytes.subarray(at, at += MESSAGE_HEAD)
      const [length, left] = [viewOf(head).getUint16(1, true), bytes.length - CHECKSUM - at]
      // A block must not have both a gap at its end and an empty message, so the last message takes the gap.
      const body = bytes.subarray(at, at += left - length < MESSAGE_HEAD ? left : length)
      viewOf(head).setUint16(1, body.length, true)
      messages.push({ head, body })
      if (head[0] !== CONTINUATION) continue
      blocks.push({ start: 4, bytes: bytesAt(longAt(body, 0), longAt(body, 8)) })
    }
  }
  edit(messages)
  for (const { bytes } of blocks) {
    bytes.set(littleEndian(lookup3(bytes.subarray(0, -CHECKSUM)), CHECKSUM), bytes.length - CHECKSUM)
  }
}

const replace = ({ body, head }: Message, type: number, content: ReadonlyArray<number>): void => {
  const isConstant = type !== NIL
  head.fill(0, 3).set([type, head[1], head[2], Number(isConstant)])
  body.fill(0).set(content)
}

/** The value as it is stored: for a string, that is its place in the global heap. */
const valueOf = ({ body }: Message, size: number): Array<number> => {
  expect(body[0] === 3)
  const start = [2, 4, 6].reduce((sum, at) => sum + viewOf(body).getUint16(at, true), 9)
  return [...body.subarray(start, start + size)]
}

const fillMessage = ({ bigEndian, cellSize, chunks, dtype }: DatasetPlan, placeholder: Message): Array<number> => {
  const allocation = chunks === undefined ? 2 : 3 // at the first write, or chunk by chunk
  const filling = dtype === "string" ? 0 : 2 // always, or if there is a value
  const hasValue = 32
  const value = valueOf(placeholder, cellSize)
  return [3, allocation | filling << 2 | hasValue, ...littleEndian(cellSize, 4), ...bigEndian ? value.reverse() : value]
}

const filtersOf = ({ cellSize, deflate, fletcher32, shuffle }: DatasetPlan): Array<Array<number>> => {
  const optional = (id: number, setting: number): Array<number> => [id, 0, 1, 0, 1, 0, ...littleEndian(setting, 4)]
  return [
    ...fletcher32 ? [[FLETCHER32, 0, 0, 0, 0, 0]] : [],
    ...shuffle ? [optional(SHUFFLE, cellSize)] : [],
    ...deflate > 0 ? [optional(DEFLATE, deflate)] : []
  ]
}

/** Gives an empty dataset of a closed file its fill value, filters and byte order, and a contiguous one its shape. */
export const completeHeader = (image: Uint8Array, reference: Uint8Array, plan: DatasetPlan): void =>
  editMessages(image, longAt(reference, 0), (messages) => {
    const find = (type: number, order?: number): Message => {
      const found = messages.find(({ head }) => head[0] === type && (order === undefined || head[4] === order))
      expect(found !== undefined)
      return found!
    }
    const [forFill, forFilters] = [find(ATTRIBUTE, 0), find(ATTRIBUTE, 1)]
    replace(find(FILL_VALUE), NIL, [])
    replace(forFill, FILL_VALUE, fillMessage(plan, forFill))
    const filters = filtersOf(plan)
    if (filters.length === 0) replace(forFilters, NIL, [])
    else replace(forFilters, FILTERS, [2, filters.length, ...filters.flat()])
    if (plan.bigEndian) find(DATATYPE).body[1] |= 1
    if (plan.chunks !== undefined || plan.shape.length === 0) return
    const [space, layout] = [find(DATASPACE).body, find(LAYOUT).body]
    expect(space[0] === 2 && space[2] === 1 && layout[0] === 3 && layout[1] === 1)
    space.set([...plan.shape, ...plan.shape].flatMap((length) => littleEndian(length, 8)), 4)
    layout.set(littleEndian(sizeOf(plan.shape) * plan.cellSize, 8), 10)
  })
