import type { Place } from "./Scanner.ts"

/** A number is its own result. Anything else is read from the file when it is asked for. */
export type Entry = number | Place

/** Half of what a Map can hold in V8. */
const KEYS_PER_MAP = 2 ** 23
const KEY_SLICE = 1024

const doubles = new Float64Array(KEY_SLICE)
const units = new Uint16Array(doubles.buffer)

/** The bits of a vector as a string, at 8 bytes a parameter. All NaNs are one; 0 and -0 are two. */
export const keyOf = (x: ReadonlyArray<number>): string => {
  let key = ""
  for (let from = 0; from < x.length; from += KEY_SLICE) {
    const count = Math.min(KEY_SLICE, x.length - from)
    for (let at = 0; at < count; at++) {
      if (Number.isNaN(x[from + at])) units.fill(0xffff, 4 * at, 4 * at + 4)
      else doubles[at] = x[from + at]
    }
    key += Reflect.apply(String.fromCharCode, undefined, units.subarray(0, 4 * count))
  }
  return key
}

/** For each vector, its first result, or else its last failure. */
export class RunIndex {
  /** The length of the first vector with a result. A failure sets none, as a wrong length may be its cause. */
  parameters: number | undefined
  private readonly results = [new Map<string, Entry>()]
  private readonly failures: Map<string, Place> | undefined

  constructor(keepsFailures: boolean) {
    this.failures = keepsFailures ? new Map() : undefined
  }

  get(key: string): Entry | undefined {
    return this.resultOf(key) ?? this.failures?.get(key)
  }

  addResult(x: ReadonlyArray<number>, result: unknown, place: Place): void {
    const key = keyOf(x)
    this.parameters ??= x.length
    if (this.resultOf(key) !== undefined) return
    if (this.results[0].size === KEYS_PER_MAP) this.results.unshift(new Map())
    this.results[0].set(key, typeof result === "number" ? result : place)
  }

  addFailure(x: ReadonlyArray<number>, place: Place): void {
    this.failures?.set(keyOf(x), place)
  }

  forgetFailures(): void {
    this.failures?.clear()
  }

  private resultOf(key: string): Entry | undefined {
    for (const results of this.results) {
      const entry = results.get(key)
      if (entry !== undefined) return entry
    }
    return undefined
  }
}
