import * as Effect from "effect/Effect"
import { checkedContent } from "../../../core/errors/attempt.ts"
import { type FileError, unreadable, UnreadableContent } from "../../../core/errors/errors.ts"
import { validUtf8 } from "../../../text/encoding.ts"
import { type BinaryDType, bytesOf, IS_LITTLE_ENDIAN, swapBytes, viewAs } from "../../array/bytes.ts"
import {
  allocate,
  type Cells,
  type DataOf,
  type DType,
  isText,
  sizeOf,
  stridesOf,
  typedArrays
} from "../../array/dtype.ts"
import { NdArray } from "../../array/NdArray.ts"
import { gather } from "../../array/rearrange.ts"
import type { Slab } from "../../netcdf/codec.ts"
import type { NetcdfError } from "../../netcdf/errors.ts"
import { checkUnicode, joinBytes, textsOf } from "./text.ts"

// The body of a .ds file. A variable is a mask of bits, if it has one, and then the elements that are not missing.

export type ReadBytes = (position: number, length: number) => Effect.Effect<Uint8Array, FileError | UnreadableContent>
type Reading = Effect.Effect<NdArray, NetcdfError>

/** Where and how a variable is stored. */
export interface Stored {
  readonly name: string
  readonly dtype: DType
  readonly shape: ReadonlyArray<number>
  readonly start: number
  readonly length: number
  readonly isMasked: boolean
  readonly isLittleEndian: boolean
}

/** Reading across a gap of this many elements costs less than one more call. */
const CHEAP_GAP = 1 << 14
const LONGEST_TEXT = 2 ** 28

const packBits = (flags: Uint8Array): Uint8Array => {
  const bytes = new Uint8Array(Math.ceil(flags.length / 8))
  for (let at = 0; at < flags.length; at++) if (flags[at]) bytes[at >>> 3] |= 128 >> (at & 7)
  return bytes
}

const unpackBits = (bytes: Uint8Array, from: number, to: number): Uint8Array => {
  const flags = new Uint8Array(to - from)
  for (let at = from; at < to; at++) flags[at - from] = bytes[at >>> 3] >> (~at & 7) & 1
  return flags
}

const isTextual = (dtype: DType): boolean => isText(dtype) || dtype === "char"

/** The pieces that store an array, in this machine's byte order. Throws `InvalidInput`. */
export const encodeValues = (array: NdArray): { readonly isMasked: boolean; readonly pieces: Array<Uint8Array> } => {
  const missing = array.missing?.includes(1) ? array.missing : undefined
  const present = <A>(cells: ReadonlyArray<A>): ReadonlyArray<A> =>
    missing ? cells.filter((_, at) => !missing[at]) : cells
  const pieces = missing ? [packBits(missing)] : []
  if (isTextual(array.dtype)) {
    const utf8 = new TextEncoder()
    const texts = present(textsOf(array)).map((text) =>
      array.dtype === "string"
        ? utf8.encode(checkUnicode(text, "A text"))
        : Uint8Array.from(text, (c) => c.charCodeAt(0))
    )
    pieces.push(bytesOf(BigUint64Array.from(texts, ({ length }) => BigInt(length))), joinBytes(texts))
  } else {
    const cells = present(array.data as Array<unknown>) as unknown as Uint8Array
    pieces.push(array.dtype === "bool" ? packBits(cells) : bytesOf(cells))
  }
  return { isMasked: missing !== undefined, pieces }
}

const onesIn = (byte: number): number => byte === 0 ? 0 : (byte & 1) + onesIn(byte >> 1)
const ONES = Uint8Array.from({ length: 256 }, (_, byte) => onesIn(byte))

/** Makes the function that counts the elements before a position that are not missing. */
const rankIn = (mask: Uint8Array): (position: number) => number => {
  const before = new Uint32Array(mask.length + 1)
  for (let at = 0; at < mask.length; at++) before[at + 1] = before[at] + ONES[mask[at]]
  return (position) => position - before[position >>> 3] - ONES[(mask[position >>> 3] ?? 0) >> (8 - (position & 7))]
}

const textOf = (bytes: Uint8Array, { dtype, name }: Stored): string => {
  if (bytes.length > LONGEST_TEXT) unreadable(`A text of "${name}" is over the limit of 256 MiB.`)
  if (dtype === "char" && bytes.length > 1) unreadable(`"${name}" is damaged: a character has ${bytes.length} bytes.`)
  if (dtype !== "string") return bytes.reduce((text, byte) => text + String.fromCharCode(byte), "")
  return validUtf8(bytes) ?? unreadable(`"${name}" is damaged: a text is not UTF-8.`)
}

