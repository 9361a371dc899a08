import { distance, indexOfHighest } from "../../../numerics/vectors.ts"
import type { Point } from "../../../parameters/space.ts"
import type { Steps } from "../../search/method.ts"
import { byValue, type Candidate } from "../candidate.ts"
import type { Archive } from "./Archive.ts"
import type { Start } from "./descend.ts"
import { bottomOfTrend } from "./trend.ts"

/** A way to find the start of another descent. `turn` counts its earlier uses. */
export type Restart = (archive: Archive, turn: number) => Steps<number, Start | undefined>

/** The length of the first steps of a descent, where nothing is known of the basin. */
export const FIRST_RADIUS = 0.15
/** Added to a point's rank, so that being the very best does not outweigh being far away. */
const RANK_OFFSET = 3
/** Bounds the time of fitting a trend. */
const MOST_TREND_SAMPLES = 500
/** The scales on which a trend is sought, in turn. */
const TREND_REACHES = [0.5, 0.15, 0.3, 0.05]
/** Minima closer than this count once in their own trend. */
const SAME_MINIMUM = 0.01
/** The sizes of jumps, in turn: up to `longest`, and down to `shrinkage` times that, evenly in the logarithm. */
const JUMPS = [{ longest: 0.5, shrinkage: 0.03 }, { longest: 0.15, shrinkage: 0.25 }]
const JUMPS_PER_AXIS = 8
/** Jumps run a few at a time, so that later ones can start from a better point. */
const JUMPS_AT_ONCE = 4
/** A descent after a jump starts with short steps, to stay in the basin where it landed. */
const LARGEST_RADIUS_NEXT_DOOR = 0.05

/** For a separate basin: a good point that is far from every known minimum. */
export const elsewhere: Restart = function*(archive) {
  const { minima, problem, scattered } = archive
  yield* archive.scatter(2 * problem.dimensions + 2)
  if (scattered.length === 0) return undefined
  const scores = scattered.sort(byValue).map(({ point }, rank) =>
    Math.min(...minima.map((known) => distance(known.point, point))) ** 2 / (rank + RANK_OFFSET)
  )
  return { sample: scattered.splice(indexOfHighest(scores), 1)[0], radius: FIRST_RADIUS }
}

/** The samples without those that crowd an earlier one, as the steps of a descent do. */
const thinOut = (samples: ReadonlyArray<Candidate>, gap: number): Array<Candidate> => {
  const kept: Array<Candidate> = []
  for (const sample of samples) {
    if (kept.length < MOST_TREND_SAMPLES && kept.every(({ point }) => distance(point, sample.point) > gap)) {
      kept.push(sample)
    }
  }
  return kept
}

/** For a rippled or noisy bowl: the bottom of the trend around the best run, at one scale after another. */
export const downTheTrend: Restart = function*(archive, turn) {
  const centre = archive.best.point
  const reach = TREND_REACHES[turn % TREND_REACHES.length]
  const fresh = yield* archive.run(archive.spread(archive.filled(4 * centre.length + 2), centre, reach))
  const isNear = ({ point, value }: Candidate): boolean =>
    value < Infinity && point.every((at, i) => Math.abs(at - centre[i]) <= reach)
  const near = thinOut([...fresh, ...archive.recent].filter(isNear), reach / 5)
  const bottoms = [
    bottomOfTrend(near, centre, reach),
    bottomOfTrend(thinOut(archive.minima, SAME_MINIMUM), centre, 0.5)
  ]
    .filter((point) => point !== undefined)
  if (bottoms.length === 0) return undefined
  const tried = (yield* archive.run(bottoms)).sort(byValue)
  const sample = tried.find(({ point }) => distance(point, centre) > reach / 20) ?? tried[0]
  return { sample, radius: reach / 5 }
}

/** For a neighbouring basin: jumps of one coordinate, and of those the one that rises least for its length. */
export const nextDoor: Restart = function*(archive, turn) {
  const { dimensions, random } = archive.problem
  let chosen: { start: Start; steepness: number } | undefined
  const { longest, shrinkage } = JUMPS[turn % JUMPS.length]
  const jump = (centre: Point, axis: number): Point =>
    centre.map((at, i) => {
      if (i !== axis) return at
      const step = (random.uniform() < 0.5 ? -longest : longest) * shrinkage ** random.uniform()
      return at + step >= 0 && at + step <= 1 ? at + step : at - step
    })
  const count = archive.filled(Math.min(JUMPS_AT_ONCE, dimensions))
  for (let made = 0; made < JUMPS_PER_AXIS * dimensions; made += count) {
    const { point: centre, value } = archive.best
    const jumps = Array.from({ length: count }, (_, at) => jump(centre, (made + at) % dimensions))
    for (const sample of yield* archive.run(jumps)) {
      const length = distance(sample.point, centre)
      const steepness = (sample.value - value) / length ** 2
      const isKnown = archive.minima.some(({ point }) => distance(point, sample.point) < length / 3)
      if (isKnown || !(steepness < (chosen?.steepness ?? Infinity))) continue
      chosen = { start: { sample, radius: Math.min(LARGEST_RADIUS_NEXT_DOOR, length / 4) }, steepness }
    }
  }
  return chosen?.start
}
