import { damaged, unsupported, type Widths } from "../read/Cursor.ts"
import type { Reading } from "../read/Hdf5File.ts"
import { type Header, type HeaderBlock, Kind, type Message } from "../read/header.ts"
import { littleEndian, putUint, signature, withChecksum } from "./fields.ts"
import type { Change } from "./Patcher.ts"
import type { Space } from "./Space.ts"

/** In the head of a message, after its kind and size. */
const FLAGS_AT = 3

/** A block of the header that is being changed. */
interface Edit {
  /** As the file has it. */
  saved: Uint8Array
  readonly bytes: Uint8Array
}

/** Changes the messages of an object's header where they are (section IV.A of the HDF5 specification). */
export class HeaderEditor {
  private readonly edits = new Map<HeaderBlock, Edit>()

  constructor(private header: Header, private readonly widths: Widths) {}

  /** The body of a message. What is done to it shows in the next `takeChanges`. */
  edit(kind: number): Uint8Array {
    const { bytes, end, start } = this.locate(kind)
    return bytes.subarray(start, end)
  }

  /** Sets the lengths in the dataspace. */
  setShape(shape: ReadonlyArray<number>): void {
    const body = this.edit(Kind.dataspace)
    const start = body[0] === 1 ? 8 : 4
    shape.forEach((length, axis) => putUint(body, start + axis * this.widths.length, this.widths.length, length))
  }

  /** Gives a message another body. If that is too long for its place, it goes to a new block of the header. */
  *replace(kind: number, body: ReadonlyArray<number>, space: Space): Reading<void> {
    const { bytes, end, message, start } = this.locate(kind)
    if (body.length <= end - start) return bytes.fill(0, start, end).set(body, start)
    const { headSize, isOld } = message.block
    if (isOld || end - start < this.widths.address + this.widths.length) unsupported("a header that cannot grow")

    const head = bytes.subarray(start - headSize, start)
    const content = Uint8Array.of(
      ...signature("OCHK"),
      kind,
      ...littleEndian(body.length, 2),
      ...head.subarray(FLAGS_AT),
      ...body
    )
    const stored = withChecksum(content)
    const block = { ...message.block, address: yield* space.add(stored), bytes: content }
    this.header = this.header.map((other) =>
      other === message ? { ...message, block, body: content.subarray(-body.length) } : other
    )

    head.fill(0, FLAGS_AT)[0] = Kind.continuation
    const pointer = [
      ...littleEndian(block.address, this.widths.address),
      ...littleEndian(stored.length, this.widths.length)
    ]
    bytes.fill(0, start, end).set(pointer, start)
  }

  /** What has to change in the file since the last call. */
  takeChanges(): Array<Change> {
    return Array.from(this.edits, ([{ address, isOld }, edit]) => {
      const before = edit.saved
      edit.saved = edit.bytes.slice()
      return isOld
        ? { address, before, after: edit.saved }
        : { address, before: withChecksum(before), after: withChecksum(edit.saved) }
    })
  }

  private locate(kind: number): { message: Message; bytes: Uint8Array; start: number; end: number } {
    const message = this.header.find((message) => message.kind === kind) ?? damaged("a header lacks a message")
    if (message.isShared) unsupported("a header that it shares with another variable")
    const { block, body } = message
    if (!this.edits.has(block)) this.edits.set(block, { saved: block.bytes, bytes: block.bytes.slice() })
    const start = body.byteOffset - block.bytes.byteOffset
    return { message, bytes: this.edits.get(block)!.bytes, start, end: start + body.length }
  }
}
