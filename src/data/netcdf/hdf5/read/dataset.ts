import { sizeOf } from "../../../array/dtype.ts"
import { type Cursor, damaged, NONE, terminatedText, unsupported } from "./Cursor.ts"
import { type Dataspace, type Datatype, parseDatatype } from "./datatype.ts"
import type { Hdf5File, Reading } from "./Hdf5File.ts"
import { bodyOf, type Header, Kind } from "./header.ts"

/** The filters that we undo, by their HDF5 numbers. */
export const FilterId = { deflate: 1, shuffle: 2, fletcher32: 3 } as const

export interface Filter {
  readonly id: number
  /** The zlib level, or the size of the shuffled elements. */
  readonly parameter: number
}

/** The structures that say where chunks are. */
const indexKinds = ["oldTree", "single", "implicit", "fixedArray", "extensibleArray", "tree"] as const

export interface ChunkedLayout {
  readonly kind: "chunked"
  readonly chunks: ReadonlyArray<number>
  readonly index: typeof indexKinds[number]
  readonly address: number
  /** Chunks that reach past the shape are not filtered. */
  readonly hasPlainEdges: boolean
  /** Of the only chunk, if that is filtered. */
  readonly single?: { readonly size: number; readonly skipped: number } | undefined
}

export type Layout =
  | { readonly kind: "compact"; readonly bytes: Uint8Array }
  | { readonly kind: "contiguous"; readonly address: number }
  | ChunkedLayout

/** All that it takes to read a dataset's values. */
export interface Dataset extends Dataspace {
  readonly type: Datatype
  readonly layout: Layout
  readonly filters: ReadonlyArray<Filter>
  /** One element, as it is stored. */
  readonly fill: Uint8Array | undefined
}

const filterNames: Record<number, string> = {
  4: "szip",
  5: "nbit",
  6: "scaleoffset",
  307: "bzip2",
  32_000: "lzf",
  32_001: "blosc",
  32_004: "lz4",
  32_015: "zstd"
}

const parseFilters = (body: Cursor): Array<Filter> => {
  const [version, count] = body.take(2)
  if (version === 1) body.skip(6)
  return Array.from({ length: count }, () => {
    const id = body.uint(2)
    const nameSize = version === 1 || id >= 256 ? body.uint(2) : 0
    const parameters = body.skip(2).uint(2)
    const name = terminatedText(body.take(nameSize))
    if (id < 1 || id > 3) unsupported(`the filter ${filterNames[id] ?? (name || "without a name")} (number ${id})`)
    const values = body.part(4 * (parameters + (version === 1 ? parameters % 2 : 0)))
    return { id, parameter: parameters > 0 ? values.uint(4) : 0 }
  })
}

/** `lengths` ends with the size of an element. */
const chunkedLayout = (lengths: ReadonlyArray<number>, address: number): ChunkedLayout => (
  { kind: "chunked", chunks: lengths.slice(0, -1), index: "oldTree", address, hasPlainEdges: false }
)

const parseLayout = (body: Cursor): Layout => {
  const lengths = (count: number, width: number): Array<number> => Array.from({ length: count }, () => body.uint(width))
  const version = body.uint(1)
  if (version < 3) {
    const [count, kind] = body.take(7)
    const address = kind === 0 ? NONE : body.address()
    const chunked = chunkedLayout(lengths(count, 4), address)
    if (kind === 0) return { kind: "compact", bytes: body.take(body.uint(4)) }
    return kind === 1 ? { kind: "contiguous", address } : chunked
  }
  if (version > 5) unsupported(`a layout of version ${version}`)
  const kind = body.uint(1)
  if (kind === 0) return { kind: "compact", bytes: new Uint8Array(body.take(body.uint(2))) }
  if (kind === 1) return { kind: "contiguous", address: body.address() }
  if (kind !== 2) unsupported("a virtual layout")
  if (version === 3) {
    const [count, address] = [body.uint(1), body.address()]
    return chunkedLayout(lengths(count, 4), address)
  }
  const [flags, count, width] = body.take(3)
  const shape = lengths(count, width)
  const code = body.uint(1)
  const index = indexKinds[code] ?? unsupported(`a chunk index of kind ${code}`)
  const single = index === "single" && flags & 2 ? { size: body.length(), skipped: body.uint(4) } : undefined
  const address = body.skip([0, 0, 0, 1, 5, 6][code]).address()
  return { ...chunkedLayout(shape, address), index, single, hasPlainEdges: (flags & 1) === 1 }
}

function* readFill(file: Hdf5File, header: Header): Reading<Uint8Array | undefined> {
  const current = yield* bodyOf(file, header, Kind.fill)
  const isDefined = current === undefined || (current.uint(1) < 3 ? current.skip(2).uint(1) : current.uint(1) & 32)
  const body = current ?? (yield* bodyOf(file, header, Kind.oldFill))
  const size = isDefined && body !== undefined ? body.uint(4) : 0
  return size === 0 || body === undefined ? undefined : new Uint8Array(body.take(size))
}

const MOST_CHUNK_BYTES = 2 ** 32 - 1
const UNWRITTEN: Layout = { kind: "contiguous", address: NONE }

export function* readDataset(file: Hdf5File, header: Header, space: Dataspace): Reading<Dataset> {
  const type = parseDatatype((yield* bodyOf(file, header, Kind.datatype)) ?? damaged("a variable has no type"))
  if (space.isNull) return { ...space, type, layout: UNWRITTEN, filters: [], fill: undefined }
  if (header.some(({ kind }) => kind === Kind.externalFiles)) unsupported("its values in other files")
  const layout = parseLayout((yield* bodyOf(file, header, Kind.layout)) ?? damaged("a variable has no layout"))
  const pipeline = yield* bodyOf(file, header, Kind.filters)
  const filters = pipeline === undefined ? [] : parseFilters(pipeline)
  const fill = yield* readFill(file, header)
  if (fill !== undefined && fill.length !== type.size) damaged("a fill value has the wrong size")
  const size = sizeOf(space.shape) * type.size
  if (layout.kind === "compact" && layout.bytes.length !== size) damaged("a variable has the wrong size")
  if (layout.kind === "contiguous" && layout.address !== NONE) file.check(layout.address, size)
  if (layout.kind === "chunked") {
    if (layout.chunks.length !== space.shape.length || layout.chunks.includes(0)) damaged("chunks have no proper shape")
    if (sizeOf(layout.chunks) * type.size > MOST_CHUNK_BYTES) unsupported("chunks of 4 GiB or more")
  }
  return { ...space, type, layout, filters, fill }
}
