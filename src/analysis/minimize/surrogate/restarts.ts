import type { Point } from "../../../parameters/space.ts"
import type { Steps } from "../../search/method.ts"
import { distance, highest } from "./algebra.ts"
import { type Archive, byValue, type Sample } from "./Archive.ts"
import type { Start } from "./descend.ts"
import { bottomOfTrend } from "./trend.ts"

/** A way to find the start of another descent. `turn` counts its earlier uses. */
export type Restart = (archive: Archive, turn: number) => Steps<number, Start | undefined>

export const FIRST_RADIUS = 0.15

/** For a separate basin: a good point that is far from every known minimum. */
export const elsewhere: Restart = function*(archive) {
  const { minima, problem, scattered } = archive
  yield* archive.scatter(2 * problem.dimensions + 2)
  if (scattered.length === 0) return undefined
  const scores = scattered.sort(byValue).map(({ point }, rank) =>
    Math.min(...minima.map((known) => distance(known.point, point))) ** 2 / (rank + 3)
  )
  return { sample: scattered.splice(highest(scores), 1)[0], radius: FIRST_RADIUS }
}

/** The samples without those that crowd an earlier one, as the steps of a descent do. */
const thinned = (samples: ReadonlyArray<Sample>, gap: number): Array<Sample> => {
  const kept: Array<Sample> = []
  for (const sample of samples) {
    if (kept.length < 500 && kept.every(({ point }) => distance(point, sample.point) > gap)) kept.push(sample)
  }
  return kept
}

/** For a rippled or noisy bowl: the bottom of the trend around the best run, at one scale after another. */
export const downTheTrend: Restart = function*(archive, turn) {
  const centre = archive.best.point
  const reach = [0.5, 0.15, 0.3, 0.05][turn % 4]
  const fresh = yield* archive.run(archive.spread(archive.filled(4 * centre.length + 2), centre, reach))
  const isNear = ({ point, value }: Sample): boolean =>
    value < Infinity && point.every((at, i) => Math.abs(at - centre[i]) <= reach)
  const near = thinned([...fresh, ...archive.recent].filter(isNear), reach / 5)
  const bottoms = [bottomOfTrend(near, centre, reach), bottomOfTrend(thinned(archive.minima, 0.01), centre, 0.5)]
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
  const [longest, shrinkage] = turn % 2 === 0 ? [0.5, 0.03] : [0.15, 0.25]
  const jump = (centre: Point, axis: number): Point =>
    centre.map((at, i) => {
      if (i !== axis) return at
      const step = (random.uniform() < 0.5 ? -longest : longest) * shrinkage ** random.uniform()
      return at + step >= 0 && at + step <= 1 ? at + step : at - step
    })
  const count = archive.filled(Math.min(4, dimensions))
  for (let made = 0; made < 8 * dimensions; made += count) {
    const { point: centre, value } = archive.best
    const jumps = Array.from({ length: count }, (_, at) => jump(centre, (made + at) % dimensions))
    for (const sample of yield* archive.run(jumps)) {
      const length = distance(sample.point, centre)
      const steepness = (sample.value - value) / length ** 2
      const isKnown = archive.minima.some(({ point }) => distance(point, sample.point) < length / 3)
      if (isKnown || !(steepness < (chosen?.steepness ?? Infinity))) continue
      chosen = { start: { sample, radius: Math.min(0.05, length / 4) }, steepness }
    }
  }
  return chosen?.start
}
