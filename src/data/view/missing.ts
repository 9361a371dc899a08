import { refuse } from "../../core/errors/errors.ts"
import { type Cells, type DType, isBig, isComplex, isText, isTime, NOT_A_TIME, scalarAt } from "../array/dtype.ts"
import { NdArray } from "../array/NdArray.ts"
import { arrayOf, type ViewValues } from "./values.ts"

/** One value that stands for a missing one. */
export type MissingMarker = number | bigint | boolean | string | null | undefined

/** Values that mean "missing": one, an array, or a list of either, such as a variable's attributes. */
export type MissingValues = MissingMarker | NdArray | Iterable<MissingMarker | NdArray>

const markersOf = (miss: MissingValues): Array<NonNullable<MissingMarker>> => {
  if (miss === null || miss === undefined) return []
  if (typeof miss !== "object") return [miss]
  if (!(miss instanceof NdArray)) return Array.from(miss).flatMap(markersOf)
  return Array.from({ length: miss.size }, (_, at) => scalarAt(miss, at)).flatMap(markersOf)
}

/** The cell that holds a marker in an array of this type, if any can. */
const cellOf = (marker: NonNullable<MissingMarker>, dtype: DType): unknown => {
  if (isText(dtype)) return marker
  if (dtype === "char" && typeof marker === "string") return marker.length > 1 ? undefined : marker.charCodeAt(0) || 0
  const number = Number(marker)
  if (typeof marker === "string" && marker.trim() === "") return undefined
  if (typeof marker === "string" && Number.isNaN(number) && !/^\s*na[nt]\s*$/i.test(marker)) {
    refuse(`The missing value ${JSON.stringify(marker)} is no number, but the array holds ${dtype}.`)
  }
  if (isBig(dtype)) return typeof marker === "bigint" ? marker : Number.isInteger(number) ? BigInt(number) : undefined
  if (dtype === "float16") return Math.abs(number) < 65_520 ? NdArray.from(number, { dtype }).data[0] : number
  // 1e20 is not the float32 that a file stores for it.
  const isSingle = dtype === "float32" || dtype === "complex64"
  return isSingle && Number.isFinite(Math.fround(number)) ? Math.fround(number) : number
}

/**
 * Marks the elements that equal a value of `miss` as missing: NaN in floats, NaT in dates, and an entry in `missing`
 * for every type. Values are compared in the precision of `x`, which keeps its type.
 */
export const setMiss = (miss: MissingValues, x: ViewValues): NdArray => {
  const array = arrayOf(x)
  const { data, dtype, shape, size, unit } = array
  const markers = new Set(markersOf(miss).map((marker) => cellOf(marker, dtype)))
  if (markers.size === 0) return array
  const isMarked = isComplex(dtype)
    ? (at: number): boolean => markers.has(data[2 * at]) && data[2 * at + 1] === 0
    : (at: number): boolean => markers.has(data[at])
  let missing: Uint8Array | undefined
  for (let at = 0; at < size; at++) {
    if (!isMarked(at)) continue
    missing ??= array.missing?.slice() ?? new Uint8Array(size)
    missing[at] = 1
  }
  if (missing === undefined) return array
  if (!isTime(dtype)) return new NdArray({ dtype, shape, data, missing, unit })
  const times = data.slice()
  const cells: Cells = times
  for (let at = 0; at < size; at++) if (missing[at]) cells[at] = NOT_A_TIME
  return new NdArray({ dtype, shape, data: times, missing, unit })
}
