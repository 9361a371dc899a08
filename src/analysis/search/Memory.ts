/** Numbers held for answering a vector that comes again. */
const MOST_NUMBERS = 20_000_000

/** A vector with the text that it is remembered by. */
export interface KeyedVector {
  readonly x: ReadonlyArray<number>
  readonly key: string
}

/** Spelling the numbers out is dear beside a quick model, so it is done once for each vector. */
export const attachKey = (x: ReadonlyArray<number>): KeyedVector => ({ x, key: x.join() })

/** The outcomes of the vectors that a search has tried, so that none is run twice. */
export class Memory<Outcome> {
  private readonly outcomes = new Map<string, Outcome>()
  private numbers = 0

  /** The vectors that are not known, each once. A full memory starts afresh here, between two steps. */
  findNew(vectors: ReadonlyArray<KeyedVector>): Array<KeyedVector> {
    if (this.numbers >= MOST_NUMBERS) {
      this.outcomes.clear()
      this.numbers = 0
    }
    const distinct = new Map(vectors.map((vector) => [vector.key, vector]))
    return [...distinct.values()].filter(({ key }) => !this.outcomes.has(key))
  }

  remember({ key, x }: KeyedVector, outcome: Outcome): void {
    this.outcomes.set(key, outcome)
    this.numbers += x.length + ((outcome as { length?: number } | undefined)?.length ?? 1)
  }

  recall({ key }: KeyedVector): Outcome | undefined {
    return this.outcomes.get(key)
  }
}
