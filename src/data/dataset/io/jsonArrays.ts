import { refuse } from "../../../core/errors/errors.ts"
import { formatJson, type Json } from "../../../text/json.ts"
import type { Nested } from "../../array/convert.ts"
import { type DType, isComplex, isFloat, isInteger, isTime, scalarAt, sizeOf } from "../../array/dtype.ts"
import { NdArray } from "../../array/NdArray.ts"

/** Refuses the types that ds-format lacks. */
export const checkDsType = (dtype: DType): void => {
  if (isComplex(dtype) || isTime(dtype)) refuse(`Only the variables of npz files can be ${dtype}.`)
}

/** One element. Integers become bigints, which are written without a point. */
export const jsonAt = (array: NdArray, at: number): Json => {
  const cell = scalarAt(array, at) as Json
  return typeof cell === "number" && isInteger(array.dtype) ? BigInt(cell) : cell
}

/** Nested lists, piece by piece. */
export const emitArray = (array: NdArray, emit: (text: string) => void): void => {
  let at = 0
  const level = (axis: number): void => {
    if (axis === array.shape.length) return emit(formatJson(jsonAt(array, at++)))
    emit("[")
    for (let index = 0; index < array.shape[axis]; index++) {
      if (index > 0) emit(", ")
      level(axis + 1)
    }
    emit("]")
  }
  level(0)
}

/** The lengths of the first list at each depth. */
export const shapeOfJson = (value: Json): Array<number> => {
  const shape: Array<number> = []
  for (let level = value; Array.isArray(level); level = level[0]) shape.push(level.length)
  return shape
}

const inferredType = (leaves: ReadonlyArray<Json>): DType => {
  const kinds = new Set(leaves.map((leaf) => typeof leaf))
  if (kinds.has("string")) return "string"
  if (!kinds.has("bigint")) return kinds.has("boolean") && !kinds.has("number") ? "bool" : "float64"
  const allFit = (least: bigint): boolean =>
    leaves.every((leaf) =>
      typeof leaf === "bigint" ? leaf >= least && leaf < least + 2n ** 64n : leaf === null ||
        Number.isSafeInteger(leaf) && Number(leaf) >= least
    )
  return allFit(-(2n ** 63n)) ? "int64" : allFit(0n) ? "uint64" : "float64"
}

/** The array in nested lists, or in a flat one. Throws `InvalidInput`. */
export const arrayOfJson = (value: Json, declared: DType | undefined, shape: ReadonlyArray<number>): NdArray => {
  // ds-format reads a variable of length 0 from a .ds file as one without data.
  if (value === null && sizeOf(shape) === 0) return arrayOfJson([], declared, shape)
  const found = shapeOfJson(value)
  const isFlat = found.length <= 1 && sizeOf(found) === sizeOf(shape)
  if (!isFlat && `${found}` !== `${shape.slice(0, shape.indexOf(0) + 1 || undefined)}`) {
    refuse(`Its lists have the shape [${found}], but its .size is [${shape}].`)
  }
  const leaves: Array<Json> = []
  const collect = (level: Json, depth: number): void => {
    if (level instanceof Map) refuse("It holds an object, where a variable has values or lists of them.")
    if (Array.isArray(level) ? level.length !== found[depth] : depth < found.length) {
      refuse(`Its lists are of unequal length or depth: the first have the shape [${found}].`)
    }
    if (Array.isArray(level)) { for (const item of level) collect(item, depth + 1) }
    else leaves.push(level)
  }
  collect(value, 0)
  const dtype = declared ?? inferredType(leaves)
  const cells = isFloat(dtype) ? leaves.map((leaf) => typeof leaf === "bigint" ? Number(leaf) : leaf) : leaves
  return NdArray.from(cells as Nested, { dtype, shape })
}
