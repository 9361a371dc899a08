import type { File } from "@effect/platform/FileSystem"
import { refuse } from "../../../../core/errors/errors.ts"
import { readAt, writeAt } from "../../../../core/files/handles.ts"
import type { Reading } from "../read/Hdf5File.ts"

/** Small writes that follow each other in the file are joined into calls of about this size. */
const CALL_BYTES = 1 << 18
/** Further holes are forgotten, which costs room in the file and nothing else. */
const MOST_HOLES = 1024

/** A stretch of a file. */
export interface Extent {
  readonly address: number
  readonly size: number
}

/** The room in a file: what is free, and the way to its bytes. */
export class Space {
  /** Where the used room ends. */
  end: number
  /** Free room before the end, in rising order. No two touch. */
  private holes: Array<Extent> = []
  private waiting: Array<Uint8Array> = []
  private waitingFrom = 0
  private waitingBytes = 0

  /** Addresses count from `base`, and stay below `limit`. */
  constructor(
    private readonly handle: File,
    private readonly file: string,
    size: number,
    private readonly base: number = 0,
    private readonly limit: number = Number.MAX_SAFE_INTEGER
  ) {
    this.end = size - base
  }

  /** Takes the first room that is large enough. */
  allocate(size: number): number {
    const at = this.holes.findIndex((hole) => hole.size >= size)
    if (at < 0) return this.extend(size)
    const hole = this.holes[at]
    if (hole.size === size) this.holes.splice(at, 1)
    else this.holes[at] = { address: hole.address + size, size: hole.size - size }
    return hole.address
  }

  /** Takes room at the end. */
  extend(size: number): number {
    if (this.end + size > this.limit) refuse(`It would grow past the ${this.limit} bytes that its addresses can count.`)
    this.end += size
    return this.end - size
  }

  /** Gives back room that nothing refers to any more. */
  release({ address, size }: Extent): void {
    const before = this.holes.find((hole) => hole.address + hole.size === address)
    const after = this.holes.find((hole) => hole.address === address + size)
    const joined = { address: before?.address ?? address, size: (before?.size ?? 0) + size + (after?.size ?? 0) }
    this.holes = this.holes.filter((hole) => hole !== before && hole !== after)
    if (joined.address + joined.size === this.end) this.end = joined.address
    else if (this.holes.length < MOST_HOLES) this.holes = [...this.holes, joined].sort((a, b) => a.address - b.address)
  }

  /** Takes `bytes` over: they may not reach the file before `flush`. */
  *write(address: number, bytes: Uint8Array): Reading<void> {
    const follows = address === this.waitingFrom + this.waitingBytes
    if (!follows || this.waitingBytes + bytes.length > CALL_BYTES) {
      yield* this.flush()
      this.waitingFrom = address
    }
    this.waiting.push(bytes)
    this.waitingBytes += bytes.length
  }

  /** Writes `bytes` to free room, and gives their address. */
  *add(bytes: Uint8Array): Reading<number> {
    const address = this.allocate(bytes.length)
    yield* this.write(address, bytes)
    return address
  }

  /** The result is the caller's to change. */
  *read(address: number, size: number): Reading<Uint8Array> {
    yield* this.flush()
    const bytes = new Uint8Array(size)
    yield readAt(this.handle, this.file, this.base + address, bytes)
    return bytes
  }

  *flush(): Reading<void> {
    const { waiting, waitingBytes } = this
    if (waiting.length === 0) return
    this.waiting = []
    this.waitingBytes = 0
    const bytes = waiting.length === 1 ? waiting[0] : join(waiting, waitingBytes)
    yield writeAt(this.handle, this.file, this.base + this.waitingFrom, bytes)
  }
}

const join = (parts: ReadonlyArray<Uint8Array>, size: number): Uint8Array => {
  const bytes = new Uint8Array(size)
  let done = 0
  for (const part of parts) {
    bytes.set(part, done)
    done += part.length
  }
  return bytes
}
