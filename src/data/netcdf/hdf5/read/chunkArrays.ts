import { type Cursor, damaged, log2, NONE } from "./Cursor.ts"
import type { Hdf5File, Reading } from "./Hdf5File.ts"

// The two indexes of chunks that are arrays. Each function gives one entry, or nothing if it was never set.

function* block(file: Hdf5File, address: number, length: number, signature: string): Reading<Cursor> {
  const bytes = yield* file.kept(`array ${address} ${length}`, function*() {
    return [new Uint8Array((yield* file.checked(address, length, signature)).bytes), length]
  })
  return file.over(bytes)
}

const isSet = (bitmap: Uint8Array, bit: number): boolean => (bitmap[bit >> 3] & 128 >> (bit & 7)) !== 0

export function* fixedArrayEntry(file: Hdf5File, address: number, index: number): Reading<Cursor | undefined> {
  const head = (yield* block(file, address, 8 + file.widths.length + file.widths.address, "FAHD")).skip(6)
  const [size, perPage, count, data] = [head.uint(1), 2 ** head.uint(1), head.length(), head.address()]
  if (data === NONE) return undefined
  if (index >= count) damaged("a chunk is outside its index")
  const prefix = 6 + file.widths.address
  if (count <= perPage) {
    return (yield* block(file, data, prefix + count * size, "FADB")).skip(prefix + index * size).part(size)
  }
  const bitmapSize = Math.ceil(count / perPage / 8)
  const page = Math.floor(index / perPage)
  if (!isSet((yield* block(file, data, prefix + bitmapSize, "FADB")).skip(prefix).take(bitmapSize), page)) {
    return undefined
  }
  const at = data + prefix + bitmapSize + 4 + page * (perPage * size + 4)
  return (yield* block(file, at, Math.min(perPage, count - page * perPage) * size, "")).skip(index % perPage * size)
    .part(size)
}

export function* extensibleArrayEntry(file: Hdf5File, address: number, index: number): Reading<Cursor | undefined> {
  const width = file.widths.address
  const head = (yield* block(file, address, 12 + 6 * file.widths.length + width, "EAHD")).skip(6)
  const [size, bits, inline, fewestEntries, fewestPointers, pageBits] = head.take(6)
  const rootAddress = head.skip(6 * file.widths.length).address()
  if (rootAddress === NONE) return undefined

  // The root has the first entries, then the data blocks of the first levels, and then a table for each further level.
  const prefix = 6 + width
  const [directLevels, directBlocks] = [2 * log2(fewestPointers), 2 * (fewestPointers - 1)]
  const tables = 1 + bits - log2(fewestEntries) - directLevels
  const root = (yield* block(file, rootAddress, prefix + inline * size + (directBlocks + tables) * width, "EAIB"))
    .skip(prefix)
  if (index < inline) return root.skip(index * size).part(size)
  root.skip(inline * size)

  const blocksAt = (level: number): number => 2 ** Math.floor(level / 2)
  const level = log2(Math.floor((index - inline) / fewestEntries) + 1)
  const perBlock = 2 ** Math.ceil(level / 2) * fewestEntries
  const inLevel = index - inline - (2 ** level - 1) * fewestEntries
  const [which, inBlock] = [Math.floor(inLevel / perBlock), inLevel % perBlock]
  const perPage = 2 ** pageBits
  const pages = perBlock > perPage ? perBlock / perPage : 0
  const page = Math.floor(inBlock / perPage)
  const longPrefix = prefix + Math.ceil(bits / 8)

  let pointers = root
  if (level < directLevels) {
    for (let before = 0; before < level; before++) root.skip(blocksAt(before) * width)
  } else {
    const table = root.skip((directBlocks + level - directLevels) * width).address()
    if (table === NONE) return undefined
    const bitmapSize = blocksAt(level) * Math.ceil(pages / 8)
    pointers = (yield* block(file, table, longPrefix + bitmapSize + blocksAt(level) * width, "EASB")).skip(longPrefix)
    const bitmap = pointers.take(bitmapSize)
    if (pages > 0 && !isSet(bitmap, which * pages + page)) return undefined
  }
  const data = pointers.skip(which * width).address()
  if (data === NONE) return undefined
  const entries = pages === 0
    ? (yield* block(file, data, longPrefix + perBlock * size, "EADB")).skip(longPrefix)
    : yield* block(file, data + longPrefix + 4 + page * (perPage * size + 4), perPage * size, "")
  return entries.skip(inBlock % perPage * size).part(size)
}
