import { visitor } from "./btree.ts"
import { type Cursor, damaged, unsupported } from "./Cursor.ts"
import type { Hdf5File, Reading } from "./Hdf5File.ts"

/** The kinds of message in an object's header that matter for reading. */
export const Kind = {
  dataspace: 1,
  linkInfo: 2,
  datatype: 3,
  oldFill: 4,
  fill: 5,
  link: 6,
  externalFiles: 7,
  layout: 8,
  filters: 11,
  attribute: 12,
  continuation: 16,
  symbolTable: 17,
  attributeInfo: 21
} as const

export interface Message {
  readonly kind: number
  /** The body only says where the real one is. */
  readonly isShared: boolean
  /** When it was created, if the file keeps track. */
  readonly order: number
  readonly body: Uint8Array
  /** The part of the header that `body` is a view of. */
  readonly block: HeaderBlock
}

/** One of the parts in which a header is stored. */
export interface HeaderBlock {
  readonly address: number
  /** Without the checksum that follows them, unless the header is of the old kind. */
  readonly bytes: Uint8Array
  readonly isOld: boolean
  /** The bytes before the body of each message. */
  readonly headSize: number
}

export type Header = ReadonlyArray<Message>

/** All messages of a group, dataset or named type. */
export function* readHeader(file: Hdf5File, address: number): Reading<Header> {
  const start = yield* file.peek(address, 40)
  const isOld = start.bytes[0] === 1
  const flags = isOld ? 0 : start.expect("OHDR").skip(1).uint(1)
  const blocks: Array<readonly [address: number, content: Cursor]> = []
  if (isOld) blocks.push([address + 16, yield* file.cursor(address + 16, start.skip(8).uint(4))])
  else {
    const size = start.skip((flags & 32 ? 16 : 0) + (flags & 16 ? 4 : 0)).uint(1 << (flags & 3))
    blocks.push([address, (yield* file.checked(address, start.at + size, "OHDR")).skip(start.at - 4)])
  }
  const messages: Array<Message> = []
  const once = visitor()
  const headSize = isOld ? 8 : flags & 4 ? 6 : 4
  for (const [blockAddress, block] of blocks) {
    const stored = { address: blockAddress, bytes: block.bytes, isOld, headSize }
    while (block.left >= headSize) {
      const [kind, size, isShared] = [block.uint(isOld ? 2 : 1), block.uint(2), (block.uint(1) & 2) !== 0]
      const order = flags & 4 ? block.uint(2) : 0
      const body = block.skip(isOld ? 3 : 0).take(size)
      if (kind === Kind.continuation) {
        const next = file.over(body)
        const [at, length] = [once(next.address()), next.length()]
        blocks.push([at, yield* isOld ? file.cursor(at, length) : file.checked(at, length - 4, "OCHK")])
      } else if (kind !== 0) messages.push({ kind, isShared, order, body, block: stored })
    }
  }
  return messages
}

/** Follows a shared message to the object that holds it. */
export function* readShared(file: Hdf5File, pointer: Cursor, kind: number): Reading<Cursor> {
  const [version, place] = [pointer.uint(1), pointer.uint(1)]
  if (version === 3 && place === 1) unsupported("a header in HDF5's table of shared messages")
  const header = yield* readHeader(file, pointer.skip(version === 1 ? 6 + file.widths.length : 0).address())
  const message = header.find((message) => message.kind === kind && !message.isShared)
  return file.over(message?.body ?? damaged("a shared type is missing"))
}

/** The body of the first message of a kind. */
export function* bodyOf(file: Hdf5File, header: Header, kind: number): Reading<Cursor | undefined> {
  const message = header.find((message) => message.kind === kind)
  if (message === undefined) return undefined
  return message.isShared ? yield* readShared(file, file.over(message.body), kind) : file.over(message.body)
}
