import type { Scaling } from "../../parameters/scaling.ts"
import type { SearchResult } from "../search/types.ts"
import type { Findings } from "./descend.ts"
import type { Jacobian } from "./Differences.ts"
import { inverseOf } from "./uncertainty.ts"

/** How well the data determine the parameters, in their own units. Each list covers held parameters too. */
export interface Estimates {
  /** 0 for a held parameter, `Infinity` for one that the data do not determine, NaN where it is not known. */
  readonly standardErrors: Array<number>
  readonly covariance: Array<Array<number>>
  /** NaN for a parameter that is held or has no finite standard error. */
  readonly correlations: Array<Array<number>>
  /** The residuals with a weight above 0, less the number of parameters, or combinations, that they determine. */
  readonly degreesOfFreedom: number
  /** A sentence for each reason to distrust the standard errors. */
  readonly notes: ReadonlyArray<string>
}

/** What the estimates are made from. */
export interface Evidence extends Findings {
  readonly scaling: Scaling
  readonly observations: number
  readonly absoluteWeights: boolean
}

/** The best run may be one of the Jacobian's own, a step or two from its centre. */
const isNextTo = ({ columns, point }: Jacobian, x: ReadonlyArray<number>, scaling: Scaling): boolean => {
  const [centre, slopes] = [scaling.vectorAt(point), scaling.slopesAt(point)]
  return scaling.free.every((index, axis) =>
    Math.abs(x[index] - centre[index]) <= 5 * columns[axis].step * slopes[axis]
  )
}

export const estimatesOf = ({ reason, value, x }: SearchResult, evidence: Evidence): Estimates => {
  const { absoluteWeights, observations, repeated, scaling } = evidence
  const { free, names } = scaling
  const isAtBest = reason === "converged" || evidence.jacobian && isNextTo(evidence.jacobian, x, scaling)
  const jacobian = isAtBest ? evidence.jacobian : undefined
  const isKnown = jacobian?.columns.every((column) => column.isKnown)
  const inverse = jacobian && isKnown ? inverseOf(jacobian, repeated) : undefined
  const slopes = jacobian ? scaling.slopesAt(jacobian.point) : []
  const degreesOfFreedom = Math.max(0, observations - (inverse?.rank ?? free.length))
  const variance = absoluteWeights ? 1 : degreesOfFreedom > 0 ? value / degreesOfFreedom : NaN

  const axes = names.map((_, index) => free.indexOf(index))
  const table = (entry: (row: number, column: number) => number): Array<Array<number>> =>
    axes.map((row) => axes.map((column) => entry(row, column)))
  const covariance = table((row, column) => {
    if (row < 0 || column < 0) return 0
    if (inverse === undefined) return NaN
    if (!inverse.isDetermined[row] || !inverse.isDetermined[column]) return row === column ? Infinity : NaN
    return variance * inverse.entries[row][column] * (slopes[row] * slopes[column])
  })
  const correlations = table((row, column) => {
    if (!inverse?.isDetermined[row] || !inverse.isDetermined[column]) return NaN
    const { entries } = inverse
    const spreads = Math.sqrt(entries[row][row]) * Math.sqrt(entries[column][column])
    return row === column ? 1 : Math.max(-1, Math.min(1, entries[row][column] / spreads))
  })

  const notes: Array<string> = []
  const noteOn = (holds: (index: number, axis: number) => boolean, sentence: (list: string) => string): void => {
    const list = free.filter(holds).map((index) => names[index]).join(", ")
    if (list !== "") notes.push(sentence(list))
  }
  if (jacobian === undefined && free.length > 0) {
    notes.push(`No standard errors: the search stopped (${reason}) before it had a Jacobian at the best point.`)
  } else if (reason !== "converged" && inverse !== undefined) {
    notes.push("The search did not converge, so the standard errors are those of a point that may be no optimum.")
  }
  if (Number.isNaN(variance)) notes.push("No standard errors: there are no more residuals than parameters.")
  noteOn(
    (_, axis) => jacobian?.columns[axis].isKnown === false,
    (list) => `No standard errors: the runs that varied ${list} failed.`
  )
  noteOn(
    (_, axis) => inverse?.isDetermined[axis] === false,
    (list) => `The data do not determine ${list}: no effect, or one that other parameters can undo.`
  )
  const corners = [0, 1].map((unit) => scaling.vectorAt(free.map(() => unit)))
  const centre = jacobian ? scaling.vectorAt(jacobian.point) : x
  noteOn(
    (index) => corners.some((corner) => corner[index] === x[index] || corner[index] === centre[index]),
    (list) => `On a bound: ${list}. The standard errors ignore bounds, so they give no confidence interval here.`
  )
  const standardErrors = covariance.map((row, index) => Math.sqrt(row[index]))
  return { standardErrors, covariance, correlations, degreesOfFreedom, notes }
}
