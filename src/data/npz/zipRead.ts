import { Inflate } from "fflate"
import { messageOf, unreadable } from "../../core/errors/errors.ts"
import { crc32 } from "../../numerics/crc32.ts"
import type { SequentialBytes } from "./header.ts"
import { damaged, fillFrom, read, type Steps, viewOf } from "./steps.ts"
import { checkFits, DEFLATED, LOCAL, LOCAL_BYTES, type Member, STORED } from "./zipDirectory.ts"

/** Deflate cannot pack tighter. */
const HIGHEST_RATIO = 1032
/** The work between two reads, at which other fibers get their turn. */
export const PIECE_BYTES = 2 ** 22
/** Small, since each byte may become a thousand. The first is smaller still: a listing needs only the header. */
const PACKED_PIECE_BYTES = 2 ** 16
const FIRST_PIECE_BYTES = 2 ** 10
/** A block of deflate gives output within 64 KiB. The inflater hoards what gives none. */
const MOST_IDLE_BYTES = 2 ** 18

const methodNames: Record<number, string> = { 9: "Deflate64", 12: "bzip2", 14: "LZMA", 93: "Zstandard", 95: "xz" }

const inflatingFill = (start: number, { packedSize, size }: Member): SequentialBytes["fill"] => {
  let [used, made, idle] = [0, 0, 0]
  let ready: Uint8Array = new Uint8Array(0)
  const inflater = new Inflate((output) => ready = output)
  function* inflateMore(): Steps<void> {
    if (used === packedSize || idle > MOST_IDLE_BYTES) damaged("its compressed data ends early")
    const length = Math.min(packedSize - used, used === 0 ? FIRST_PIECE_BYTES : PACKED_PIECE_BYTES)
    const packed = yield* read(start + used, length)
    used += length
    try {
      inflater.push(packed, used === packedSize)
    } catch (error) {
      damaged(`its compressed data is invalid (${messageOf(error)})`)
    }
    idle = ready.length === 0 ? idle + length : 0
    if ((made += ready.length) > size) damaged(`it unpacks to more than the ${size} bytes that it claims`)
  }
  return function*(target) {
    for (let done = 0; done < target.length;) {
      if (ready.length === 0) yield* inflateMore()
      const part = ready.subarray(0, target.length - done)
      target.set(part, done)
      done += part.length
      ready = ready.subarray(part.length)
    }
  }
}

/** A member's content. The read that reaches its end checks the CRC. */
export function* openMember(member: Member): Steps<SequentialBytes> {
  const { method, name, offset, packedSize, size } = member
  if (member.isEncrypted) unreadable("It is encrypted. Unpack it with its password first.")
  if (method !== STORED && method !== DEFLATED) {
    unreadable(`It is compressed with ${methodNames[method] ?? `zip method ${method}`}. Only deflate is supported.`)
  }
  checkFits(member, offset + LOCAL_BYTES + name.length)
  const local = yield* read(offset, LOCAL_BYTES + name.length)
  const view = viewOf(local)
  if (view.getUint32(0, true) !== LOCAL || name.some((byte, at) => byte !== local[LOCAL_BYTES + at])) {
    damaged("its zip header does not match the directory")
  }
  const start = offset + LOCAL_BYTES + view.getUint16(26, true) + view.getUint16(28, true)
  checkFits(member, start)
  if (method === STORED ? size !== packedSize : size > packedSize * HIGHEST_RATIO) {
    damaged(`it claims ${size} bytes, which its ${packedSize} cannot hold`)
  }
  const fillPiece = method === STORED ? fillFrom(start) : inflatingFill(start, member)
  let [crc, done] = [0, 0]
  function* fill(target: Uint8Array): Steps<void> {
    for (let at = 0; at < target.length; at += PIECE_BYTES) {
      const piece = target.subarray(at, at + PIECE_BYTES)
      yield* fillPiece(piece)
      crc = crc32(piece, piece.length, crc)
    }
    if ((done += target.length) === size && crc !== member.crc) damaged("it does not match its CRC")
  }
  return { size, fill }
}
