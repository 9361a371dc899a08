// The index of a dataset's chunks that netCDF uses: a version 1 B-tree (section III.A.1 of the HDF5 specification).
// A node is a head, then entries of a key and an address, and a last key that is above all of its chunks.
//
// The file's tree is sound after each of the `changes`, if they are made in order. To that end the root never moves,
// and a node that loses entries is written anew, so that one change of its parent replaces it.
import type { Chunk } from "../read/chunkIndex.ts"
import { Cursor, damaged, NONE, type Widths } from "../read/Cursor.ts"
import type { Reading } from "../read/Hdf5File.ts"
import { putUint, signature } from "./fields.ts"
import type { Change } from "./Patcher.ts"
import type { Space } from "./Space.ts"

/** The signature, and the type of tree that holds chunks. */
const NODE_START = [...signature("TREE"), 1]
const [LEVEL_AT, COUNT_AT, SIBLINGS_AT] = [5, 6, 8]
/** A key has the chunk's size and its skipped filters, and then the index of its first cell along each axis. */
const OFFSETS_AT = 8

/** The first cell of a chunk. */
type Offsets = ReadonlyArray<number>

interface Node {
  address: number
  readonly level: number
  count: number
  left: number
  right: number
  /** The entries and the last key, with room for one entry too many. */
  readonly body: Uint8Array
  /** The node as the file has it, unless it is new. */
  stored: { readonly bytes: Uint8Array; readonly count: number } | undefined
}

/** A node on the way to a chunk, and the last entry in it that is not above the chunk, or -1. */
interface Step {
  readonly node: Node
  readonly at: number
}

/** Finds and sets the chunks of a dataset. Changed nodes stay in memory until `save`. */
export class ChunkTree {
  private readonly nodes = new Map<number, Node>()
  private readonly changed = new Set<Node>()
  private readonly keySize: number
  private readonly entrySize: number
  private readonly headSize: number
  private readonly nodeSize: number

  /** `root` is `NONE` while there is no chunk. A node has room for `capacity` entries. */
  constructor(
    private readonly space: Space,
    private readonly widths: Widths,
    private readonly capacity: number,
    private readonly chunks: ReadonlyArray<number>,
    public root: number
  ) {
    // The bytes of a cell count as one more axis.
    this.keySize = OFFSETS_AT + 8 * (chunks.length + 1)
    this.entrySize = this.keySize + widths.address
    this.headSize = SIBLINGS_AT + 2 * widths.address
    this.nodeSize = this.headSize + capacity * this.entrySize + this.keySize
  }

  /** About how much memory it holds. */
  get bytesHeld(): number {
    return 2 * this.nodes.size * this.nodeSize
  }

  *find(place: ReadonlyArray<number>): Reading<Chunk | undefined> {
    if (this.root === NONE) return undefined
    const offsets = this.offsetsOf(place)
    const { at, node } = (yield* this.descend(offsets)).at(-1)!
    if (at < 0 || this.compare(node, at, offsets) !== 0) return undefined
    const key = this.cursorAt(node, at)
    return { size: key.uint(4), skipped: key.uint(4), address: this.childOf(node, at) }
  }

  *set(place: ReadonlyArray<number>, { address, size, skipped }: Chunk): Reading<void> {
    if (this.root === NONE) this.root = this.addNode(0).address
    const offsets = this.offsetsOf(place)
    const entry = new Uint8Array(this.entrySize)
    putUint(entry, 0, 4, size)
    putUint(entry, 4, 4, skipped)
    this.putOffsets(entry, 0, offsets)
    putUint(entry, this.keySize, this.widths.address, address)

    const path = yield* this.descend(offsets)
    const { at, node } = path.at(-1)!
    if (at >= 0 && this.compare(node, at, offsets) === 0) return this.edit(node).set(entry, at * this.entrySize)
    for (const step of path) this.widen(step, offsets)
    yield* this.insert(path, at + 1, entry)
  }

  /** Writes the new nodes, and gives the changes to the others. It then forgets all: make the changes at once. */
  *save(): Reading<Array<Change>> {
    const changes: Array<Change> = []
    for (const node of [...this.changed].sort((a, b) => b.level - a.level)) {
      const after = this.encode(node)
      if (node.stored === undefined) yield* this.space.write(node.address, after)
      else changes.push({ address: node.address, before: node.stored.bytes, after })
    }
    this.nodes.clear()
    this.changed.clear()
    return changes
  }

  private offsetsOf(place: ReadonlyArray<number>): Offsets {
    return place.map((at, axis) => at * this.chunks[axis])
  }

  private cursorAt({ body }: Node, entry: number): Cursor {
    return new Cursor(body, this.widths).skip(entry * this.entrySize)
  }

  private childOf(node: Node, entry: number): number {
    return this.cursorAt(node, entry).skip(this.keySize).address()
  }

  /** Below 0 if the key comes before `offsets`. */
  private compare(node: Node, entry: number, offsets: Offsets): number {
    const key = this.cursorAt(node, entry).skip(OFFSETS_AT)
    for (const offset of offsets) {
      const difference = key.uint(8) - offset
      if (difference !== 0) return difference
    }
    return 0
  }

  private putOffsets(body: Uint8Array, entry: number, offsets: Offsets): void {
    offsets.forEach((offset, axis) => putUint(body, entry * this.entrySize + OFFSETS_AT + 8 * axis, 8, offset))
  }

  /** The body of a node, to be changed. */
  private edit(node: Node): Uint8Array {
    this.changed.add(node)
    return node.body
  }

