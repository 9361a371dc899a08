import type { Ending, Problem, Steps } from "../search/method.ts"
import { byValue, type Candidate, run } from "./candidate.ts"
import { Distribution } from "./Distribution.ts"
import { fold, tryBounds, unfold } from "./fold.ts"
import { type Found, withRestarts } from "./restarts.ts"

const TOLERANCE = 1e-8
const SMALLEST_POPULATION = 4

function* adapt(problem: Problem, size: number, isFirst: boolean): Steps<number, Found> {
  const { dimensions, random, tolerance = TOLERANCE } = problem
  const start = isFirst ? problem.start : undefined
  const mean = start ?? Array.from({ length: dimensions }, () => isFirst ? 0.5 : 0.1 + 0.8 * random.uniform())
  const distribution = new Distribution(unfold(mean), start === undefined ? 0.3 : 0.15, size)
  let best: Candidate = start === undefined ? { point: mean, value: Infinity } : (yield* run([start]))[0]
  let first: ReadonlyArray<Candidate> = []
  let bestMiddle = Infinity
  const patience = 30 + Math.ceil(100 * dimensions / size)

  for (let idle = 0, level = 0; idle < patience && level < 3;) {
    const draws = Array.from({ length: size }, () => distribution.draw(random))
    const tried = yield* run(draws.map(({ position }) => fold(position)))
    const ranked = tried.map((candidate, at) => ({ ...candidate, ...draws[at] })).sort(byValue)
    const [leader, middle] = [ranked[0], ranked[size >> 1].value]
    if (first.length === 0) first = ranked
    idle = leader.value < best.value || middle < bestMiddle ? 0 : idle + 1
    bestMiddle = Math.min(bestMiddle, middle)
    if (leader.value < best.value) best = leader
    if (leader.value === Infinity) {
      // There is no ranking to learn from, so it draws back to a point that worked, if it knows one.
      if (best.value < Infinity) distribution.retreat(unfold(best.point))
      else level++
      continue
    }
    level = ranked[size - 1].value - leader.value <= 1e-14 * Math.abs(leader.value) ? level + 1 : 0
    distribution.update(ranked)
    if (distribution.width < tolerance) break
  }
  return { best: yield* tryBounds(best, Math.max(1e-6, tolerance)), first }
}

/** The covariance matrix adaptation evolution strategy, restarted with a growing population. */
export const cmaEs = (problem: Problem): Steps<number, Ending> => {
  const size = Math.max(SMALLEST_POPULATION, problem.batchSize ?? 4 + Math.floor(3 * Math.log(problem.dimensions)))
  return withRestarts(problem.tolerance, (growth) => adapt(problem, size * growth, growth === 1))
}
