// A filtered chunk that gets more records is packed anew, and the old one has to stay whole until the new one is in the
// index. Written one after the other, they would leave a dead chunk behind at each append. So the old ones, which are
// last in the file, are first moved out of the way, and the new ones take their room.
import { sizeOf } from "../../../array/dtype.ts"
import type { Growth } from "../../codec.ts"
import type { Chunk, Place } from "../read/chunkIndex.ts"
import type { Reading } from "../read/Hdf5File.ts"
import type { ChunkTree } from "./ChunkTree.ts"
import type { Editor } from "./Editor.ts"
import type { VariableWriter } from "./VariableWriter.ts"

// Guesses of the room that an append takes. What is too much is given back, and too little leaves a hole.
/** For each variable: a few nodes of its index, and a collection of strings. */
const ROOM_PER_VARIABLE = 1 << 15
/** For each chunk: its entry in a node that is half full, and what filters add. */
const ROOM_PER_CHUNK = 512
/** Strings are in collections that may be half empty, and a character may take three bytes. */
const ROOM_PER_CHARACTER = 6
/** For each byte of the cells that refer to strings. */
const STRING_FACTOR = 8
/** Fill values pack to a small part of their size. */
const FILL_SHRINKAGE = 128

/** A chunk that the append will replace. */
interface Mover {
  readonly tree: ChunkTree
  readonly place: Place
  readonly chunk: Chunk
}

/** Adds a variable's chunks to `movers`, and gives the room that its growth may take. */
function* survey(writer: VariableWriter, { added, shape }: Growth, movers: Array<Mover>): Reading<number> {
  const { dataset: { type }, pieces } = writer
  if (pieces?.store.tree === undefined) return 0
  const { filters, movesPieces, store, store: { tree } } = pieces
  const factor = type.text === "heap" ? STRING_FACTOR : 1
  const texts = added?.values.dtype === "string" ? added.values.data as Array<string> : []
  let room = texts.reduce((bytes, { length }) => bytes + ROOM_PER_CHARACTER * length, ROOM_PER_VARIABLE)
  for (const { counts, place } of writer.blocksAdded(shape)) {
    const [chunk, size] = [yield* store.find(place), store.sizeAt(place)]
    if (chunk !== undefined && movesPieces) movers.push({ tree: tree!, place, chunk })
    const packed = 2 * ((chunk?.size ?? size / FILL_SHRINKAGE) + sizeOf(counts) * type.size)
    if (chunk === undefined || movesPieces) room += ROOM_PER_CHUNK + factor * (filters.length > 0 ? packed : size)
  }
  return Math.ceil(room)
}

/** The chunks that fill the end of the file, in order. */
const takeLast = (movers: ReadonlyArray<Mover>, end: number): Array<Mover> => {
  const byEnd = new Map(movers.map((mover) => [mover.chunk.address + mover.chunk.size, mover]))
  const last: Array<Mover> = []
  for (
    let mover = byEnd.get(end);
    mover !== undefined && mover.chunk.size > 0;
    mover = byEnd.get(mover.chunk.address)
  ) {
    last.push(mover)
  }
  return last.reverse()
}

function* clearEnd(editor: Editor, growth: ReadonlyArray<Growth>): Reading<void> {
  const { space } = editor.workshop
  let mayMove = false
  for (const { path } of growth) mayMove ||= (yield* editor.writerOf(path)).pieces?.movesPieces === true
  if (!mayMove) return
  const movers: Array<Mover> = []
  let room = 0
  for (const one of growth) room += yield* survey(yield* editor.writerOf(one.path), one, movers)
  const last = takeLast(movers, space.end)
  if (last.length === 0) return

  const start = last[0].chunk.address
  const end = space.extend(room) + room
  for (const { chunk, place, tree } of last) {
    yield* tree.set(place, { ...chunk, address: yield* space.add(yield* space.read(chunk.address, chunk.size)) })
  }
  yield* editor.save()
  space.release({ address: start, size: end - start })
}

/** Makes the variables of a live file longer. */
export function* extend(editor: Editor, growth: ReadonlyArray<Growth>): Reading<void> {
  yield* clearEnd(editor, growth)
  for (const { added, path, shape } of growth) {
    if (added !== undefined) yield* editor.write(path, added.slab, added.values)
    yield* (yield* editor.writerOf(path)).grow(shape)
  }
  yield* editor.finish()
}
