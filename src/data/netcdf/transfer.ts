import * as Effect from "effect/Effect"
import { checkedContent } from "../../core/errors/attempt.ts"
import { refuse } from "../../core/errors/errors.ts"
import { sizeOf } from "../array/dtype.ts"
import type { Index } from "../array/indexing.ts"
import type { NetcdfOutput } from "./create.ts"
import type { NetcdfError } from "./errors.ts"
import { dimensionsOf, findVariable } from "./lookup.ts"
import type { NetcdfInput } from "./open.ts"
import { withMarkersOf } from "./packing.ts"
import type { Dimension, Variable } from "./schema.ts"
import { piecesOf, rangesOf } from "./slabs.ts"

/** The shape that values of `shape` take in these dimensions, in the same order. */
const shapeIn = (shape: ReadonlyArray<number>, dimensions: ReadonlyArray<Dimension>): ReadonlyArray<number> => {
  const fits = ({ size, unlimited }: Dimension, axis: number): boolean => unlimited || size === shape[axis]
  if (shape.length === dimensions.length && dimensions.every(fits)) return shape
  const sizes = dimensions.map(({ size }) => size)
  const open = dimensions.findIndex(({ unlimited }) => unlimited)
  // Records stay records: a changed dimension must not spill into more of them.
  const target = open === 0 && shape.length > 0 ? sizes.with(0, shape[0]) : sizes
  // Dimensions may be dropped, split or joined. The same number of other lengths would be a transposition.
  const [from, to] = [shape, target].map((lengths) => lengths.filter((length) => length !== 1))
  const keepsOrder = from.length !== to.length || String(from) === String(to)
  return sizeOf(target) === sizeOf(shape) && keepsOrder ? target : refuse(
    `Its shape [${shape}] does not fit [${target}] of the output. Leave it out with removeVar and write it yourself.`
  )
}

/** Copies a variable in bounded pieces. Values are unpacked and packed again unless `keepsStored` holds. */
export const transfer: (
  input: NetcdfInput,
  from: string,
  output: NetcdfOutput,
  to: string,
  keepsStored: (source: Variable, target: Variable) => boolean
) => Effect.Effect<void, NetcdfError> = Effect.fnUntraced(function*(input, from, output, to, keepsStored) {
  const { shape, source, target } = yield* checkedContent(() => {
    const [source, target] = [findVariable(input, from, input.file), findVariable(output, to, output.file)]
    return { source, target, shape: shapeIn(source.shape, dimensionsOf(output, to, target)) }
  }, `${from} in ${input.file}`)
  if (source.members !== undefined && target.members === undefined) {
    yield* Effect.logWarning(
      `${from} in ${input.file} is an enum. It is copied as ${target.dtype}, with attributes that name its members.`
    )
  }
  const raw = keepsStored(source, target)
  // Pieces are cut along the leading axes that the two shapes share. They follow the input's chunks, so that none is
  // unpacked twice: the output gathers its own in any order.
  let shared = 0
  while (shared < shape.length && shape[shared] === source.shape[shared]) shared++
  const chunks = source.shape.map((length, axis) =>
    axis < shared ? (source.storage.chunks ?? target.storage.chunks)?.[axis] ?? 1 : length
  )
  for (const slab of piecesOf(source.shape, chunks)) {
    const select: Array<Index> = rangesOf(slab.slice(0, shared))
    const values = yield* input.read(from, { select, raw })
    const shaped = values.reshape(shape.map((length, axis) => axis < shared ? slab[axis].count : length))
    yield* output.write(to, raw ? withMarkersOf(shaped, source, target) : shaped, { select, raw })
  }
})
