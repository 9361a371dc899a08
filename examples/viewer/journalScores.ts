import type { JournalRun } from "effect-partialwrap"
import * as Either from "effect/Either"
import { isRecord } from "effect/Predicate"

/** One way to make a number of each run. */
export interface Score {
  readonly label: string
  /** NaN for a run that failed or has no finite number there. */
  readonly of: (run: JournalRun) => number
}

const MAX_SCORES = 200

const isList = (value: unknown): value is Iterable<unknown> => Array.isArray(value) || ArrayBuffer.isView(value)
const isNumeric = (value: unknown): value is number | bigint => typeof value === "number" || typeof value === "bigint"

// A gap makes the whole sum NaN: skipping it would rank the run with the most gaps best.
const sumOfSquares = (value: unknown): number => {
  if (!isList(value)) return isNumeric(value) ? Number(value) ** 2 : NaN
  let sum: number | undefined
  for (const item of value) sum = (sum ?? 0) + sumOfSquares(item)
  return sum ?? NaN
}

const scoreAt = (path: ReadonlyArray<string>, series: boolean): Score => {
  const name = path.length === 0 ? "result" : path.join(".")
  return {
    label: series ? `sum of squares of ${name}` : name,
    of: ({ result }) => {
      let value = Either.getOrUndefined(result)
      for (const key of path) value = isRecord(value) ? value[key] : undefined
      const score = series ? (isList(value) ? sumOfSquares(value) : NaN) : (isNumeric(value) ? Number(value) : NaN)
      return Number.isFinite(score) ? score : NaN
    }
  }
}

/** Every number and series of numbers in the results, at any depth of records. Single numbers come first. */
export const scoresOf = (runs: ReadonlyArray<JournalRun>): Array<Score> => {
  const numbers = new Map<string, Score>()
  const series = new Map<string, Score>()
  const visit = (value: unknown, path: ReadonlyArray<string>): void => {
    const found = isList(value) ? series : numbers
    const key = JSON.stringify(path)
    if (isList(value) || isNumeric(value)) {
      if (found.size < MAX_SCORES && !found.has(key) && Number.isFinite(sumOfSquares(value))) {
        found.set(key, scoreAt(path, found === series))
      }
    } else if (isRecord(value)) {
      for (const [field, inner] of Object.entries(value)) visit(inner, [...path, field])
    }
  }
  for (const { result } of runs) visit(Either.getOrUndefined(result), [])
  return [...numbers.values(), ...series.values()]
}

/** For each run, the index of the best one up to it, or -1 while none has a score. */
export const bestSoFar = (scores: ReadonlyArray<number>, highest = false): Array<number> => {
  let best = -1
  return scores.map((score, run) => {
    if (!Number.isNaN(score) && (best < 0 || (highest ? score > scores[best] : score < scores[best]))) best = run
    return best
  })
}
