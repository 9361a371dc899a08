import type { Random } from "../../numerics/Random.ts"
import { latinPoints } from "../../numerics/unitCube.ts"
import type { Point, Space } from "../../parameters/space.ts"
import type { Settings } from "./settings.ts"

/** A point that was run. */
export interface Position {
  readonly point: Point
  readonly x: ReadonlyArray<number>
  readonly logProbability: number
}

/** The position of each walker. One that stays put keeps the same object. */
export type Ensemble = ReadonlyArray<Position>

/** The longest stretch, `a` in Goodman and Weare (2010). */
const STRETCH = 2

const near = (centre: Point, reach: number, offsets: Point): Point =>
  centre.map((unit, at) => {
    const [low, high] = [Math.max(0, unit - reach), Math.min(1, unit + reach)]
    return low + offsets[at] * (high - low)
  })

/**
 * Starting points for the walkers that have none yet. They are drawn ever closer to those that have one, or, while
 * there is none, ever further from `x0`.
 */
export const startingPoints = (settings: Settings, found: Ensemble, round: number): Array<Point> => {
  const { random, space: { free }, spread, start, walkers } = settings
  const points = latinPoints(walkers - found.length, free.length, random)
  if (found.length > 0) {
    const reach = (start === undefined ? 1 : spread) / 2 ** (round - 1)
    return points.map((offsets) => near(found[random.integer(found.length)].point, reach, offsets))
  }
  if (start === undefined) return points
  return points.map((offsets, at) => round + at === 0 ? start : near(start, spread * 4 ** round, offsets))
}

/** A stretch move of one walker. */
export interface Proposal {
  readonly walker: number
  readonly point: Point
  /** It is taken if it raises the log-density by more than this. */
  readonly threshold: number
}

/** Moves along the lines to walkers of the other half. Those that would leave the bounds are dropped. */
export const propose = (
  ensemble: Ensemble,
  moving: ReadonlyArray<number>,
  resting: ReadonlyArray<number>,
  random: Random
): Array<Proposal> =>
  moving.map((walker) => {
    const anchor = ensemble[resting[random.integer(resting.length)]].point
    const stretch = ((STRETCH - 1) * random.uniform() + 1) ** 2 / STRETCH
    const point = ensemble[walker].point.map((unit, at) => anchor[at] + stretch * (unit - anchor[at]))
    return { walker, point, threshold: Math.log(1 - random.uniform()) - (point.length - 1) * Math.log(stretch) }
  }).filter(({ point }) => point.every((unit) => unit >= 0 && unit <= 1))

/** The density in the unit cube, the priors included. */
export const logDensity = ({ logProbability, point }: Position, { scales }: Space): number =>
  scales.reduce((sum, { logPriorAt }, axis) => sum + logPriorAt(point[axis]), logProbability)
