import type { FailedRun } from "../../batch/failures.ts"

/** One run of an analysis. */
export interface Trial<Value = number> {
  readonly x: ReadonlyArray<number>
  /** NaN if the run failed. */
  readonly value: Value
}

/** What the result of every analysis has. `writeRuns` saves its runs. */
export interface AnalysisResult<Value = number> {
  /** Model runs, the failed ones included. */
  readonly runs: number
  /** The runs that failed or gave no number to work with. */
  readonly failures: ReadonlyArray<FailedRun>
  /** A sentence for each thing to know before trusting the result. */
  readonly notes: ReadonlyArray<string>
  /**
   * Every run, in the order in which the analysis asked for them. That of a screening or a posterior is large, so it is
   * not enumerable: JSON and `{ ...result }` leave it out.
   */
  readonly history: ReadonlyArray<Trial<Value>>
}

/** What a plot needs of a result, which one that was stored as JSON or made by hand has too. */
export type Plotted<Result> = Omit<Result, "byName" | "history" | "notes" | "parameterNames">

/** One entry of each of the lists in `Lists`. */
export type EntryOf<Lists> = { readonly [Key in keyof Lists]: Lists[Key] extends ReadonlyArray<infer A> ? A : never }
