import { unreadable } from "../../core/errors/errors.ts"
import { fresh } from "../../core/hooks/freshMemory.ts"
import { type BinaryDType, IS_LITTLE_ENDIAN, swapBytes, viewAs } from "../array/bytes.ts"
import { type Data, isText, sizeOf, widthOf } from "../array/dtype.ts"
import { NdArray } from "../array/NdArray.ts"
import { fromHalf, fromLongDoubles, type LongDouble } from "./floats.ts"
import { type Header, readHeader, type SequentialBytes } from "./header.ts"
import { damaged, fillFrom, type Steps } from "./steps.ts"

/** Options of the functions that read arrays. */
export interface LoadOptions {
  /** Reads long doubles, rounded to `float64` or `complex128`. A file does not say which layout it has. */
  readonly longDouble?: LongDouble | undefined
}

/** Node 20 has no longer `Uint8Array`. */
export const MOST_ARRAY_BYTES = 2 ** 32 - 1
/** Strings live on the heap, and running out of that ends the process. */
export const MOST_STRINGS = 2 ** 25
export const MOST_TEXT_BYTES = 2 ** 30
/** Strings of width 0 take no room in the file, so its size does not bound them. */
const MOST_EMPTY_STRINGS = 2 ** 16
const LONGEST_STRING = 2 ** 26
const CODES_PER_CALL = 4096

const stringsOf = (codes: Uint8Array | Uint32Array, count: number): Array<string> => {
  if (codes.some((code) => code > 0x10ffff)) damaged("its text is not Unicode")
  const width = codes.length / count
  return Array.from({ length: count }, (_, index) => {
    let [text, end] = ["", (index + 1) * width]
    while (end > index * width && codes[end - 1] === 0) end--
    for (let at = index * width; at < end; at += CODES_PER_CALL) {
      text += Reflect.apply(String.fromCodePoint, undefined, codes.subarray(at, Math.min(end, at + CODES_PER_CALL)))
    }
    return text
  })
}

const dataOf = (header: Header, bytes: Uint8Array, { longDouble }: LoadOptions): Data => {
  const { dtype, isBigEndian, itemBytes, shape } = header
  if (dtype === "bytes") return stringsOf(bytes, sizeOf(shape))
  const width = dtype === "string" ? 4 : itemBytes / widthOf(dtype)
  if (header.isLongDouble) {
    if (isBigEndian) { for (let at = 0; at < bytes.length; at += width) bytes.subarray(at, at + width).reverse() }
    return fromLongDoubles(bytes, width, longDouble!)
  }
  if (isBigEndian === IS_LITTLE_ENDIAN) swapBytes(bytes, width)
  if (dtype === "string") return stringsOf(viewAs("uint32", bytes), sizeOf(shape))
  if (dtype === "float16") return new Float32Array(viewAs("uint16", bytes)).map(fromHalf)
  if (dtype === "bool") { for (let at = 0; at < bytes.length; at++) if (bytes[at] > 1) bytes[at] = 1 }
  return viewAs(dtype as BinaryDType, bytes)
}

/** Throws `UnreadableContent` for an array that is well formed but cannot be held. */
export const checkReadable = (header: Header, { longDouble }: LoadOptions): void => {
  const { dataBytes, dtype, isLongDouble, itemBytes, shape } = header
  if (isLongDouble && longDouble !== "x87" && longDouble !== "quad") {
    unreadable(
      "It holds long doubles, whose layout depends on the machine that wrote them. To round them to doubles, pass " +
        'longDouble: "x87" (x86) or "quad" (ARM Linux).'
    )
  }
  const mostBytes = isText(dtype) ? MOST_TEXT_BYTES : MOST_ARRAY_BYTES
  if (dataBytes > mostBytes) unreadable(`It has ${dataBytes} bytes; the limit for ${dtype} is ${mostBytes}. Split it.`)
  if (itemBytes > LONGEST_STRING) unreadable(`Its strings have ${itemBytes} bytes; the limit is ${LONGEST_STRING}.`)
  const mostStrings = itemBytes === 0 ? MOST_EMPTY_STRINGS : MOST_STRINGS
  if (isText(dtype) && sizeOf(shape) > mostStrings) {
    unreadable(`It has ${sizeOf(shape)} strings; the limit is ${mostStrings}. Split it.`)
  }
}

const inMemory = <A>({ dataBytes }: Header, allocate: () => A): A => {
  try {
    return allocate()
  } catch (error) {
    if (error instanceof RangeError) unreadable(`There is not enough memory for its ${dataBytes} bytes.`)
    throw error
  }
}

/** The elements are read straight into the array's own memory. */
export function* readArray(source: SequentialBytes, options: LoadOptions): Steps<NdArray> {
  const header = yield* readHeader(source)
  checkReadable(header, options)
  const { dataBytes, dtype, isFortranOrder, shape, unit } = header
  const bytes = inMemory(header, () => fresh(new Uint8Array(dataBytes)))
  yield* source.fill(bytes)
  return inMemory(header, () => {
    const data = dataOf(header, bytes, options)
    return isFortranOrder && data.length > 0
      ? new NdArray({ dtype, shape: shape.toReversed(), data, unit }).transpose()
      : new NdArray({ dtype, shape, data, unit })
  })
}

/** The whole input, of `size` bytes, as an npy file. */
export const readNpy = (size: number, options: LoadOptions): Steps<NdArray> =>
  readArray({ size, fill: fillFrom(0) }, options)
