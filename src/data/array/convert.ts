import { refuse } from "../../core/errors/errors.ts"
import {
  allocate,
  type ArrayParts,
  type Cells,
  type DType,
  isBig,
  isComplex,
  isFloat,
  isInteger,
  isMissingAt,
  isText,
  isTime,
  MOST_DIMENSIONS,
  NOT_A_TIME,
  type Scalar,
  scalarAt,
  sizeOf
} from "./dtype.ts"

/** A value, or lists of values of equal length to any depth. `null` and `undefined` are missing elements. */
export type Nested = number | bigint | boolean | string | null | undefined | ArrayLike<Nested>

const LARGEST_FLOAT16 = 65_504

const roundToFloat16 = (value: number): number => {
  if (!Number.isFinite(value) || value === 0) return value
  // Adding a number whose last bit is the half float's rounds to it, ties to even.
  const shift = 2 ** (Math.max(-14, Math.floor(Math.log2(Math.abs(value)))) + 42)
  const rounded = Math.abs(value) + shift - shift
  return Math.sign(value) * (rounded > LARGEST_FLOAT16 ? Infinity : rounded)
}

/** Stores a value. Floats round to their precision; anything else that would change is refused. */
const store = (data: Cells, dtype: DType, at: number, value: NonNullable<Scalar>): void => {
  let fits: boolean
  if (typeof value === "object" || isComplex(dtype)) {
    const [real, imaginary] = typeof value === "object" ? value : [Number(value), 0]
    if ((fits = isComplex(dtype) && typeof value !== "string")) [data[2 * at], data[2 * at + 1]] = [real, imaginary]
  } else if (typeof value === "string") {
    data[at] = isText(dtype) ? value : isBig(dtype) ? 0n : value.charCodeAt(0)
    fits = dtype === "string" ||
      (dtype === "bytes" || dtype === "char" && value.length <= 1) && !/[\u0100-\uffff]/.test(value)
  } else if (isText(dtype) || dtype === "char") fits = false
  else if (isFloat(dtype)) {
    data[at] = dtype === "float16" ? roundToFloat16(Number(value)) : Number(value)
    fits = typeof value === "bigint" && dtype === "float64"
      ? Number.isFinite(data[at]) && BigInt(data[at] as number) === value
      : Number.isFinite(data[at]) || typeof value === "number" && !Number.isFinite(value)
  } else if (isBig(dtype)) {
    const whole = typeof value === "number" && !Number.isInteger(value) ? undefined : BigInt(value)
    data[at] = whole ?? 0n
    fits = data[at] === whole
  } else {
    data[at] = Number(value)
    fits = data[at] === Number(value) && (dtype !== "bool" || Number(value) <= 1)
  }
  if (!fits) {
    refuse(
      `Element ${at} is ${typeof value === "string" ? JSON.stringify(value) : value}, which does not fit ${dtype}.`
    )
  }
}

const build = (dtype: DType, shape: ReadonlyArray<number>, valueAt: (at: number) => Scalar | undefined): ArrayParts => {
  const data = allocate(dtype, shape)
  const holdsNaN = isFloat(dtype) || isComplex(dtype)
  const size = sizeOf(shape)
  let missing: Uint8Array | undefined
  for (let at = 0; at < size; at++) {
    const value = valueAt(at)
    if (value !== null && value !== undefined && (holdsNaN || !Number.isNaN(value))) store(data, dtype, at, value)
    else {
      missing ??= new Uint8Array(size)
      missing[at] = 1
      if (holdsNaN || isTime(dtype)) store(data, dtype, at, holdsNaN ? NaN : NOT_A_TIME)
    }
  }
  return { dtype, shape, data, missing }
}

export const convert = (array: ArrayParts, dtype: DType): ArrayParts => {
  if (array.dtype === dtype) return array
  const isWidening = dtype === "float64" && (isFloat(array.dtype) || isInteger(array.dtype) && !isBig(array.dtype))
  if (isWidening) return { dtype, shape: array.shape, data: numbersOf(array), missing: array.missing }
  return { ...build(dtype, array.shape, (at) => scalarAt(array, at)), unit: isTime(dtype) ? array.unit : undefined }
}

