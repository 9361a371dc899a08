import type { SourceRecord } from "./Source.ts"
import type { Mark, Update } from "./updates.ts"

/** A source, and its marks by the paths inside it. */
export interface RecordedSource {
  readonly record: SourceRecord
  readonly marks: Map<string, Mark>
}

/** The files as they were for the runs in a journal: the sum of its updates. */
export class Baseline {
  /** By their keys. */
  readonly sources = new Map<string, RecordedSource>()
  /** Without a result, no change can make the journal serve a stale one. */
  hasResults = false
  /** The keys of the sources that no run has finished with yet, so that it is unknown whether runs write to them. */
  readonly untried = new Set<string>()

  apply({ sources }: Update): void {
    for (const { marks, ...record } of sources) {
      if (!this.sources.has(record.key)) this.untried.add(record.key)
      const all = this.sources.get(record.key)?.marks ?? new Map<string, Mark>()
      const entries = Object.entries(marks)
      for (const [inner, mark] of entries) all.set(inner, mark)
      if (entries.length === 0) this.sources.delete(record.key)
      else this.sources.set(record.key, { record, marks: all })
    }
  }

  noteResult(): void {
    this.hasResults = true
    if (this.untried.size > 0) this.untried.clear()
  }
}