  private *descend(offsets: Offsets): Reading<Array<Step>> {
    const path: Array<Step> = []
    for (let node = yield* this.load(this.root);;) {
      let [at, above] = [-1, node.count]
      while (above - at > 1) {
        const middle = at + above >> 1
        if (this.compare(node, middle, offsets) <= 0) at = middle
        else above = middle
      }
      path.push({ node, at })
      if (node.level === 0) return path
      node = yield* this.load(this.childOf(node, Math.max(0, at)), node.level - 1)
    }
  }

  /** Moves the outer keys of a node so that they take in a new chunk. */
  private widen({ at, node }: Step, offsets: Offsets): void {
    if (at < 0 && node.level > 0) this.putOffsets(this.edit(node), 0, offsets)
    if (node.count > 0 && this.compare(node, node.count, offsets) > 0) return
    this.putOffsets(this.edit(node), node.count, offsets.map((offset, axis) => offset + this.chunks[axis]))
  }

  /** Puts an entry into the last node of the path, which splits if it is full. */
  private *insert(path: ReadonlyArray<Step>, position: number, entry: Uint8Array): Reading<void> {
    const { node } = path.at(-1)!
    const start = position * this.entrySize
    this.edit(node).copyWithin(start + this.entrySize, start).set(entry, start)
    if (++node.count <= this.capacity) return

    // Chunks mostly come in order, and then a full node stays full.
    const isAtEnd = position === this.capacity && node.right === NONE
    const kept = isAtEnd ? this.capacity : this.capacity / 2
    const parent = path.at(-2)
    if (parent === undefined) return yield* this.splitRoot(node, kept)
    if (node.stored !== undefined && !(isAtEnd && node.stored.count === kept)) yield* this.move(node, parent)
    const upper = yield* this.split(node, kept)
    yield* this.insert(path.slice(0, -1), Math.max(0, parent.at) + 1, this.entryFor(upper))
  }

  /** Gives the entries after the first `kept` to a new node. */
  private *split(node: Node, kept: number): Reading<Node> {
    const upper = this.addNode(node.level)
    upper.body.set(node.body.subarray(kept * this.entrySize))
    upper.count = node.count - kept
    node.count = kept
    yield* this.link(upper.address, node.right, node.level)
    yield* this.link(node.address, upper.address, node.level)
    return upper
  }

  private *splitRoot(root: Node, kept: number): Reading<void> {
    const lower = this.addNode(root.level)
    lower.body.set(root.body)
    lower.count = root.count
    const upper = yield* this.split(lower, kept)
    const lastKey = upper.body.subarray(upper.count * this.entrySize).subarray(0, this.keySize)
    const higher = { ...root, level: root.level + 1, count: 2 }
    this.changed.delete(root)
    this.nodes.set(root.address, higher)
    this.edit(higher).set([...this.entryFor(lower), ...this.entryFor(upper), ...lastKey])
  }

  /** Gives a node a new address. What lies at the old one stays as it is. */
  private *move(node: Node, parent: Step): Reading<void> {
    this.nodes.delete(node.address)
    node.address = this.space.allocate(this.nodeSize)
    node.stored = undefined
    this.nodes.set(node.address, node)
    const pointerAt = Math.max(0, parent.at) * this.entrySize + this.keySize
    putUint(this.edit(parent.node), pointerAt, this.widths.address, node.address)
    yield* this.link(node.left, node.address, node.level)
  }

  /** Makes two nodes each other's siblings. Either may be `NONE`. */
  private *link(left: number, right: number, level: number): Reading<void> {
    for (const [address, side, sibling] of [[left, "right", right], [right, "left", left]] as const) {
      if (address === NONE) continue
      const node = yield* this.load(address, level)
      node[side] = sibling
      this.changed.add(node)
    }
  }

  /** The entry by which a parent refers to a node. */
  private entryFor(node: Node): Uint8Array {
    const entry = node.body.slice(0, this.entrySize)
    putUint(entry, this.keySize, this.widths.address, node.address)
    return entry
  }

  private newBody(): Uint8Array {
    return new Uint8Array(this.nodeSize - this.headSize + this.entrySize)
  }

  private addNode(level: number): Node {
    const address = this.space.allocate(this.nodeSize)
    const node = { address, level, count: 0, left: NONE, right: NONE, body: this.newBody(), stored: undefined }
    this.nodes.set(address, node)
    this.changed.add(node)
    return node
  }

  /** The check of `level` keeps a damaged tree from going round in circles. */
  private *load(address: number, level?: number): Reading<Node> {
    if (!this.nodes.has(address)) {
      if (address + this.nodeSize > this.space.end) damaged("it points past its end")
      this.nodes.set(address, this.decode(address, yield* this.space.read(address, this.nodeSize)))
    }
    const node = this.nodes.get(address)!
    return level === undefined || node.level === level ? node : damaged("the levels of an index are out of order")
  }

  private decode(address: number, bytes: Uint8Array): Node {
    const head = new Cursor(bytes, this.widths).expect("TREE").skip(1)
    const [level, count, left, right] = [head.uint(1), head.uint(2), head.address(), head.address()]
    if (count > this.capacity || count === 0 && level > 0) damaged("an index of chunks makes no sense")
    const body = this.newBody()
    body.set(bytes.subarray(this.headSize))
    return { address, level, count, left, right, body, stored: { bytes, count } }
  }

  private encode({ body, count, left, level, right, stored }: Node): Uint8Array {
    const bytes = stored?.bytes.slice() ?? new Uint8Array(this.nodeSize)
    bytes.set(NODE_START)
    bytes[LEVEL_AT] = level
    putUint(bytes, COUNT_AT, 2, count)
    putUint(bytes, SIBLINGS_AT, this.widths.address, left)
    putUint(bytes, SIBLINGS_AT + this.widths.address, this.widths.address, right)
    bytes.set(body.subarray(0, count * this.entrySize + this.keySize), this.headSize)
    return bytes
  }
}
