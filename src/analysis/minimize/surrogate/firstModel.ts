import { clamp, withAxis } from "../../../numerics/vectors.ts"
import type { Point } from "../../../parameters/space.ts"
import type { Steps } from "../../search/method.ts"
import type { Candidate } from "../candidate.ts"
import type { Archive } from "./Archive.ts"
import { LocalModel } from "./LocalModel.ts"

/** A rise of this many times the usual one is taken for a penalty. */
const PENALTY_RISE = 1e5
/** The length of a second try, as a share of the first. */
const SHORTENING = 0.3

/** A step along one axis, with the position of the other step on that axis in the list of all. */
interface Move {
  readonly axis: number
  readonly step: number
  readonly partner: number
}

/** One step inwards and one outwards. Near a bound, the second goes half-way inwards instead. */
const planMoves = (centre: Point, radius: number): Array<Move> =>
  centre.flatMap((unit, axis) => {
    const inward = unit < 0.5 ? radius : -radius
    const isNearBound = Math.min(unit, 1 - unit) < radius / 3
    return [
      { axis, step: inward, partner: 2 * axis + 1 },
      { axis, step: isNearBound ? inward / 2 : -inward, partner: 2 * axis }
    ]
  })

/** Whether each run failed or met a penalty. The lower quartile gives the usual rise even if most did. */
const markBad = (runs: ReadonlyArray<Candidate>, centre: Candidate): Array<boolean> => {
  const rises = runs.map(({ value }) => Math.abs(value - centre.value)).filter((rise) => rise > 0)
  const usualRise = rises.sort((a, b) => a - b)[Math.floor((rises.length - 1) / 4)] ?? 0
  return runs.map(({ value }) => value === Infinity || value - centre.value > PENALTY_RISE * usualRise)
}

/** A first model from two steps along each axis. A bad step is tried again, shorter and on the side that worked. */
export function* buildModelAround(archive: Archive, centre: Candidate, radius: number): Steps<number, LocalModel> {
  const pointAt = (axis: number, step: number): Point => withAxis(centre.point, axis, clamp(centre.point[axis] + step))
  const moves = planMoves(centre.point, radius)
  const runs = yield* archive.run(moves.map(({ axis, step }) => pointAt(axis, step)))

  const isBad = markBad(runs, centre)
  const badPlaces = [...moves.keys()].filter((at) => isBad[at])
  const retries = badPlaces.map((at) => {
    const { axis, partner, step } = moves[at]
    return pointAt(axis, SHORTENING * (isBad[partner] ? step : moves[partner].step))
  })
  if (retries.length > 0) {
    const retried = yield* archive.run(retries)
    badPlaces.forEach((at, which) => runs[at] = retried[which])
  }
  return new LocalModel([centre, ...runs.filter(({ value }) => value < Infinity)])
}
