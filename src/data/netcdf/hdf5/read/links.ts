import { readOldNode, readRecords, visitor } from "./btree.ts"
import { type Cursor, NONE, terminatedText } from "./Cursor.ts"
import type { Hdf5File, Reading } from "./Hdf5File.ts"
import { bodyOf, type Header, Kind } from "./header.ts"
import { openFractalHeap, readLocalHeap } from "./heaps.ts"

/** A member of a group. */
export interface Link {
  readonly name: string
  readonly order: number
  /** An address, the path of a soft link, or nothing for a link to another file. */
  readonly target: number | string | undefined
}

const parseLink = (body: Cursor): Link => {
  const flags = body.skip(1).uint(1)
  const [kind, order] = [flags & 8 ? body.uint(1) : 0, flags & 4 ? body.uint(8) : 0]
  const name = terminatedText(body.take(body.skip(flags & 16 ? 1 : 0).uint(1 << (flags & 3))))
  return {
    name,
    order,
    target: kind === 0 ? body.address() : kind === 1 ? terminatedText(body.take(body.uint(2))) : undefined
  }
}

function* readSymbolTable(file: Hdf5File, table: Cursor): Reading<Array<Link>> {
  const root = table.address()
  const names = yield* readLocalHeap(file, table.address())
  const textAt = (offset: number): string => terminatedText(names.subarray(file.over(names).skip(offset).at))
  const entrySize = file.widths.length + file.widths.address + 24
  const links: Array<Link> = []
  const once = visitor()
  function* walk(address: number, above?: number): Reading<void> {
    const { entries, level } = yield* readOldNode(file, once(address), file.widths.length, above)
    for (const { child } of entries) {
      if (level > 0) {
        yield* walk(child, level)
        continue
      }
      const count = (yield* file.cursor(once(child), 8)).expect("SNOD").skip(2).uint(2)
      for (const symbols = yield* file.cursor(child + 8, count * entrySize); symbols.left > 0;) {
        const entry = symbols.part(entrySize)
        const [name, target, isSoft] = [textAt(entry.length()), entry.address(), entry.uint(4) === 2]
        links.push({ name, order: 0, target: isSoft ? textAt(entry.skip(4).uint(4)) : target })
      }
    }
  }
  yield* walk(root)
  return links
}

export const isGroup = (header: Header): boolean =>
  header.some(({ kind }) => kind === Kind.symbolTable || kind === Kind.linkInfo)

/** A group's members in the order of their creation, or of their names where the file does not keep track. */
export function* readLinks(file: Hdf5File, header: Header): Reading<Array<Link>> {
  const table = yield* bodyOf(file, header, Kind.symbolTable)
  if (table !== undefined) return yield* readSymbolTable(file, table)
  const links = header.filter(({ kind }) => kind === Kind.link).map(({ body }) => parseLink(file.over(body)))
  const info = yield* bodyOf(file, header, Kind.linkInfo)
  const heap = info?.skip(info.skip(1).uint(1) & 1 ? 8 : 0).address() ?? NONE
  if (info !== undefined && heap !== NONE) {
    const fetch = yield* openFractalHeap(file, heap)
    for (const record of yield* readRecords(file, info.address())) links.push(parseLink(yield* fetch(record.skip(4))))
  }
  return links.sort((a, b) => a.order - b.order || (a.name < b.name ? -1 : 1))
}