/** Makes the function that reads stored elements by their number, from `from` up to `to`. */
const presentReader = Effect.fnUntraced(function*(read: ReadBytes, stored: Stored, skipped: number, count: number) {
  const { dtype, isLittleEndian, name } = stored
  const [start, length] = [stored.start + skipped, stored.length - skipped]
  const misfit = (): UnreadableContent =>
    new UnreadableContent({
      reason: `"${name}" is damaged: its values do not take the ${stored.length} bytes of .len.`
    })
  const numbers = <D extends BinaryDType>(type: D, from: number, to: number): Effect.Effect<DataOf[D], NetcdfError> => {
    const width = typedArrays[type].BYTES_PER_ELEMENT
    return Effect.map(read(start + from * width, (to - from) * width), (bytes) => {
      if (isLittleEndian !== IS_LITTLE_ENDIAN) swapBytes(bytes, width)
      return viewAs(type, bytes)
    })
  }
  type Present = (from: number, to: number) => Effect.Effect<NdArray["data"], NetcdfError>
  if (!isTextual(dtype)) {
    const width = dtype === "bool" ? 1 / 8 : typedArrays[dtype as BinaryDType].BYTES_PER_ELEMENT
    if (Math.ceil(count * width) !== length) return yield* misfit()
    return ((from, to) =>
      dtype !== "bool" ? numbers(dtype as BinaryDType, from, to) : Effect.map(
        read(start + (from >>> 3), Math.ceil(to / 8) - (from >>> 3)),
        (bytes) => unpackBits(bytes, from & 7, (from & 7) + to - from)
      )) satisfies Present as Present
  }
  if (8 * count > length) return yield* misfit()
  const ends = new Float64Array(count + 1).fill(8 * count)
  for (const [at, size] of (yield* numbers("uint64", 0, count)).entries()) ends[at + 1] = ends[at] + Number(size)
  // ds-format gives some text more room than it takes.
  if (ends[count] > length) return yield* misfit()
  return ((from, to) =>
    Effect.flatMap(read(start + ends[from], ends[to] - ends[from]), (bytes) =>
      checkedContent(() => {
        const texts = Array.from(
          { length: to - from },
          (_, at) => textOf(bytes.subarray(ends[from + at] - ends[from], ends[from + at + 1] - ends[from]), stored)
        )
        return dtype === "char" ? Uint8Array.from(texts, (text) => text.charCodeAt(0)) : texts
      }))) satisfies Present as Present
})

/** Makes the function that reads a block of a variable, and little else of the file. */
export const slabReader: (read: ReadBytes, stored: Stored) => Effect.Effect<(slab: Slab) => Reading, NetcdfError> =
  Effect
    .fnUntraced(function*(read, stored) {
      const { dtype, isMasked, shape, start } = stored
      const size = sizeOf(shape)
      const mask = isMasked ? yield* read(start, Math.min(stored.length, Math.ceil(size / 8))) : undefined
      if (mask !== undefined && 8 * mask.length < size) {
        return yield* new UnreadableContent({ reason: `"${stored.name}" is damaged: its mask is cut short.` })
      }
      const rank = mask === undefined ? (position: number) => position : rankIn(mask)
      const present = yield* presentReader(read, stored, mask?.length ?? 0, rank(size))

      const span = (from: number, to: number): Reading =>
        Effect.map(present(rank(from), rank(to)), (cells) => {
          if (mask === undefined) return new NdArray({ dtype, shape: [to - from], data: cells })
          const [missing, data] = [unpackBits(mask, from, to), allocate(dtype, [to - from])]
          for (let at = 0, next = 0; at < missing.length; at++) if (!missing[at]) (data as Cells)[at] = cells[next++]
          return new NdArray({ dtype, shape: [to - from], data, missing })
        })

      const strides = stridesOf(shape)
      const block = (slab: Slab): Reading => {
        const counts = slab.map(({ count }) => count)
        const from = slab.reduce((sum, { start }, axis) => sum + start * strides[axis], 0)
        const length = slab.reduce((sum, { count, step }, axis) => sum + (count - 1) * step * strides[axis], 1)
        if (length === sizeOf(counts)) return Effect.map(span(from, from + length), (array) => array.reshape(counts))
        if (length <= 4 * sizeOf(counts) + CHEAP_GAP) {
          const within = slab.map((positions) => ({ ...positions, start: 0 }))
          return Effect.map(span(from, from + length), (array) => new NdArray(gather(array, within, strides)))
        }
        const axis = counts.findIndex((count) => count > 1)
        const { count, start, step } = slab[axis]
        const half = count >>> 1
        const halves = [{ start, step, count: half }, { start: start + half * step, step, count: count - half }]
        return Effect.map(
          Effect.forEach(halves, (part) => block(slab.with(axis, part))),
          (arrays) => NdArray.concatenate(arrays, axis)
        )
      }
      return block
    })
