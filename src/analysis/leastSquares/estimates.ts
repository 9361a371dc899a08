import { clamp } from "../../numerics/vectors.ts"
import type { Space } from "../../parameters/space.ts"
import { joinNames } from "../evaluator/byName.ts"
import type { SearchResult } from "../search/types.ts"
import type { Findings } from "./descend.ts"
import type { Jacobian } from "./Jacobians.ts"
import { inverseOf } from "./uncertainty.ts"

/** How well the data determine the parameters, in their own units. Each list covers held parameters too. */
export interface Estimates {
  /** 0 for a held parameter, `Infinity` for one that the data do not determine, NaN for an integer or where it is not known. */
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
  readonly space: Space
  readonly observations: number
  readonly absoluteWeights: boolean
}

/** The best run may be one of the Jacobian's own, a step or two from its centre. */
const isNextTo = ({ columns, point }: Jacobian, x: ReadonlyArray<number>, space: Space): boolean => {
  const [centre, slopes] = [space.vectorAt(point), space.slopesAt(point)]
  return space.free.every((index, axis) => Math.abs(x[index] - centre[index]) <= 5 * columns[axis].step * slopes[axis])
}

/** How a parameter depends on the coordinates of the Jacobian. */
interface Link {
  /** -1 for a parameter that is held or an integer. */
  readonly axis: number
  /** 1 for a free parameter, 0 for a held one, and otherwise that of its tie. */
  readonly factor: number
}

const findLink = ({ definitions, free }: Space, index: number): Link => {
  const { factor, to } = definitions[index].tie ?? { to: index, factor: 1 }
  return { axis: free.indexOf(to), factor: definitions[to].role === "held" ? 0 : factor }
}

export const estimatesOf = ({ reason, value, x }: SearchResult, evidence: Evidence): Estimates => {
  const { absoluteWeights, observations, repeated, space } = evidence
  const { definitions, free, names } = space
  const integers = definitions.filter(({ integer, role }) => integer && role === "free").map(({ name }) => name)
  const isAtBest = reason === "converged" || evidence.jacobian && isNextTo(evidence.jacobian, x, space)
  const jacobian = isAtBest ? evidence.jacobian : undefined
  const isKnown = jacobian?.columns.every((column) => column.isKnown)
  const inverse = jacobian && isKnown ? inverseOf(jacobian, repeated) : undefined
  const slopes = jacobian ? space.slopesAt(jacobian.point) : []
  const degreesOfFreedom = Math.max(0, observations - (inverse?.rank ?? free.length) - integers.length)
  const variance = absoluteWeights ? 1 : degreesOfFreedom > 0 ? value / degreesOfFreedom : NaN

  const links = names.map((_, index) => findLink(space, index))
  const tabulate = (entry: (row: Link, column: Link) => number): Array<Array<number>> =>
    links.map((row) => links.map((column) => entry(row, column)))
  const isDetermined = ({ axis }: Link): boolean => inverse?.isDetermined[axis] ?? false
  const covariance = tabulate((row, column) => {
    if (row.factor === 0 || column.factor === 0) return 0
    if (inverse === undefined || row.axis < 0 || column.axis < 0) return NaN
    if (!isDetermined(row) || !isDetermined(column)) return row === column ? Infinity : NaN
    const units = row.factor * slopes[row.axis] * (column.factor * slopes[column.axis])
    return variance * inverse.entries[row.axis][column.axis] * units
  })
  const correlations = tabulate((row, column) => {
    const sign = Math.sign(row.factor * column.factor)
    if (sign === 0 || !isDetermined(row) || !isDetermined(column)) return NaN
    if (row.axis === column.axis) return sign
    const { entries } = inverse!
    const spreads = Math.sqrt(entries[row.axis][row.axis]) * Math.sqrt(entries[column.axis][column.axis])
    return sign * clamp(entries[row.axis][column.axis] / spreads, -1, 1)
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
    (list) =>
      `No standard errors: the runs that varied ${list} failed${space.constraints ? ", or broke the constraints" : ""}.`
  )
  noteOn(
    (_, axis) => inverse?.isDetermined[axis] === false,
    (list) => `The data do not determine ${list}: no effect, or one that other parameters can undo.`
  )
  if (integers.length > 0) {
    notes.push(`No standard errors for the integers ${joinNames(integers)}. Those of the others take them as known.`)
  }
  const corners = [0, 1].map((unit) => space.vectorAt(free.map(() => unit)))
  const centre = jacobian ? space.vectorAt(jacobian.point) : x
  noteOn(
    (index) => corners.some((corner) => corner[index] === x[index] || corner[index] === centre[index]),
    (list) => `On a bound: ${list}. The standard errors ignore bounds, so they give no confidence interval here.`
  )
  const standardErrors = covariance.map((row, index) => Math.sqrt(row[index]))
  return { standardErrors, covariance, correlations, degreesOfFreedom, notes }
}
