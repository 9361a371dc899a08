import { refuse } from "../../../../core/errors/errors.ts"
import { bytesOf } from "../../../array/bytes.ts"
import { type Data, sizeOf } from "../../../array/dtype.ts"
import { NdArray } from "../../../array/NdArray.ts"
import { defaultFillValues, type Slab } from "../../codec.ts"
import type { NetcdfType } from "../../schema.ts"
import { bigints, describe, type Hdf5File, readOver, withCells } from "./cells.ts"
import { checkFileSize } from "./image.ts"

/** HDF5's heap never shrinks, so values pass through it in pieces of about this many cells. */
const PIECE = 2 ** 20
const LARGEST_PIECE = 2 ** 25

type Metadata = ReturnType<Hdf5File["Module"]["get_dataset_metadata"]>

const cellsIn = (slab: Slab): number => sizeOf(slab.map(({ count }) => count))

/** Consecutive parts of a slab. They end where chunks end, so that none is compressed twice. */
function* piecesOf(slab: Slab, chunks: ReadonlyArray<number> | null): Generator<Slab> {
  const axis = slab.findIndex(({ count }) => count > 1)
  if (cellsIn(slab) <= PIECE) return yield slab
  const { count, start, step } = slab[axis]
  const row = cellsIn(slab) / count
  const chunk = chunks?.[axis] ?? 1
  const unit = Math.min(count, Math.ceil(chunk / step)) * row <= LARGEST_PIECE ? chunk : 1
  const span = unit * Math.max(1, Math.floor((unit === chunk ? PIECE : LARGEST_PIECE) * step / row / unit))
  for (let done = 0; done < count;) {
    const from = start + done * step
    const rows = Math.min(count - done, Math.ceil((span - from % span) / step))
    const piece = slab.with(axis, { start: from, count: rows, step })
    if (rows === 1) yield* piecesOf(piece, chunks)
    else yield piece
    done += rows
  }
}

const putCells = ({ id, Module }: Hdf5File, path: string, slab: Slab, data: Data): void => {
  const [counts, starts, steps] = (["count", "start", "step"] as const).map((key) =>
    slab.length === 0 ? null : bigints(slab.map((range) => range[key]))
  )
  withCells(Module, data, (address) => Module.set_dataset_data(id, path, counts, starts, steps, address))
}

const fillBytes = ({ id, Module }: Hdf5File, path: string, dtype: NetcdfType): Uint8Array => {
  const usual = bytesOf(NdArray.from([defaultFillValues[dtype]], { dtype }).data as Uint8Array)
  if (!Module.get_attribute_names(id, path).includes("_FillValue")) return usual
  const { size, total_size, type } = Module.get_attribute_metadata(id, path, "_FillValue")
  if (total_size !== 1 || size !== usual.length || type !== describe(dtype, []).type) return usual
  return readOver(Module, usual, (address) => Module.get_attribute_data(id, path, "_FillValue", address))
}

/** A variable written without filling would have zeros, or anything, in the new cells that the slab leaves out. */
function* fillGaps(
  file: Hdf5File,
  path: string,
  dtype: NetcdfType,
  old: Metadata,
  shape: Array<number>
): Generator<void> {
  const { id, Module } = file
  const fill = fillBytes(file, path, dtype)
  const [ones, last] = [shape.map(() => 1n), bigints(shape.map((length) => length - 1))]
  const found = readOver(Module, fill.map((byte) => ~byte), (to) => {
    Module.get_dataset_data(id, path, ones, last, ones, to)
  })
  if (found.every((byte, at) => byte === fill[at])) return
  for (let axis = 0; axis < shape.length; axis++) {
    const added = shape.map((length, other) => {
      const start = other === axis ? old.shape![axis] : 0
      return { start, count: (other < axis ? old.shape![other] : length) - start, step: 1 }
    })
    if (cellsIn(added) === 0) continue
    for (const piece of piecesOf(added, old.chunks)) {
      const bytes = new Uint8Array(cellsIn(piece) * fill.length).map((_, at) => fill[at % fill.length])
      yield putCells(file, path, piece, bytes)
    }
  }
}

/** Plain HDF5 files may have strings of one length. */
const padded = (texts: ReadonlyArray<string>, path: string, size: number): Uint8Array => {
  const [bytes, encoder] = [new Uint8Array(texts.length * size), new TextEncoder()]
  texts.forEach((text, at) => {
    const { read } = encoder.encodeInto(text, bytes.subarray(at * size, (at + 1) * size))
    if (read < text.length) refuse(`The strings of ${path} hold ${size} bytes, too few for ${JSON.stringify(text)}.`)
  })
  return bytes
}

/** Grows the dataset as far as the slab reaches, and writes it. Pauses after each piece. */
export function* writeSlab(file: Hdf5File, path: string, slab: Slab, values: NdArray): Generator<void> {
  if (values.size === 0) return
  const { data } = values
  const dtype = values.dtype as NetcdfType
  const stored = file.Module.get_dataset_metadata(file.id, path)
  const expected = describe(dtype, [])
  if (stored.type !== expected.type || dtype !== "string" && (stored.size !== expected.size || stored.vlen)) {
    refuse(`${path} does not hold ${dtype}.`)
  }
  const old = stored.shape ?? []
  if (stored.chunks === null) checkFileSize(sizeOf(old) * stored.size)
  const shape = slab.map(({ count, start, step }, axis) => Math.max(old[axis], start + (count - 1) * step + 1))
  if (shape.some((length, axis) => length > old[axis])) {
    file.Module.resize_dataset(file.id, path, bigints(shape))
    const overwritten = sizeOf(
      slab.map(({ count, start, step }, axis) => Math.max(0, Math.min(count, Math.ceil((old[axis] - start) / step))))
    )
    const leavesGaps = values.size - overwritten < sizeOf(shape) - sizeOf(old)
    if (leavesGaps && dtype !== "string") yield* fillGaps(file, path, dtype, stored, shape)
  }
  let done = 0
  for (const piece of piecesOf(slab, stored.chunks)) {
    const [from, to] = [done, done += cellsIn(piece)]
    const cells = ArrayBuffer.isView(data)
      ? data.subarray(from, to)
      : stored.vlen
      ? data.slice(from, to)
      : padded(data.slice(from, to), path, stored.size)
    yield putCells(file, path, piece, cells)
  }
}
