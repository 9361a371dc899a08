import type { Rows } from "../rows.ts"

/** The step of one factor in one trajectory: from this run to the next, by this signed fraction of its range. */
export interface Move {
  readonly run: number
  readonly by: number
}

/** Statistics of one factor's effects on one output. */
export interface Summary {
  readonly muStar: number
  readonly mu: number
  readonly sigma: number
  readonly count: number
}

/** An effect for each move. NaN where the run before or after it has a gap. */
export const effectsOf = (moves: ReadonlyArray<Move>, { rows }: Rows, output: number): Float64Array => {
  const effects = new Float64Array(moves.length)
  moves.forEach(({ by, run }, at) => effects[at] = (rows[run + 1][output] - rows[run][output]) / by)
  return effects
}

/** Leaves out gaps, and effects too large for a number. */
export const summarize = (effects: Float64Array): Summary => {
  let [count, sum, absolute, squares] = [0, 0, 0, 0]
  for (let at = 0; at < effects.length; at++) {
    if (!Number.isFinite(effects[at])) continue
    count++
    sum += effects[at]
    absolute += Math.abs(effects[at])
  }
  const mu = sum / count
  for (let at = 0; at < effects.length; at++) if (Number.isFinite(effects[at])) squares += (effects[at] - mu) ** 2
  return { muStar: absolute / count, mu, sigma: count < 2 ? NaN : Math.sqrt(squares / (count - 1)), count }
}

/** The outputs that any run has a number for. The others, such as a warm-up period, are no loss of evidence. */
export const outputsPresent = ({ rows, width }: Rows): Array<number> =>
  Array.from({ length: width }, (_, at) => at).filter((output) => rows.some((row) => !Number.isNaN(row[output])))

/** The mean of those that are not NaN. */
export const meanOfKnown = (values: ReadonlyArray<number>): number => {
  const known = values.filter((value) => !Number.isNaN(value))
  return known.reduce((sum, value) => sum + value, 0) / known.length
}
