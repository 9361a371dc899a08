// The fingerprint of one file. Journals store these, so a change to a hash or to the sampling needs a new version.
import { type File, FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import type { FileError, UnreadableContent } from "../../../core/errors/errors.ts"
import { readBytes } from "../../../core/files/files.ts"
import { openFile, readAt } from "../../../core/files/handles.ts"
import { crc32 } from "../../../numerics/crc32.ts"

/** What a journal keeps of a file. One that may not be read has only a size and a time. */
export interface Fingerprint {
  readonly size: number
  /** Milliseconds since 1970. */
  readonly modified: number
  /** Of the whole content, unless that is too large. */
  readonly hash?: string | undefined
  /** Of blocks spread over a large file. */
  readonly sample?: string | undefined
}

const SAMPLED_BLOCKS = 16
const BLOCK_BYTES = 2 ** 14
const CHUNK_BYTES = 2 ** 22
/** Up to this size, a sample would cost as much as the whole. */
const SMALL_BYTES = SAMPLED_BLOCKS * BLOCK_BYTES
const MOST_REREAD_BYTES = 2 ** 24
const MOST_HASHED_BYTES = 2 ** 29
const MOST_BYTES_IN_ALL = 2 ** 31

/** How much more may be read of large files that need not be. */
export interface Allowance {
  bytes: number
}

/** The allowance for one look at all files of a model. */
export const makeAllowance = (): Allowance => ({ bytes: MOST_BYTES_IN_ALL })

const ODD_MULTIPLIER = 0x9e3779b1
const HALF_WORD = 16

/** 64 bits against accidents. CRC-32 alone is blind to data that is followed by its own CRC, as in a gzip file. */
class Hash {
  private crc = 0
  private mixed = 0

  /** All pieces but the last have a multiple of four bytes. */
  add(bytes: Uint8Array): this {
    this.crc = crc32(bytes, bytes.length, this.crc)
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length)
    let mixed = this.mixed
    for (let at = 0, last = bytes.length - 4; at <= last; at += 4) {
      mixed = Math.imul(mixed ^ view.getInt32(at, true), ODD_MULTIPLIER)
      // A product carries only upwards, so the high bits are folded back down.
      mixed ^= mixed >>> HALF_WORD
    }
    this.mixed = mixed
    return this
  }

  toString(): string {
    return [this.crc, this.mixed >>> 0].map((half) => half.toString(16).padStart(8, "0")).join("")
  }
}

type Reading<A> = Effect.Effect<A, FileError | UnreadableContent, FileSystem>

const hashBlocks = (path: string, size: number, starts: ReadonlyArray<number>, blockBytes: number): Reading<string> =>
  Effect.scoped(Effect.gen(function*() {
    const { handle } = yield* openFile(path)
    const buffer = new Uint8Array(Math.min(blockBytes, size))
    const hash = new Hash()
    for (const start of starts) {
      const block = buffer.subarray(0, size - start)
      yield* readAt(handle, path, start, block)
      hash.add(block)
    }
    return hash.toString()
  }))

const hashSample = (path: string, size: number): Reading<string> => {
  const spread = (block: number): number => Math.floor(block * (size - BLOCK_BYTES) / (SAMPLED_BLOCKS - 1))
  return hashBlocks(path, size, Array.from({ length: SAMPLED_BLOCKS }, (_, block) => spread(block)), BLOCK_BYTES)
}

const hashWhole = (path: string, size: number): Reading<string> => {
  const starts = Array.from({ length: Math.ceil(size / CHUNK_BYTES) }, (_, chunk) => chunk * CHUNK_BYTES)
  return hashBlocks(path, size, starts, CHUNK_BYTES)
}

/** What is known of a file already, and what may be spent on it. */
export interface Effort {
  readonly earlier: Fingerprint | undefined
  /** Whether to read a file of moderate size again although its time says that it is unchanged. */
  readonly distrustsTime: boolean
  readonly allowance: Allowance
}

const readLarge = Effect.fnUntraced(function*(
  path: string,
  { modified, size }: Fingerprint,
  { allowance, distrustsTime, earlier }: Effort
): Effect.fn.Return<Fingerprint, FileError | UnreadableContent, FileSystem> {
  const sample = yield* hashSample(path, size)
  const looksAlike = earlier?.size === size && earlier.sample === sample
  if (looksAlike && earlier.modified === modified) {
    const rereads = distrustsTime && size <= Math.min(MOST_REREAD_BYTES, allowance.bytes)
    if (!rereads) return earlier
  }
  // Only the whole content tells a touched file from an edited one, whatever that costs.
  const isNeeded = looksAlike && earlier.hash !== undefined
  if (!isNeeded && size > Math.min(MOST_HASHED_BYTES, allowance.bytes)) return { size, modified, sample }
  allowance.bytes -= size
  return { size, modified, hash: yield* hashWhole(path, size), sample }
})

/** The size and the time of a file. */
export const outline = ({ mtime, size }: File.Info): Fingerprint => ({
  size: Number(size),
  modified: Option.getOrUndefined(mtime)?.getTime() ?? 0
})

/** The fingerprint of a regular file, or nothing if it has gone meanwhile. */
export const takeFingerprint = (
  fs: FileSystem,
  path: string,
  outer: Fingerprint,
  effort: Effort
): Effect.Effect<Fingerprint | undefined, FileError> => {
  const reading: Reading<Fingerprint> = outer.size > SMALL_BYTES
    ? readLarge(path, outer, effort)
    : Effect.map(readBytes(path), (bytes) => ({ ...outer, hash: new Hash().add(bytes).toString() }))
  return Effect.catchAll(Effect.provideService(reading, FileSystem, fs), (error) => {
    // It is being rewritten, or it is a program that may be run but not read.
    if (error._tag === "UnreadableContent" || error.reason === "PermissionDenied") return Effect.succeed(outer)
    return error.reason === "NotFound" ? Effect.succeed(undefined) : Effect.fail(error)
  })
}

/** `"touched"` where only the times differ, and the content was too large to be compared in full. */
export const compareFingerprints = (before: Fingerprint, now: Fingerprint): "same" | "changed" | "touched" => {
  if (before.size !== now.size || before.sample !== now.sample) return "changed"
  if (before.hash !== undefined && now.hash !== undefined) return before.hash === now.hash ? "same" : "changed"
  return before.modified === now.modified ? "same" : "touched"
}
