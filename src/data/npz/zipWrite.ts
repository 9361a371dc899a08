import { Deflate } from "fflate"
import { crc32 } from "../../numerics/crc32.ts"
import { joined, type Steps, viewOf } from "./steps.ts"
import {
  CENTRAL,
  checkFits,
  DEFLATED,
  type DirectoryRecord,
  END,
  END64,
  LOCAL,
  LOCAL_BYTES,
  LOCATOR64,
  type Member,
  SEE_ZIP64,
  STORED
} from "./zipDirectory.ts"
import { PIECE_BYTES } from "./zipRead.ts"

/** A member to be written. Its content is the parts in turn. */
export interface NewMember {
  readonly path: string
  readonly parts: ReadonlyArray<Uint8Array>
  readonly isCompressed: boolean
}

/** Some readers take 32-bit fields as signed. It also leaves room for data that grows when deflated. */
const ZIP64_FROM = 2 ** 31
const DEFLATED_PIECE_BYTES = 2 ** 18
const [VERSION, VERSION64] = [20, 45]
const MADE_ON_UNIX = 3 << 8
const UTF8_NAME = 1 << 11
/** 1 January 1980, as numpy writes, so that equal arrays give equal files. */
const DATE = 1 << 21 | 1 << 16
const REGULAR_FILE = 0o100644 * 0x10000
const NOTHING = new Uint8Array(0)

/** Little-endian integers. `widths` has a digit for the bytes of each. */
const pack = (widths: string, ...values: ReadonlyArray<number>): Uint8Array => {
  const bytes: Array<number> = []
  values.forEach((value, field) => {
    for (let at = 0; at < Number(widths[field]); at++) bytes.push(Math.floor(value / 256 ** at) % 256)
  })
  return Uint8Array.from(bytes)
}

const zip64Field = (...values: ReadonlyArray<number>): Uint8Array => pack("22888", 1, 8 * values.length, ...values)

function* append(position: number, bytes: Uint8Array): Steps<number> {
  if (bytes.length > 0) yield { action: "write", position, bytes }
  return position + bytes.length
}

function* writeMember({ isCompressed, parts, path }: NewMember, offset: number): Steps<[DirectoryRecord, end: number]> {
  const name = new TextEncoder().encode(path)
  const size = parts.reduce((sum, part) => sum + part.length, 0)
  const is64 = size >= ZIP64_FROM
  const start = offset + LOCAL_BYTES + name.length + (is64 ? zip64Field(0, 0).length : 0)
  const output: Array<Uint8Array> = []
  const deflater = isCompressed ? new Deflate((packed) => output.push(packed)) : undefined
  const step = isCompressed ? DEFLATED_PIECE_BYTES : PIECE_BYTES
  let [crc, done, end] = [0, 0, start]
  for (const part of parts) {
    for (let at = 0; at < part.length; at += step) {
      const piece = part.subarray(at, at + step)
      crc = crc32(piece, piece.length, crc)
      done += piece.length
      if (deflater === undefined) output.push(piece)
      else deflater.push(piece, done === size)
      for (const bytes of output.splice(0)) end = yield* append(end, bytes)
    }
  }
  const packedSize = end - start
  const shared = pack("22244", is64 ? VERSION64 : VERSION, UTF8_NAME, isCompressed ? DEFLATED : STORED, DATE, crc)
  const extra = is64 ? zip64Field(size, packedSize) : NOTHING
  const sizes = pack("4422", is64 ? SEE_ZIP64 : packedSize, is64 ? SEE_ZIP64 : size, name.length, extra.length)
  yield* append(offset, joined([pack("4", LOCAL), shared, sizes, name, extra]))
  const fixed = joined([pack("42", CENTRAL, MADE_ON_UNIX | VERSION64), shared, pack("88244", 0, 0, 0, REGULAR_FILE, 0)])
  return [{ fixed, name, extra: NOTHING, comment: NOTHING, size, packedSize, offset }, end]
}

/** Copies `length` bytes of the input, which end at `inputEnd`, so that they end at `outputEnd`. */
function* copy(length: number, inputEnd: number, outputEnd: number): Steps<void> {
  const buffer = new Uint8Array(Math.min(PIECE_BYTES, length))
  for (let left = length; left > 0; left -= buffer.length) {
    const bytes = buffer.subarray(0, left)
    yield { action: "read", position: inputEnd - left, bytes }
    yield* append(outputEnd - left, bytes)
  }
}

const formatRecord = ({ comment, extra, fixed, name, offset, packedSize, size }: DirectoryRecord): Uint8Array => {
  const is64 = Math.max(size, packedSize, offset) >= ZIP64_FROM
  const zip64 = is64 ? zip64Field(size, packedSize, offset) : NOTHING
  const record = joined([fixed, name, zip64, extra, comment])
  const view = viewOf(record)
  if (is64) record[6] = Math.max(record[6], VERSION64)
  for (const [at, value] of [[20, packedSize], [24, size], [42, offset]]) {
    view.setUint32(at, is64 ? SEE_ZIP64 : value, true)
  }
  record.set(pack("222", name.length, zip64.length + extra.length, comment.length), 28)
  return record
}

const formatEnd = (count: number, start: number, end: number, comment: Uint8Array): Uint8Array => {
  const is64 = count >= 0xffff || end >= ZIP64_FROM
  const short = Math.min(count, 0xffff)
  return joined([
    is64 ? pack("482288888", END64, 44, VERSION64, VERSION64, 0, count, count, end - start, start) : NOTHING,
    is64 ? pack("4484", LOCATOR64, 0, end, 1) : NOTHING,
    pack("4422442", END, 0, short, short, end - start, Math.min(start, SEE_ZIP64), comment.length),
    comment
  ])
}

/** Writes an archive of new members and members of the input. */
export function* writeZip(members: Iterable<NewMember | Member>, comment: Uint8Array = NOTHING): Steps<void> {
  const records: Array<Uint8Array> = []
  // Members that are neighbours in the input are copied in one go, with their headers and data descriptors.
  let [position, uncopied, inputEnd] = [0, 0, 0]
  for (const member of members) {
    if ("parts" in member || member.offset !== inputEnd) {
      yield* copy(uncopied, inputEnd, position)
      uncopied = 0
    }
    if ("parts" in member) {
      const [record, end] = yield* writeMember(member, position)
      records.push(formatRecord(record))
      position = end
    } else {
      checkFits(member, member.offset + LOCAL_BYTES + member.name.length)
      records.push(formatRecord({ ...member, offset: position }))
      inputEnd = member.end
      uncopied += member.end - member.offset
      position += member.end - member.offset
    }
  }
  yield* copy(uncopied, inputEnd, position)
  const end = yield* append(position, joined(records))
  yield* append(end, formatEnd(records.length, position, end, comment))
}
