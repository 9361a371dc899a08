/** Numbers held for answering a vector that comes again. */
const MOST_NUMBERS = 20_000_000

type Vector = ReadonlyArray<number>

/** The outcomes of the vectors that a search has tried, so that none is run twice. */
export class Memory<Outcome> {
  private readonly outcomes = new Map<string, Outcome>()
  private numbers = 0

  /** Those of `xs` that are not known, each once. A full memory starts afresh here, between two steps. */
  findNew(xs: ReadonlyArray<Vector>): Array<Vector> {
    if (this.numbers >= MOST_NUMBERS) {
      this.outcomes.clear()
      this.numbers = 0
    }
    const distinct = new Map(xs.map((x) => [x.join(), x]))
    return [...distinct].flatMap(([key, x]) => this.outcomes.has(key) ? [] : [x])
  }

  remember(x: Vector, outcome: Outcome): void {
    this.outcomes.set(x.join(), outcome)
    this.numbers += x.length + ((outcome as { length?: number } | undefined)?.length ?? 1)
  }

  recall(x: Vector): Outcome | undefined {
    return this.outcomes.get(x.join())
  }
}
