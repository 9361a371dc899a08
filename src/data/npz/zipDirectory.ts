// The list of a zip archive's members, after PKWARE's APPNOTE. fflate neither checks CRCs nor copies members as they are.
import { unreadable } from "../../core/errors/errors.ts"
import { validUtf8 } from "../../text/encoding.ts"
import { damaged, joined, read, type Steps, viewOf } from "./steps.ts"

export const LOCAL = 0x04034b50
export const CENTRAL = 0x02014b50
export const END = 0x06054b50
export const END64 = 0x06064b50
export const LOCATOR64 = 0x07064b50
export const LOCAL_BYTES = 30
export const CENTRAL_BYTES = 46
/** In a field of 32 bits: the value is in the zip64 extra field. */
export const SEE_ZIP64 = 0xffffffff
export const STORED = 0
export const DEFLATED = 8

const END_BYTES = 22
const LOCATOR_BYTES = 20
const END64_BYTES = 56
const MOST_DIRECTORY_BYTES = 2 ** 26

/** A member's record in the directory. */
export interface DirectoryRecord {
  /** The part of fixed length. Its sizes, lengths and offset are set anew when it is written. */
  readonly fixed: Uint8Array
  readonly name: Uint8Array
  /** Without the zip64 field. */
  readonly extra: Uint8Array
  readonly comment: Uint8Array
  readonly size: number
  readonly packedSize: number
  readonly offset: number
}

export interface Member extends DirectoryRecord {
  readonly path: string
  readonly method: number
  readonly isEncrypted: boolean
  readonly crc: number
  /** Where the next member starts. Members that overlap, as in a zip bomb, do not fit before it. */
  readonly end: number
}

export interface Directory {
  readonly members: ReadonlyArray<Member>
  readonly comment: Uint8Array
}

const CP437 = "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐" +
  "└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u00a0"

/** Zip programs write UTF-8 with or without the flag for it. Other names are in the format's old code page. */
const pathOf = (name: Uint8Array): string =>
  validUtf8(name) ?? Array.from(name, (byte) => byte < 128 ? String.fromCharCode(byte) : CP437[byte - 128]).join("")

const uint64 = (view: DataView, at: number): number => Number(view.getBigUint64(at, true))

const splitExtra = (extra: Uint8Array): [zip64: Uint8Array, others: Uint8Array] => {
  const view = viewOf(extra)
  for (let at = 0, next; at + 4 <= extra.length; at = next) {
    next = at + 4 + view.getUint16(at + 2, true)
    if (view.getUint16(at, true) !== 1) continue
    return [extra.subarray(at + 4, next), joined([extra.subarray(0, at), extra.subarray(next)])]
  }
  return [extra.subarray(0, 0), extra]
}

const membersOf = (bytes: Uint8Array, directoryStart: number): Array<Member> => {
  const members: Array<Omit<Member, "end"> & { end: number }> = []
  let at = 0
  const take = (length: number): Uint8Array =>
    at + length > bytes.length ? damaged("the zip directory ends inside a record") : bytes.subarray(at, at += length)
  while (at < bytes.length) {
    const fixed = take(CENTRAL_BYTES)
    const view = viewOf(fixed)
    if (view.getUint32(0, true) !== CENTRAL) damaged("a record of the zip directory has no signature")
    const [name, allExtra, comment] = [28, 30, 32].map((field) => take(view.getUint16(field, true)))
    const [zip64, extra] = splitExtra(allExtra)
    let used = 0
    const [size, packedSize, offset] = [24, 20, 42].map((field) => {
      const value = view.getUint32(field, true)
      return value === SEE_ZIP64 && (used += 8) <= zip64.length ? uint64(viewOf(zip64), used - 8) : value
    })
    members.push({
      fixed,
      name,
      extra,
      comment,
      size,
      packedSize,
      offset,
      path: pathOf(name),
      method: view.getUint16(10, true),
      isEncrypted: (fixed[8] & 1) === 1,
      crc: view.getUint32(16, true),
      end: directoryStart
    })
  }
  members.toSorted((a, b) => a.offset - b.offset).forEach((member, index, sorted) => {
    member.end = Math.min(directoryStart, sorted[index + 1]?.offset ?? Infinity)
  })
  return members
}

/** Reads the directory of an archive of `size` bytes. */
export function* readDirectory(size: number): Steps<Directory> {
  const tailStart = Math.max(0, size - 0xffff - END_BYTES - LOCATOR_BYTES - END64_BYTES)
  const tail = yield* read(tailStart, size - tailStart)
  const view = viewOf(tail)
  for (let at = tail.length - END_BYTES; at >= 0; at--) {
    if (view.getUint32(at, true) !== END) continue
    const at64 = at - LOCATOR_BYTES - END64_BYTES
    const is64 = at64 >= 0 && view.getUint32(at - LOCATOR_BYTES, true) === LOCATOR64 &&
      view.getUint32(at64, true) === END64
    const [count, length, start] = is64
      ? [32, 40, 48].map((field) => uint64(view, at64 + field))
      : [view.getUint16(at + 10, true), view.getUint32(at + 12, true), view.getUint32(at + 16, true)]
    // The signature may also stand in a comment, or in the data of an archive that was cut short.
    if (start + length !== tailStart + (is64 ? at64 : at)) continue
    if (length > MOST_DIRECTORY_BYTES) {
      unreadable(`Its zip directory has ${length} bytes; the limit is ${MOST_DIRECTORY_BYTES}.`)
    }
    const members = membersOf(yield* read(start, length), start)
    if ((is64 ? members.length : members.length % 0x10000) !== count) {
      damaged(`the zip directory claims ${count} entries and has ${members.length}`)
    }
    return { members, comment: tail.subarray(at + END_BYTES, at + END_BYTES + view.getUint16(at + 20, true)) }
  }
  const magic = String.fromCharCode(...yield* read(0, Math.min(size, 6)))
  if (magic === "\x93NUMPY") unreadable("It is one array in the npy format. Read it with load or parseNpy.")
  if (magic.startsWith("\x80")) unreadable("It holds pickled Python objects, which are never read.")
  return "PK".startsWith(magic.slice(0, 2))
    ? damaged("the zip directory at its end is missing")
    : unreadable("It is no zip archive, and so no npz file.")
}

/** Throws `UnreadableContent` unless the member's data, from `start` on, lies before the next member. */
export const checkFits = ({ end, packedSize, path }: Member, start: number): void => {
  if (start + packedSize > end) damaged(`"${path}" claims more bytes than the archive has for it`)
}
