import type { Either } from "effect/Either"
import { type BatchExportOptions, parameterNamesOf } from "../../core/batchColumns.ts"
import { messageOf, refuse } from "../../core/errors/errors.ts"
import { sizeOf, stridesOf } from "./dtype.ts"
import { NdArray } from "./NdArray.ts"

/** An array of a batch. Its first dimension is `run`; the others are `<name>_1`, `<name>_2` and so on. */
export interface BatchArray {
  readonly name: string
  readonly dimensions: ReadonlyArray<string>
  readonly array: NdArray
}

const DEEPEST_RESULT = 32
const MOST_CELLS = 2 ** 27

type Leaf = number | bigint | boolean | string | Date
/** `indices` starts with the run, and is reused from call to call. */
type Visit = (field: string, indices: ReadonlyArray<number>, leaf: Leaf) => void

const walk = (value: unknown, field: string, indices: Array<number>, depth: number, visit: Visit): void => {
  if (value === null || value === undefined) return
  if (typeof value !== "object" || value instanceof Date) {
    const isLeaf = typeof value !== "function" && typeof value !== "symbol"
    return visit(field || "value", indices, isLeaf ? value as Leaf : String(value))
  }
  if (depth === DEEPEST_RESULT) refuse(`A result is nested more than ${DEEPEST_RESULT} deep, at ${field || "value"}.`)
  if (value instanceof NdArray) return walk(value.toList(), field, indices, depth + 1, visit)
  if (Symbol.iterator in value) {
    const axis = indices.push(0) - 1
    for (const item of value as Iterable<unknown>) {
      walk(item, field, indices, depth + 1, visit)
      indices[axis]++
    }
    indices.pop()
  } else {
    for (const [key, item] of Object.entries(value)) {
      walk(item, field ? `${field}.${key}` : key, indices, depth + 1, visit)
    }
  }
}

const arrayOf = (cells: Array<Leaf | undefined>, shape: ReadonlyArray<number>): NdArray => {
  const present = cells.filter((cell) => cell !== undefined)
  if (present.every((cell) => cell instanceof Date)) {
    const times = NdArray.from(Array.from(cells, (cell) => cell?.valueOf()), { dtype: "datetime64", shape })
    return new NdArray({ ...times, unit: "ms" })
  }
  if (present.some((cell) => typeof cell === "string" || cell instanceof Date)) {
    const text = Array.from(cells, (cell) => cell instanceof Date ? cell.toJSON() : cell?.toString())
    return NdArray.from(text, { dtype: "string", shape })
  }
  return NdArray.from(cells as Array<number>, { shape })
}

const resultArrays = (results: ReadonlyArray<Either<unknown, unknown>>): Array<readonly [string, NdArray]> => {
  const walkAll = (visit: Visit): void =>
    results.forEach((result, run) => result._tag === "Right" && walk(result.right, "", [run], 0, visit))
  const shapes = new Map<string, Array<number>>()
  walkAll((field, indices) => {
    if (!shapes.has(field)) shapes.set(field, indices.map((_, axis) => axis === 0 ? results.length : 0))
    const shape = shapes.get(field)!
    if (shape.length !== indices.length) {
      refuse(`The lists of ${field} in run ${indices[0]} differ in depth from those before. Save the batch as CSV.`)
    }
    for (let axis = 1; axis < shape.length; axis++) shape[axis] = Math.max(shape[axis], indices[axis] + 1)
  })
  const fields = new Map([...shapes].map(([field, shape]) => {
    if (sizeOf(shape) > MOST_CELLS) refuse(`${field} has shape [${shape}], more than ${MOST_CELLS} values.`)
    return [field, { shape, strides: stridesOf(shape), cells: Array<Leaf | undefined>(sizeOf(shape)) }]
  }))
  walkAll((field, indices, leaf) => {
    const { cells, strides } = fields.get(field)!
    const at = indices.reduce((sum, index, axis) => sum + index * strides[axis], 0)
    if (cells[at] !== undefined) refuse(`The result of run ${indices[0]} has two values for ${field}.`)
    cells[at] = leaf
  })
  return [...fields].map(([field, { cells, shape }]) => [field, arrayOf(cells, shape)])
}

/**
 * A batch as arrays, named like its CSV columns: `run` (int32), each parameter (float64), `value` or each field of the
 * results (float64, int64, bool, string or datetime64 in ms), and `error` (string, empty for a run that succeeded).
 * Failed runs and the ends of shorter lists are missing. Throws `InvalidInput` or `LengthMismatch`.
 */
export const batchArrays = (
  xs: ReadonlyArray<ArrayLike<number>>,
  results: ReadonlyArray<Either<unknown, unknown>>,
  options: BatchExportOptions = {}
): Array<BatchArray> => {
  const names = parameterNamesOf(xs, results, options)
  const taken = new Set(["run", "error", ...names])
  const errors = results.map((result) => result._tag === "Left" ? messageOf(result.left) || "failed" : "")
  const arrays: Array<readonly [string, NdArray]> = [
    ["run", NdArray.from(Int32Array.from(xs.keys()))],
    ...names.map((name, column) => [name, NdArray.from(Float64Array.from(xs, (x) => x[column]))] as const),
    ...resultArrays(results).map(([field, array]) => [taken.has(field) ? `value.${field}` : field, array] as const),
    ["error", NdArray.from(errors, { dtype: "string" })]
  ]
  if (new Set(arrays.map(([name]) => name)).size < arrays.length) {
    refuse(`The names must differ from each other and from "run" and "error": ${names}`)
  }
  return arrays.map(([name, array]) => ({
    name,
    dimensions: array.shape.map((_, axis) => axis === 0 ? "run" : `${name}_${axis}`),
    array
  }))
}
