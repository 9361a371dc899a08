import type { File } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import { inFile } from "../../../../core/errors/attempt.ts"
import { type FileError, InvalidInput, UnreadableContent } from "../../../../core/errors/errors.ts"
import { readAt } from "../../../../core/files/handles.ts"
import type { CodecError } from "../../codec.ts"
import { lookup3 } from "./checksums.ts"
import { Cursor, damaged, Unsupported, type Widths } from "./Cursor.ts"
import { Recent } from "./Recent.ts"

/** A plain parser that throws, and pauses only when it needs something that is not at hand. `run` drives it. */
export type Reading<A> = Generator<Effect.Effect<void, FileError | UnreadableContent>, A, void>

const PAGE = 1 << 16
const MOST_PAGES = 32
/** Of structures that were parsed and may be needed again. */
const MOST_KEPT_BYTES = 1 << 23

/** The bytes of an open HDF5 file, behind a small cache. */
export class Hdf5File {
  /** The superblock sets these two. Addresses count from `base`. */
  widths: Widths = { address: 8, length: 8 }
  base = 0
  readonly size: number
  private readonly handle: File
  private readonly file: string
  private readonly pages = new Recent<number, Uint8Array>(MOST_PAGES)
  private readonly structures = new Recent<string, unknown>(MOST_KEPT_BYTES)

  constructor(handle: File, file: string, size: number) {
    this.handle = handle
    this.file = file
    this.size = size
  }

  /** Refuses a range that is not in the file. */
  check(address: number, length: number): void {
    if (!(address >= 0 && length >= 0 && this.base + address + length <= this.size)) damaged("it points past its end")
  }

  /** The result may be part of the cache: do not change it. */
  *bytes(address: number, length: number): Reading<Uint8Array> {
    this.check(address, length)
    const start = this.base + address
    const index = Math.floor(start / PAGE)
    const within = start - index * PAGE
    if (within + length > PAGE) return yield* this.into(address, new Uint8Array(length))
    let page = this.pages.get(index)
    if (page === undefined) {
      page = new Uint8Array(Math.min(PAGE, this.size - index * PAGE))
      yield readAt(this.handle, this.file, index * PAGE, page)
      this.pages.set(index, page, 1)
    }
    return page.subarray(within, within + length)
  }

  /** Reads past the cache. */
  *into(address: number, target: Uint8Array): Reading<Uint8Array> {
    this.check(address, target.length)
    yield readAt(this.handle, this.file, this.base + address, target)
    return target
  }

  *cursor(address: number, length: number): Reading<Cursor> {
    return this.over(yield* this.bytes(address, length))
  }

  /** For a structure that tells its own length: fewer bytes where the file ends. */
  peek(address: number, most: number): Reading<Cursor> {
    return this.cursor(address, Math.min(most, this.size - this.base - address))
  }

  /** `length` bytes that their checksum follows, read up to the end of the signature. */
  *checked(address: number, length: number, signature: string): Reading<Cursor> {
    const whole = yield* this.cursor(address, length + 4)
    const block = whole.part(length).expect(signature)
    if (whole.uint(4) !== lookup3(block.bytes)) damaged(`the block at byte ${this.base + address} fails its checksum`)
    return block
  }

  over(bytes: Uint8Array): Cursor {
    return new Cursor(bytes, this.widths)
  }

  /** Parses a structure once while it is in use. `parse` also gives its rough size in bytes. */
  *kept<A>(key: string, parse: () => Reading<readonly [A, number]>): Reading<A> {
    const known = this.structures.get(key)
    if (known !== undefined) return known as A
    const [value, weight] = yield* parse()
    return this.structures.set(key, value, weight + 256) as A
  }

  run<A>(start: () => Reading<A>): Effect.Effect<A, CodecError> {
    const advance = (reading: Reading<A>): Effect.Effect<A, CodecError> => {
      try {
        const step = reading.next()
        return step.done ? Effect.succeed(step.value) : Effect.flatMap(step.value, () => advance(reading))
      } catch (error) {
        if (error instanceof UnreadableContent || error instanceof InvalidInput) return Effect.fail(error)
        if (error instanceof Unsupported) return Effect.fail(new UnreadableContent({ reason: error.message }))
        throw error
      }
    }
    return Effect.mapError(Effect.suspend(() => advance(start())), inFile(this.file))
  }
}
