import { readRecords } from "./btree.ts"
import { lookup3 } from "./checksums.ts"
import { bytesFor, type Cursor, damaged, log2, NONE, paddedTo8, unsupported } from "./Cursor.ts"
import type { Hdf5File, Reading } from "./Hdf5File.ts"

function* readCollection(file: Hdf5File, address: number): Reading<readonly [Map<number, Uint8Array>, number]> {
  const headSize = paddedTo8(8 + file.widths.length)
  const size = (yield* file.cursor(address, headSize)).expect("GCOL").skip(4).length()
  const body = file.over(new Uint8Array(yield* file.bytes(address, size))).skip(headSize)
  const objects = new Map<number, Uint8Array>()
  while (body.left >= headSize) {
    const head = body.part(headSize)
    const index = head.uint(2)
    if (index === 0) break
    const length = head.skip(6).length()
    objects.set(index, body.take(length))
    body.skip(Math.min(body.left, paddedTo8(length) - length))
  }
  return [objects, size]
}

/** The content of the next element of variable length, which is in the global heap. */
export function* readVariableLength(file: Hdf5File, elements: Cursor, itemSize: number): Reading<Uint8Array> {
  const [count, address, index] = [elements.uint(4), elements.address(), elements.uint(4)]
  if (count === 0 || address === 0) return new Uint8Array(0)
  const object = (yield* file.kept(`heap ${address}`, () => readCollection(file, address))).get(index)
  return object?.length === count * itemSize ? object : damaged("a string or list is not in its heap")
}

/** The data of a local heap, where old groups keep their names. */
export function* readLocalHeap(file: Hdf5File, address: number): Reading<Uint8Array> {
  const head = (yield* file.peek(address, 32)).expect("HEAP").skip(4)
  const size = head.length()
  return yield* file.bytes(head.skip(file.widths.length).address(), size)
}

/** Opens a fractal heap, where many links or attributes are kept. The result fetches an object by its ID. */
export function* openFractalHeap(file: Hdf5File, address: number): Reading<(id: Cursor) => Reading<Cursor>> {
  const { address: addressWidth, length: lengthWidth } = file.widths
  if ((yield* file.cursor(address, 9)).expect("FRHP").skip(3).uint(2) > 0) unsupported("a compressed list of names")
  const head = (yield* file.checked(address, 22 + 12 * lengthWidth + 3 * addressWidth, "FRHP")).skip(5)
  const [flags, largestObject] = [head.uint(1), head.uint(4)]
  const hugeIndex = head.skip(lengthWidth).address()
  const columns = head.skip(9 * lengthWidth + addressWidth).uint(2)
  const [firstSize, largestDirect, offsetWidth] = [head.length(), head.length(), Math.ceil(head.uint(2) / 8)]
  const [root, rootRows] = [head.skip(2).address(), head.uint(2)]
  const sizeWidth = Math.min(Math.ceil(log2(largestDirect) / 8), bytesFor(largestObject))
  const blockHead = 5 + addressWidth + offsetWidth
  if (columns === 0 || firstSize === 0) damaged("a heap makes no sense")

  function* direct(at: number, size: number): Reading<readonly [Uint8Array, number]> {
    const block = file.over(new Uint8Array(yield* file.bytes(at, size))).expect("FHDB").skip(blockHead - 4)
    if (flags & 2 && block.uint(4) !== lookup3(block.bytes.fill(0, blockHead, blockHead + 4))) {
      damaged(`the block at byte ${file.base + at} fails its checksum`)
    }
    return [block.bytes, size]
  }

  function* indirect(at: number, rows: number): Reading<readonly [Uint8Array, number]> {
    const { bytes } = yield* file.checked(at, blockHead + rows * columns * addressWidth, "FHIB")
    return [bytes, bytes.length]
  }

  function* managed(offset: number, length: number): Reading<Cursor> {
    let [at, rows, size] = [root, rootRows, firstSize]
    while (rows > 0) {
      const table = file.over(yield* file.kept(`table ${at}`, () => indirect(at, rows)))
      // Two rows of the first size, and then each row's blocks are twice as large.
      const row = offset < columns * firstSize ? 0 : log2(offset / (columns * firstSize)) + 1
      if (row >= rows) damaged("an object is outside its heap")
      size = firstSize * 2 ** Math.max(0, row - 1)
      const column = Math.floor(offset / size) % columns
      at = table.skip(blockHead + (row * columns + column) * addressWidth).address()
      offset %= size
      rows = size > largestDirect ? row - log2(columns) : 0
      if (rows > row) damaged("a heap makes no sense")
    }
    return file.over(yield* file.kept(`block ${at}`, () => direct(at, size))).skip(offset).part(length)
  }

  let huge: Map<number, readonly [number, number]> | undefined
  return function*(id) {
    const first = id.uint(1)
    const kind = first >> 4 & 3
    if (kind === 0) return yield* managed(id.uint(offsetWidth), id.uint(sizeWidth))
    if (kind === 2) return id.part((first & 15) + 1)
    if (id.left >= addressWidth + lengthWidth) return yield* file.cursor(id.address(), id.length())
    huge ??= new Map((yield* readRecords(file, hugeIndex)).map((record) => {
      const place = [record.address(), record.length()] as const
      return [record.length(), place]
    }))
    const [at, length] = huge.get(id.uint(Math.min(id.left, 8))) ?? [NONE, 0]
    return yield* file.cursor(at, length)
  }
}
