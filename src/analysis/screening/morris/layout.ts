import { refuse } from "../../../core/errors/errors.ts"
import type { Definition } from "../../../parameters/Definition.ts"
import { checkLength, defineLists } from "../../../parameters/lists.ts"
import type { Move } from "./effects.ts"
import { groupsOf } from "./groups.ts"
import type { MorrisDesign } from "./types.ts"

/** What a design does to each parameter or group. */
export interface Layout {
  readonly names: ReadonlyArray<string>
  readonly parameterNames: ReadonlyArray<string>
  readonly trajectories: number
  /** For each name a move in each trajectory, or none if it is held. */
  readonly moves: ReadonlyArray<ReadonlyArray<Move>>
  /** False for a group of several parameters. */
  readonly directed: ReadonlyArray<boolean>
}

type Range = Pick<Definition, "name" | "lower" | "upper">

/** Of the range. Points that went through a text file may be rounded past a bound. */
const SLACK = 1e-3

const checkPoints = (points: MorrisDesign["points"], ranges: ReadonlyArray<Range>): void =>
  points.forEach((point, run) => {
    checkLength(`Point ${run}`, point, ranges.length)
    ranges.forEach(({ lower, name, upper }, index) => {
      const slack = SLACK * (upper - lower)
      const value = point[index]
      if (Number.isFinite(value) && value >= lower - slack && value <= upper + slack) return
      refuse(`Point ${run} has ${name} = ${value}, not a number from ${lower} to ${upper}.`)
    })
  })

/** Finds the moves from the points alone, so it reads any program's trajectories. Throws if they are none. */
export const layoutOf = (design: MorrisDesign): Layout => {
  const bounds = defineLists({ lower: design.lower, upper: design.upper, names: design.names })
  const parameterNames = bounds.map(({ name }) => name)
  const points = design.unitPoints ?? design.points
  if (points.length !== design.points.length) refuse("unitPoints must have an entry for each of points.")
  const ranges = design.unitPoints ? bounds.map(({ name }) => ({ name, lower: 0, upper: 1 })) : bounds
  checkPoints(points, ranges)
  const varying = [...ranges.keys()].filter((index) => points.some((point) => point[index] !== points[0][index]))
  const { members, names } = groupsOf(parameterNames, design.groups, varying)
  const length = members.filter((group) => group.length > 0).length + 1
  if (length === 1) refuse("No parameter varies in the points of the design.")
  if (points.length % length !== 0) {
    refuse(
      `The design has ${points.length} points, which are not whole trajectories of ${length}. ` +
        "Keep the points of failed runs, and give groups if it was made with them."
    )
  }
  const moves = names.map((): Array<Move> => [])
  for (let run = 0; run < points.length; run++) {
    if (run % length === length - 1) continue
    const [from, to] = [points[run], points[run + 1]]
    const changes = (index: number): boolean => from[index] !== to[index]
    const moved = names.flatMap((_, factor) => members[factor].some(changes) ? [factor] : [])
    if (moved.length !== 1 || moves[moved[0]].length > Math.floor(run / length)) {
      const what = moved.length === 1 ? `${names[moved[0]]} changes again` : `${moved.length} change`
      refuse(
        `A trajectory changes each parameter or group once, one at a time, but from point ${run} to ${run + 1} ` +
          `${what}. Keep the points in their order, and give groups if the design was made with them.`
      )
    }
    const group = members[moved[0]]
    const steps = group.filter(changes).map((index) =>
      (to[index] - from[index]) / (ranges[index].upper - ranges[index].lower)
    )
    const by = group.length === 1 ? steps[0] : steps.reduce((sum, step) => sum + Math.abs(step), 0) / steps.length
    moves[moved[0]].push({ run, by })
  }
  const directed = members.map((group) => group.length < 2)
  return { names, parameterNames, trajectories: points.length / length, moves, directed }
}
