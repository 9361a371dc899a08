import { isFloat, isMissingAt, scalarAt, stridesOf } from "../array/dtype.ts"
import type { NdArray } from "../array/NdArray.ts"
import type { Variable } from "../dataset/Dataset.ts"
import { type CfDatum, numbersIn, plainIn, show, STORAGE } from "./attributes.ts"
import { plainOrder } from "./comparisons.ts"
import type { Part } from "./Part.ts"
import { boundsOf } from "./units.ts"

/** Options of `equals` and `differences`. Numbers are equal if `|a - b| <= atol + rtol * |b|`. */
export interface EqualsOptions {
  /** By default the attribute `_atol` of either variable, or else 2^-52. */
  readonly atol?: number | undefined
  /** By default the attribute `_rtol` of either variable, or else 2^-52. */
  readonly rtol?: number | undefined
  /** `false` lets `_atol` and `_rtol` win over these options. */
  readonly override?: boolean | undefined
  /** Attributes that may differ. */
  readonly ignore?: ReadonlyArray<string> | undefined
}

export const TOLERANCES = ["_atol", "_rtol"]

type Same = (one: unknown, other: unknown) => boolean

export const tolerancesOf = (one: Part, other: Part, options: EqualsOptions): EqualsOptions => {
  const tolerance = (name: "atol" | "rtol"): number => {
    const [own] = numbersIn(one.attributes, `_${name}`) ?? numbersIn(other.attributes, `_${name}`) ?? []
    return (options.override === false ? own ?? options[name] : options[name] ?? own) ?? Number.EPSILON
  }
  return { atol: tolerance("atol"), rtol: tolerance("rtol"), ignore: options.ignore }
}

const sameWithin = ({ atol = 0, rtol = 0 }: EqualsOptions): Same => (one, other) => {
  if (one === other || Object.is(one, other)) return true
  if (typeof one === "number" && typeof other === "number") {
    return Number.isFinite(other) && Math.abs(one - other) <= atol + rtol * Math.abs(other)
  }
  if (Array.isArray(one) && Array.isArray(other)) return String(one) === String(other)
  return [one, other].every((value) => typeof value === "number" || typeof value === "bigint") &&
    plainOrder(one as number, other as number) === 0
}

export const valueDifferences = (one: NdArray, other: NdArray, options: EqualsOptions): Array<string> => {
  if (String(one.shape) !== String(other.shape)) return [`shape: ${show(one.shape)} against ${show(other.shape)}`]
  if (one === other) return []
  const [same, size] = [sameWithin(options), one.size]
  const reader = (array: NdArray): (at: number) => unknown =>
    isFloat(array.dtype) ? (at) => array.data[at] : (at) => isMissingAt(array, at) ? NaN : scalarAt(array, at)
  const [mine, theirs] = [reader(one), reader(other)]
  let [count, first] = [0, 0]
  for (let at = 0; at < size; at++) if (!same(mine(at), theirs(at)) && count++ === 0) first = at
  if (count === 0) return []
  const index = stridesOf(one.shape).map((stride, axis) => Math.floor(first / stride) % one.shape[axis])
  return [
    `${count} of ${size} values differ, first at ${show(index)}: ${show(mine(first))} against ${show(theirs(first))}`
  ]
}

export const attributeDifferences = (
  one: Part["attributes"],
  other: Part["attributes"],
  options: EqualsOptions
): Array<string> =>
  Object.keys({ ...one, ...other }).filter((name) => !options.ignore?.includes(name)).flatMap((name) => {
    const values = [plainIn(one, name), plainIn(other, name)]
    const [mine, theirs] = values.map((value): Array<CfDatum | undefined> => [value].flat())
    const agrees = mine.length === theirs.length && mine.every((value, at) => sameWithin(options)(value, theirs[at]))
    return agrees
      ? []
      : `${name}: ${values.map((value) => value === undefined ? "none" : show(value)).join(" against ")}`
  })

/** Whether one variable can stand for the other in a file. */
export const isSame = (one: Variable, other: Variable, ignore: ReadonlyArray<string> = []): boolean =>
  one.dtype === other.dtype && String(one.dims) === String(other.dims) &&
  attributeDifferences(one.attributes, other.attributes, { ignore }).length === 0 &&
  valueDifferences(one.data!, other.data!, {}).length === 0

export const under = (label: string, differences: Array<string>): Array<string> =>
  differences.map((difference) => `${label}: ${difference}`)

/** Both parts are loaded. How values are stored, and under which netCDF names, does not count. */
export const partDifferences = (one: Part, other: Part, options: EqualsOptions): Array<string> => {
  const [mine, theirs] = [boundsOf(one), boundsOf(other)]
  const ignore = [...options.ignore ?? [], ...STORAGE, ...TOLERANCES, "coordinates"]
  return [
    ...attributeDifferences(one.attributes, other.attributes, { ...options, ignore }),
    ...valueDifferences(one.data as NdArray, other.data as NdArray, options),
    ...!one.climatology === !other.climatology ? [] : ["only one is climatological"],
    ...mine && theirs
      ? under("bounds", partDifferences(mine, theirs, options))
      : mine || theirs
      ? ["only one has bounds"]
      : []
  ]
}
