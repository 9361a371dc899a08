import { refuse } from "../../core/errors/errors.ts"
import { sizeOf, stridesOf } from "../../data/array/dtype.ts"
import { NdArray } from "../../data/array/NdArray.ts"
import type { Cell, RunTable } from "./RunTable.ts"

const MOST_CELLS = 2 ** 27

/** The cells of one field of the results, in row-major order. Gaps are holes. */
interface Field {
  readonly shape: ReadonlyArray<number>
  readonly strides: ReadonlyArray<number>
  readonly cells: Array<NonNullable<Cell> | undefined>
}

/** For each field, the shape that holds the longest lists of any run. */
const measureFields = (table: RunTable): Map<string, Array<number>> => {
  const shapes = new Map<string, Array<number>>()
  table.visitResults((cell, name, { indices }) => {
    if (cell === null) return
    let shape = shapes.get(name)
    if (shape === undefined) shapes.set(name, shape = indices.map((_, axis) => axis === 0 ? table.xs.length : 0))
    if (shape.length !== indices.length) {
      refuse(`The lists of ${name} in run ${indices[0]} differ in depth from those before. Save the batch as CSV.`)
    }
    for (let axis = 1; axis < shape.length; axis++) shape[axis] = Math.max(shape[axis], indices[axis] + 1)
  })
  return shapes
}

const gatherFields = (table: RunTable): Map<string, Field> => {
  const fields = new Map<string, Field>()
  for (const [name, shape] of measureFields(table)) {
    if (sizeOf(shape) > MOST_CELLS) refuse(`${name} has shape [${shape}], more than ${MOST_CELLS} values.`)
    fields.set(name, { shape, strides: stridesOf(shape), cells: Array(sizeOf(shape)) })
  }
  table.visitResults((cell, name, { indices }) => {
    if (cell === null) return
    const { cells, strides } = fields.get(name)!
    let at = 0
    for (let axis = 0; axis < indices.length; axis++) at += indices[axis] * strides[axis]
    if (cells[at] !== undefined) refuse(`The result of run ${indices[0]} has two values for ${name}.`)
    cells[at] = cell
  })
  return fields
}

const toArray = ({ cells, shape }: Field): NdArray => {
  if (cells.every((cell) => cell instanceof Date)) {
    const times = NdArray.from(Array.from(cells, (cell) => cell?.valueOf()), { dtype: "datetime64", shape })
    return new NdArray({ ...times, unit: "ms" })
  }
  if (cells.some((cell) => typeof cell === "string" || cell instanceof Date)) {
    const text = Array.from(cells, (cell) => cell instanceof Date ? cell.toJSON() : cell?.toString())
    return NdArray.from(text, { dtype: "string", shape })
  }
  return NdArray.from(cells as Array<number>, { shape })
}

/**
 * The table as arrays whose first axis is the run: `run` (int32), each parameter (float64), each field of the results
 * (float64, int64, bool, string or datetime64 in ms), and `error` (string). Failed runs and the ends of shorter lists
 * are missing. Throws `InvalidInput`.
 */
export const toArrays = (table: RunTable): Map<string, NdArray> => {
  const { errors, names, xs } = table
  const fields = gatherFields(table)
  const arrays = [
    NdArray.from(Int32Array.from(xs.keys())),
    ...names.map((_, column) => NdArray.from(Float64Array.from(xs, (x) => x[column]))),
    ...Array.from(fields.values(), toArray),
    NdArray.from(errors, { dtype: "string" })
  ]
  return new Map(table.header(fields.keys()).map((name, column) => [name, arrays[column]]))
}
