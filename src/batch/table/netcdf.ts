import type { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import type { Either } from "effect/Either"
import { checked } from "../../core/errors/attempt.ts"
import type { NdArray } from "../../data/array/NdArray.ts"
import { stringsToChars } from "../../data/netcdf/chars.ts"
import { defaultFillValues } from "../../data/netcdf/codec.ts"
import { createNetcdf, type CreateOptions } from "../../data/netcdf/create.ts"
import { type AttributeValues, hasType } from "../../data/netcdf/Draft.ts"
import type { NetcdfError } from "../../data/netcdf/errors.ts"
import type { NetcdfFormat, NetcdfType } from "../../data/netcdf/schema.ts"
import type { BatchRow } from "../rows.ts"
import { toArrays } from "./arrays.ts"
import { type BatchExportOptions, makeRunTable } from "./RunTable.ts"

/** Leaves room for suffixes, at four bytes a character. */
const LONGEST_NAME = 56

const legalName = (name: string): string =>
  Array.from(name).slice(0, LONGEST_NAME).join("").replace(/[\p{Cc}/]| $/gu, "_").replace(/^(?![\w\P{ASCII}])/u, "_")

/** An array in a type that the format has, and the attributes that it then needs. */
const storable = (array: NdArray, format: NetcdfFormat): readonly [NdArray, AttributeValues] => {
  if (array.dtype === "string") {
    if (hasType(format, "string")) return [array, {}]
    const chars = stringsToChars(array, undefined)
    return [chars.shape.at(-1) === 0 ? stringsToChars(array, 1) : chars, {}]
  }
  if (array.dtype === "bool") return [array.astype("int8"), { _FillValue: defaultFillValues.int8 }]
  if (array.dtype === "int32") return [array, {}]
  if (array.dtype === "int64" && hasType(format, "int64")) return [array, { _FillValue: defaultFillValues.int64 }]
  const units = array.dtype === "datetime64" ? "milliseconds since 1970-01-01 00:00:00" : undefined
  return [array.astype("float64"), { _FillValue: NaN, units }]
}

/**
 * Saves a batch along the dimension `run`: a variable for each parameter, `value` or one for each field of the results,
 * and `error`. The results of failed runs are missing.
 */
export const writeBatchNetcdf: (
  file: string,
  xs: ReadonlyArray<BatchRow>,
  results: ReadonlyArray<Either<unknown, unknown>>,
  options?: BatchExportOptions & CreateOptions
) => Effect.Effect<void, NetcdfError, FileSystem> = Effect.fnUntraced(function*(file, xs, results, options = {}) {
  const arrays = yield* checked(() => toArrays(makeRunTable(xs, results, options)))
  const output = yield* createNetcdf(file, options)
  yield* output.defineDimension("run", xs.length || "unlimited")
  const taken = new Set(arrays.keys())
  const values = new Map<string, NdArray>()
  for (const [given, array] of arrays) {
    let name = legalName(given)
    for (let count = 2; name !== given && taken.has(name); count++) name = `${legalName(given)}.${count}`
    taken.add(name)
    const [stored, attributes] = yield* checked(() => storable(array, output.format), `${given} in ${file}`)
    const dimensions = stored.shape.map((_, axis) => axis === 0 ? "run" : `${name}_${axis}`)
    for (let axis = 1; axis < dimensions.length; axis++) {
      yield* output.defineDimension(dimensions[axis], stored.shape[axis])
    }
    yield* output.defineVariable(name, {
      dtype: stored.dtype as NetcdfType,
      dimensions,
      attributes: { ...attributes, long_name: name === given ? undefined : given }
    })
    values.set(name, stored)
  }
  for (const [name, stored] of values) yield* output.write(name, stored)
  yield* output.commit
}, Effect.scoped)
