import { type BinaryDType, IS_LITTLE_ENDIAN, swapBytes, viewAs } from "../../../array/bytes.ts"
import { NdArray } from "../../../array/NdArray.ts"
import type { EnumMembers, NetcdfType } from "../../schema.ts"
import { type Cursor, damaged, NONE, paddedTo8, terminatedText, unsupported } from "./Cursor.ts"
import type { Hdf5File, Reading } from "./Hdf5File.ts"
import { readVariableLength } from "./heaps.ts"

/** How one element is stored. */
export interface Datatype {
  readonly dtype: NetcdfType
  /** In bytes. */
  readonly size: number
  readonly bigEndian: boolean
  /** How a string ends: it is in the heap, or it is padded to the size. */
  readonly text?: "heap" | "zeros" | "spaces"
  /** Of an enum. */
  readonly members?: EnumMembers
}

const otherClasses: Record<number, string> = {
  2: "a time type",
  4: "a bit field type",
  5: "an opaque type",
  6: "a compound type",
  7: "a reference type",
  10: "an array type",
  11: "a complex type"
}

/** The exponent's place and bits, the mantissa's place and bits, and the bias. */
const ieee: Record<number, string> = { 4: "23,8,0,23,127", 8: "52,11,0,52,1023" }

export const parseDatatype = (body: Cursor): Datatype => {
  const [first, bits, size] = [body.uint(1), body.uint(3), body.uint(4)]
  const kind = first & 15
  if (size === 0) damaged("a type has no size")
  if (kind <= 1) {
    const [offset, precision] = [body.uint(2), body.uint(2)]
    const isPlain = kind === 0
      ? [1, 2, 4, 8].includes(size)
      : !(bits & 64) && `${[...body.take(4), body.uint(4)]}` === ieee[size]
    if (!isPlain || offset !== 0 || precision !== 8 * size) {
      unsupported(`${kind === 0 ? "an integer" : "a floating-point"} type of ${precision} bits`)
    }
    const dtype = `${kind === 1 ? "float" : bits & 8 ? "int" : "uint"}${precision}` as NetcdfType
    return { dtype, size, bigEndian: (bits & 1) === 1 }
  }
  if (kind === 3) {
    return {
      dtype: size === 1 ? "char" : "string",
      size,
      bigEndian: false,
      text: (bits & 15) === 2 ? "spaces" : "zeros"
    }
  }
  if (kind === 9) {
    if ((bits & 15) !== 1) unsupported("a variable-length (vlen) type")
    if (size !== 8 + body.widths.address) damaged("a string type has the wrong size")
    return { dtype: "string", size, bigEndian: false, text: "heap" }
  }
  return kind === 8
    ? parseEnum(body, first >> 4, bits & 0xffff)
    : unsupported(otherClasses[kind] ?? `a type of class ${kind}`)
}

/** An enum is an integer type, then the names of its members, and then their values. */
const parseEnum = (body: Cursor, version: number, count: number): Datatype => {
  if ((body.bytes[body.at] & 15) !== 0) unsupported("an enum of something other than integers")
  const base = parseDatatype(body)
  const names = Array.from({ length: count }, () => {
    const length = body.bytes.indexOf(0, body.at) + 1 - body.at
    return terminatedText(body.take(version < 3 && length > 0 ? paddedTo8(length) : length))
  })
  const bytes = new Uint8Array(body.take(count * base.size))
  if (base.bigEndian === IS_LITTLE_ENDIAN) swapBytes(bytes, base.size)
  const values = viewAs(base.dtype as BinaryDType, bytes)
  return { ...base, members: Object.fromEntries(names.map((name, at) => [name, values[at]])) }
}

export interface Dataspace {
  readonly shape: ReadonlyArray<number>
  /** `NONE` along an unlimited axis. */
  readonly limits: ReadonlyArray<number>
  /** No elements at all, not even the one of a scalar. */
  readonly isNull: boolean
}

const MOST_AXES = 32

export const parseDataspace = (body: Cursor): Dataspace => {
  const [version, rank, flags, kind] = body.take(4)
  if (version === 1) body.skip(4)
  const lengths = (): Array<number> => Array.from({ length: rank }, () => body.length())
  const shape = lengths()
  const limits = flags & 1 ? lengths() : shape
  const isSound = (length: number, axis: number): boolean =>
    Number.isSafeInteger(length) && length <= limits[axis] && length !== NONE
  if (rank > MOST_AXES || !shape.every(isSound)) damaged(`[${shape}] is no shape`)
  return { shape, limits, isNull: version > 1 && kind === 2 }
}

/** Elements as they are stored, as an array. Takes `bytes` over. */
export function* decode(
  file: Hdf5File,
  { bigEndian, dtype, size, text }: Datatype,
  shape: ReadonlyArray<number>,
  bytes: Uint8Array
): Reading<NdArray> {
  if (dtype !== "string") {
    if (bigEndian === IS_LITTLE_ENDIAN) swapBytes(bytes, size)
    return new NdArray({ dtype, shape, data: viewAs(dtype, bytes) })
  }
  const data: Array<string> = []
  for (const elements = file.over(bytes); elements.left > 0;) {
    const element = text === "heap" ? yield* readVariableLength(file, elements, 1) : elements.take(size)
    let end = element.length
    while (text === "spaces" && element[end - 1] === 32) end--
    data.push(terminatedText(element.subarray(0, end)))
  }
  return new NdArray({ dtype, shape, data })
}
