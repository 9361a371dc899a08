import type { Libc } from "./libc.ts"

const POINTER_BYTES = 8

/** The C environment as it was when last read. */
interface Snapshot {
  readonly address: unknown
  /** To each `NAME=value`, and a null at the end. */
  readonly pointers: BigUint64Array
  readonly slots: ReadonlyMap<string, number>
}

/**
 * Makes environments for `posix_spawn` that point at this process's own variables, since copying `process.env` for each
 * run would cost a good part of what the start does.
 */
export class Environment {
  private snapshot: Snapshot | undefined
  /** Holds the added variables' text. Memory of its own, which the garbage collector never moves. */
  private text = Buffer.allocUnsafeSlow(4096)

  constructor(private readonly libc: Libc) {}

  /** Valid until the next call. `undefined` if a variable holds a NUL, or has no value and so is to be removed. */
  build(added: Iterable<readonly [string, string | undefined]>, inherits: boolean): BigUint64Array | undefined {
    const variables = [...added]
    const entries = variables.map(([name, value]) => `${name}=${value}`)
    if (variables.some(([, value], index) => value === undefined || entries[index].includes("\0"))) return undefined
    const addresses = this.store(entries)

    const inherited = inherits ? this.readSnapshot() : undefined
    let count = inherited === undefined ? 0 : inherited.pointers.length - 1
    const pointers = new BigUint64Array(count + variables.length + 1)
    if (inherited !== undefined) pointers.set(inherited.pointers)
    variables.forEach(([name], index) => pointers[inherited?.slots.get(name) ?? count++] = addresses[index])
    return pointers
  }

  /** Gives the address of each. */
  private store(entries: ReadonlyArray<string>): Array<bigint> {
    const bytes = entries.reduce((sum, entry) => sum + Buffer.byteLength(entry) + 1, 0)
    if (bytes > this.text.length) this.text = Buffer.allocUnsafeSlow(bytes)
    const base = BigInt(this.libc.addressOf(this.text, this.text, 0))
    let offset = 0
    return entries.map((entry) => {
      const address = base + BigInt(offset)
      offset += this.text.write(`${entry}\0`, offset)
      return address
    })
  }

  /** Setting or deleting a variable changes the list of pointers, so comparing that finds any change. */
  private readSnapshot(): Snapshot {
    const { libc, snapshot } = this
    const address = libc.environment()
    const isCurrent = snapshot !== undefined && snapshot.address === address &&
      libc.compare(address, snapshot.pointers, snapshot.pointers.byteLength) === 0
    return isCurrent ? snapshot : this.snapshot = this.takeSnapshot(address)
  }

  private takeSnapshot(address: unknown): Snapshot {
    const pointers: Array<bigint> = []
    const slots = new Map<string, number>()
    for (let offset = 0;; offset += POINTER_BYTES) {
      const pointer = BigInt(this.libc.decode(address, offset, "uintptr_t") as number | bigint)
      pointers.push(pointer)
      if (pointer === 0n) return { address, pointers: BigUint64Array.from(pointers), slots }
      const entry = this.libc.decode(address, offset, "const char *") as string
      slots.set(entry.slice(0, entry.indexOf("=")), pointers.length - 1)
    }
  }
}
