import { bytesFor, type Cursor, damaged, NONE } from "./Cursor.ts"
import type { Hdf5File, Reading } from "./Hdf5File.ts"

/** A node of a version 1 B-tree. Each child comes after its key. */
export interface OldNode {
  readonly level: number
  readonly entries: ReadonlyArray<{ readonly key: Cursor; readonly child: number }>
}

/** `above` is the level of the node's parent, which keeps a damaged tree from going round in circles. */
export function* readOldNode(file: Hdf5File, address: number, keySize: number, above?: number): Reading<OldNode> {
  const head = (yield* file.cursor(address, 8)).expect("TREE").skip(1)
  const [level, count] = [head.uint(1), head.uint(2)]
  if (above !== undefined && level !== above - 1) damaged("the levels of an index are out of order")
  const body = yield* file.cursor(address + 8 + 2 * file.widths.address, count * (keySize + file.widths.address))
  return { level, entries: Array.from({ length: count }, () => ({ key: body.part(keySize), child: body.address() })) }
}

/** Refuses to visit an address twice. */
export const visitor = (): (address: number) => number => {
  const seen = new Set<number>()
  return (address) => seen.size < seen.add(address).size ? address : damaged("it refers to one block twice")
}

const NODE_OVERHEAD = 10
const MOST_DEPTH = 32

/** All records of a version 2 B-tree, in order. */
export function* readRecords(file: Hdf5File, address: number): Reading<Array<Cursor>> {
  const records: Array<Cursor> = []
  if (address === NONE) return records
  const head = (yield* file.checked(address, 18 + file.widths.address + file.widths.length, "BTHD")).skip(2)
  const [nodeSize, recordSize, depth] = [head.uint(4), head.uint(2), head.uint(2)]
  if (recordSize === 0 || depth > MOST_DEPTH) damaged("an index makes no sense")

  // The fields that count records are as wide as the fullest tree of that depth needs.
  let most = Math.floor((nodeSize - NODE_OVERHEAD) / recordSize)
  const countWidth = bytesFor(most)
  const pointerSizes = [0]
  for (let level = 1; level <= depth; level++) {
    const pointer = file.widths.address + countWidth + (level > 1 ? bytesFor(most) : 0)
    const own = Math.floor((nodeSize - NODE_OVERHEAD - pointer) / (recordSize + pointer))
    pointerSizes.push(pointer)
    most = (own + 1) * most + own
  }

  const once = visitor()
  function* walk(at: number, count: number, level: number): Reading<void> {
    const length = 6 + count * recordSize + (count + 1) * pointerSizes[level]
    const node = (yield* file.checked(once(at), length, level === 0 ? "BTLF" : "BTIN")).skip(2)
    // A copy, so that a record does not keep its page of the file alive.
    const own = file.over(new Uint8Array(node.take(count * recordSize)))
    for (let index = 0; index <= count; index++) {
      if (level > 0) {
        const pointer = node.part(pointerSizes[level])
        yield* walk(pointer.address(), pointer.uint(countWidth), level - 1)
      }
      if (index < count) records.push(own.part(recordSize))
    }
  }
  const root = head.skip(2).address()
  if (root !== NONE) yield* walk(root, head.uint(2), depth)
  return records
}
