import { InvalidInput, refuse } from "../../core/errors/errors.ts"
import { bytesOf, IS_LITTLE_ENDIAN } from "../array/bytes.ts"
import type { Nested } from "../array/convert.ts"
import { type Cells, isComplex, isFloat, isMissingAt, isText, isTime, NOT_A_TIME, widthOf } from "../array/dtype.ts"
import { NdArray } from "../array/NdArray.ts"
import { MOST_ARRAY_BYTES, MOST_STRINGS, MOST_TEXT_BYTES } from "./decode.ts"
import { toHalf } from "./floats.ts"
import { formatHeader, TIME_UNIT, typeCodes } from "./header.ts"
import type { Steps } from "./steps.ts"

/** An `NdArray`, or what `NdArray.from` takes: a typed array, nested lists or one value. */
export type ArrayInput = NdArray | NonNullable<Nested>

/** Arrays by name, or a list of arrays, which are named `arr_0`, `arr_1` and so on. */
export type NamedArrays =
  | Readonly<Record<string, ArrayInput>>
  | ReadonlyMap<string, ArrayInput>
  | ReadonlyArray<ArrayInput>

/** The parts of an npy file. `data` may be the array's own memory. */
export type Encoded = readonly [header: Uint8Array, data: Uint8Array]

const ORDER = IS_LITTLE_ENDIAN ? "<" : ">"
const LONGEST_NAME = 1024

const encodeText = (strings: ReadonlyArray<string>, isUnicode: boolean): [string, ArrayBufferView] => {
  let width = 1
  for (const [index, text] of strings.entries()) {
    if (typeof text !== "string") refuse(`Element ${index} is no string.`)
    if (text.endsWith("\0")) refuse(`Element ${index} ends in a NUL character, which npy takes for padding.`)
    if (!isUnicode && /[\u0100-\uffff]/.test(text)) refuse(`Element ${index} is no byte string. Use the dtype string.`)
    if (text.length > width) width = Math.max(width, [...text].length)
  }
  if (strings.length > MOST_STRINGS || strings.length * width * (isUnicode ? 4 : 1) > MOST_TEXT_BYTES) {
    refuse(`${strings.length} strings, padded to ${width} characters, pass ${MOST_STRINGS} strings or 1 GiB. Split it.`)
  }
  const codes = new (isUnicode ? Uint32Array : Uint8Array)(strings.length * width)
  strings.forEach((text, index) => {
    let at = index * width
    for (const character of text) codes[at++] = character.codePointAt(0)!
  })
  return [isUnicode ? `${ORDER}U${width}` : `|S${width}`, codes]
}

/** The data with NaN or NaT for missing elements. The other types have no such value. */
const markedData = ({ data, dtype, missing }: NdArray): NdArray["data"] => {
  const first = missing?.findIndex((flag) => flag !== 0) ?? -1
  if (first < 0 || isFloat(dtype)) return data
  if (!isTime(dtype) && !isComplex(dtype)) {
    const remedy = isText(dtype) || dtype === "char" ? "Fill it in." : 'Fill it in, or get NaN with astype("float64").'
    refuse(`Element ${first} is missing, and npy has no missing value for ${dtype}. ${remedy}`)
  }
  const marked = data.slice()
  const cells: Cells = marked
  missing!.forEach((flag, at) => flag && (cells[at * widthOf(dtype)] = isTime(dtype) ? NOT_A_TIME : NaN))
  return marked
}

const unitOf = (array: NdArray): string => {
  const { dtype, unit } = array
  if (!isTime(dtype)) return ""
  if (unit !== undefined) return TIME_UNIT.test(unit) ? `[${unit}]` : refuse(`"${unit}" is no time unit of numpy.`)
  return dtype === "datetime64" && (array.data as BigInt64Array).some((_, at) => !isMissingAt(array, at))
    ? refuse('Dates need a unit, as in new NdArray({ ...dates, unit: "D" }).')
    : ""
}

const elementsOf = (array: NdArray): [descr: string, data: ArrayBufferView] => {
  const { dtype } = array
  const data = markedData(array)
  if (isText(dtype)) return encodeText(data as Array<string>, dtype === "string")
  if (dtype === "char") return ["|S1", data as Uint8Array]
  const code = typeCodes[dtype]
  const descr = `${code.endsWith("1") ? "|" : ORDER}${code}${unitOf(array)}`
  if (dtype !== "float16") return [descr, data as Uint8Array]
  return [descr, new Uint16Array(data.length).map((_, at) => toHalf(data[at] as number))]
}

const arrayOf = (input: ArrayInput): NdArray => {
  if (input instanceof NdArray) return input
  if (input === undefined || input === null) refuse(`It is ${input}.`)
  // The commonest large input is spared the copy that `from` makes.
  return input instanceof Float64Array
    ? new NdArray({ dtype: "float64", shape: [input.length], data: input })
    : NdArray.from(input)
}

/** Throws `InvalidInput`. */
export const encode = (input: ArrayInput, what = "The array"): Encoded => {
  try {
    const array = arrayOf(input)
    const [descr, data] = elementsOf(array)
    if (data.byteLength > MOST_ARRAY_BYTES) refuse(`It has more than ${MOST_ARRAY_BYTES} bytes. Split it.`)
    return [formatHeader(descr, array.shape), bytesOf(data)]
  } catch (error) {
    if (error instanceof InvalidInput) refuse(`${what} cannot be saved. ${error.message}`)
    throw error
  }
}

const entriesOf = (arrays: NamedArrays): Iterable<readonly [string, ArrayInput]> => {
  if (arrays instanceof Map) return arrays
  const isList = Array.isArray(arrays)
  if (
    typeof arrays !== "object" || arrays === null || arrays instanceof NdArray || ArrayBuffer.isView(arrays) ||
    isList && arrays.length > 0 && arrays.every((item) => typeof item !== "object")
  ) refuse("Give arrays by name, as { x }, or in a list, as [x], also if there is only one.")
  return isList ? Array.from(arrays, (array, index) => [`arr_${index}`, array] as const) : Object.entries(arrays)
}

/** Throws `InvalidInput`. */
export const encodeAll = (arrays: NamedArrays): Map<string, Encoded> =>
  new Map(Array.from(entriesOf(arrays), ([name, array]) => {
    // Such names would be cut short, changed, or unpacked outside the folder by an unzip program.
    if (typeof name !== "string" || name.length > LONGEST_NAME || /^$|^\/|(^|\/)\.\.\/|[\0\\\p{Cs}]/u.test(name)) {
      refuse(
        `${JSON.stringify(name)} cannot name an array. A name has 1 to ${LONGEST_NAME} characters, and no NUL, ` +
          'backslash, "../" or leading "/".'
      )
    }
    return [name, encode(array, `The array "${name}"`)]
  }))

export function* writeNpy([header, data]: Encoded): Steps<void> {
  yield { action: "write", position: 0, bytes: header }
  yield { action: "write", position: header.length, bytes: data }
}
