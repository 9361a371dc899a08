import { UnreadableContent } from "../../../../core/errors/errors.ts"
import { decodeText } from "../../classic/attributes.ts"

/** Thrown for a sound part of HDF5 that we cannot represent. It costs one variable or attribute, not the file. */
export class Unsupported extends Error {}

/** Throws `Unsupported`, for `what` such as "a compound type". */
export const unsupported = (what: string): never => {
  throw new Unsupported(`It has ${what}, which is not supported.`)
}

/** Throws `UnreadableContent`. */
export const damaged = (what: string): never => {
  throw new UnreadableContent({ reason: `The file is damaged: ${what}. Copy or make it again.` })
}

/** The bytes that a file takes for an address and for a length. */
export interface Widths {
  readonly address: number
  readonly length: number
}

/** What an address or length of all ones reads as: no address, or no limit. */
export const NONE = Infinity

/** The text before the first zero byte. */
export const terminatedText = (bytes: Uint8Array): string => {
  const end = bytes.indexOf(0)
  return decodeText(end < 0 ? bytes : bytes.subarray(0, end))
}

export const log2 = (value: number): number => Math.floor(Math.log2(value))

/** The bytes that HDF5 gives a field that counts up to `most`. */
export const bytesFor = (most: number): number => Math.floor(log2(Math.max(most, 1)) / 8) + 1

export const paddedTo8 = (length: number): number => Math.ceil(length / 8) * 8

/** Reads little-endian fields in turn, and never past the end. */
export class Cursor {
  at = 0
  readonly bytes: Uint8Array
  readonly widths: Widths

  constructor(bytes: Uint8Array, widths: Widths) {
    this.bytes = bytes
    this.widths = widths
  }

  get left(): number {
    return this.bytes.length - this.at
  }

  skip(count: number): this {
    if (!(count >= 0 && count <= this.left)) damaged("a record is shorter than its fields")
    this.at += count
    return this
  }

  take(count: number): Uint8Array {
    return this.skip(count).bytes.subarray(this.at - count, this.at)
  }

  /** A cursor on the next `count` bytes. */
  part(count: number): Cursor {
    return new Cursor(this.take(count), this.widths)
  }

  uint(width: number): number {
    this.skip(width)
    let value = 0
    for (let back = 1; back <= width; back++) value = value * 256 + this.bytes[this.at - back]
    return value
  }

  address(): number {
    return this.uintOrNone(this.widths.address)
  }

  length(): number {
    return this.uintOrNone(this.widths.length)
  }

  /** Checks a structure's signature. */
  expect(signature: string): this {
    for (let at = 0; at < signature.length; at++) {
      if (this.uint(1) !== signature.charCodeAt(at)) damaged(`a ${signature} block is not where it should be`)
    }
    return this
  }

  private uintOrNone(width: number): number {
    const value = this.uint(width)
    return value === 256 ** width - 1 ? NONE : value
  }
}