/** The elements as doubles, with NaN for missing ones. 64-bit integers round. */
export const numbersOf = (array: ArrayParts): Float64Array => {
  const { data, dtype, missing } = array
  if (isText(dtype) || isComplex(dtype) || dtype === "char") refuse(`An array of ${dtype} holds no real numbers.`)
  if (dtype === "float64") return data as Float64Array
  if (isBig(dtype)) {
    return Float64Array.from(data as BigInt64Array, (value, at) => isMissingAt(array, at) ? NaN : Number(value))
  }
  const numbers = new Float64Array(data as Float32Array)
  if (missing !== undefined) { for (let at = 0; at < numbers.length; at++) if (missing[at]) numbers[at] = NaN }
  return numbers
}

const bitsOf = (dtype: DType): number => Number(/\d+/.exec(dtype)?.[0])

/** A type that holds the values of both. */
export const commonDtype = (one: DType, other: DType): DType => {
  if (one === other) return one
  if (isText(one) && isText(other)) return "string"
  const both = [one, other]
  if (both.some((dtype) => isText(dtype) || isTime(dtype) || dtype === "char")) {
    refuse(`${one} and ${other} cannot be mixed.`)
  }
  if (both.includes("bool")) return one === "bool" ? other : one
  if (both.some(isComplex)) return "complex128"
  if (both.every(isFloat) || both.every(isInteger) && one[0] === other[0]) {
    return bitsOf(one) > bitsOf(other) ? one : other
  }
  if (both.some(isFloat)) return "float64"
  return `int${Math.min(64, Math.max(...both.map((dtype) => bitsOf(dtype) * (dtype[0] === "u" ? 2 : 1))))}` as DType
}

const isList = (value: Nested): value is Exclude<ArrayLike<Nested>, string> & object =>
  typeof value === "object" && value !== null && typeof value.length === "number"

const dtypeOfValues = (leaves: ReadonlyArray<Nested>): DType => {
  const kinds = new Set(leaves.map((leaf) => leaf === null ? "undefined" : typeof leaf))
  if (kinds.has("string")) return "string"
  return kinds.has("number") ? "float64" : kinds.has("bigint") ? "int64" : kinds.has("boolean") ? "bool" : "float64"
}

/** `int8` for an Int8Array, and so on. */
const dtypeOfView = (view: ArrayBufferView): DType =>
  Object.prototype.toString.call(view).replace(/^\[object (Big)?|(Clamped)?Array\]$/g, "").toLowerCase() as DType

export const partsOf = (values: Nested, dtype: DType | undefined): ArrayParts => {
  if (ArrayBuffer.isView(values) && isList(values)) {
    const own = dtypeOfView(values)
    const data = allocate(own as "float64", [values.length])
    data.set(values as ArrayLike<number>)
    return convert({ dtype: own, shape: [values.length], data }, dtype ?? own)
  }
  const shape: Array<number> = []
  for (let level = values; isList(level); level = level[0]) {
    if (shape.push(level.length) > MOST_DIMENSIONS) refuse(`An array may have ${MOST_DIMENSIONS} dimensions.`)
  }
  const leaves: Array<Scalar | undefined> = []
  const collect = (level: Nested, depth: number): void => {
    if (isList(level) ? level.length !== shape[depth] : depth < shape.length) {
      refuse(`The lists are of unequal length or depth: the first have the shape [${shape}].`)
    }
    if (isList(level)) { for (let at = 0; at < level.length; at++) collect(level[at], depth + 1) }
    else if (typeof level === "object" && level !== null) {
      refuse("An array holds numbers, bigints, booleans or text, not objects.")
    } else leaves.push(level as Scalar)
  }
  collect(values, 0)
  return build(dtype ?? dtypeOfValues(leaves), shape, (at) => leaves[at])
}

/** An array of one value, or of missing elements for `null`. */
export const filled = (shape: ReadonlyArray<number>, value: Scalar, dtype: DType | undefined): ArrayParts =>
  build(dtype ?? (Array.isArray(value) ? "complex128" : dtypeOfValues([value])), shape, () => value)
