const TAIL_BYTES = 8192

/** The end of a stream of any length, in constant memory. */
export class Tail {
  /** The number of bytes so far. */
  total = 0
  private bytes: Uint8Array | undefined
  private length = 0

  add(chunk: Uint8Array): void {
    this.total += chunk.length
    const bytes = this.bytes ??= new Uint8Array(2 * TAIL_BYTES)
    const added = chunk.subarray(Math.max(0, chunk.length - TAIL_BYTES))
    if (this.length + added.length > bytes.length) {
      bytes.copyWithin(0, this.length - TAIL_BYTES, this.length)
      this.length = TAIL_BYTES
    }
    bytes.set(added, this.length)
    this.length += added.length
  }

  text(): string {
    return new TextDecoder().decode(this.bytes?.subarray(Math.max(0, this.length - TAIL_BYTES), this.length))
  }
}
