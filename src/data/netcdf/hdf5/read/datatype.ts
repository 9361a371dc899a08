import { IS_LITTLE_ENDIAN, swapBytes, viewAs } from "../../../array/bytes.ts"
import { NdArray } from "../../../array/NdArray.ts"
import type { NetcdfType } from "../../schema.ts"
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
  if (kind !== 8) return unsupported(otherClasses[kind] ?? `a type of class ${kind}`)
  // h5py stores booleans as an enum of bytes.
  if (size === 1 && (bits & 0xffff) === 2 && (body.bytes[body.at] & 15) === 0) {
    const base = parseDatatype(body)
    const isNamed = (name: string): boolean =>
      terminatedText(body.take(Math.min(body.left, first >> 4 < 3 ? paddedTo8(name.length + 1) : name.length + 1))) ===
      name
    if (isNamed("FALSE") && isNamed("TRUE") && body.uint(2) === 256) return base
  }
  return unsupported("an enum type")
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
