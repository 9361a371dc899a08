import { refuse } from "../../../core/errors/errors.ts"
import { distance } from "../../../numerics/vectors.ts"
import type { Method } from "../../search/method.ts"
import { Archive } from "./Archive.ts"
import { descend, ROUGH_RESOLUTION, type Start } from "./descend.ts"
import { downTheTrend, elsewhere, FIRST_RADIUS, nextDoor } from "./restarts.ts"

/** The time of a step grows with the cube of the number of parameters. */
export const MOST_PARAMETERS = 200
/** The restarts in a row that may find nothing better. */
const PATIENCE = 21
const RESTARTS = [elsewhere, downTheTrend, nextDoor]
/** The first sample only picks a start, so it stays small however many parameters there are. */
const LARGEST_FIRST_SAMPLE = 30
/** A restart has found something new if it gains this share of the value, at least this far from the old best. */
const LEAST_GAIN = 1e-6
const LEAST_MOVE = 1e-5
/** The runs for each parameter that are kept for the last digits. */
const POLISHING_RUNS = 50

/** Trust-region descents on quadratic models, from a small global sample and then from three kinds of restart. */
export const surrogate: Method = function*(problem) {
  const { dimensions } = problem
  if (dimensions > MOST_PARAMETERS) {
    refuse(
      `The surrogate method varies at most ${MOST_PARAMETERS} parameters, but ${dimensions} are free. `
        + `Hold some with mask, or choose the method "bfgs" or "cmaEs".`
    )
  }
  const archive = new Archive(problem)
  yield* archive.scatter(Math.min(2 * dimensions + 2, LARGEST_FIRST_SAMPLE), problem.start && [problem.start])
  while (archive.best.value === Infinity) yield* archive.scatter(dimensions + 1)
  archive.scattered.splice(archive.scattered.indexOf(archive.best), 1)
  archive.minima.push(yield* descend(archive, { sample: archive.best, radius: FIRST_RADIUS }))

  let polished = archive.best
  for (let turn = 0, fruitless = 0; fruitless < PATIENCE; turn++) {
    const before = archive.best
    let start: Start | undefined = yield* RESTARTS[turn % RESTARTS.length](archive, Math.floor(turn / RESTARTS.length))
    if (archive.best !== before) start = { sample: archive.best, radius: start?.radius ?? FIRST_RADIUS }
    if (start !== undefined && start.sample.value < Infinity) archive.minima.push(yield* descend(archive, start, true))
    // A spare place in a batch, or a descent that was given up, may have left the best run unrefined.
    if (archive.minima.every(({ value }) => value > archive.best.value)) {
      archive.minima.push(yield* descend(archive, { sample: archive.best, radius: FIRST_RADIUS / 5 }, true))
    }
    const { point, value } = archive.best
    const isProgress = before.value - value > LEAST_GAIN * Math.abs(value)
      && distance(point, before.point) > Math.max(LEAST_MOVE, problem.tolerance ?? 0)
    fruitless = isProgress ? 0 : fruitless + 1
    // The last digits wait until this basin has stood a few restarts, or the runs are nearly used up.
    const isDue = fruitless >= 2 * RESTARTS.length || problem.maxRuns - problem.runs() < POLISHING_RUNS * dimensions
    if (isDue && archive.best !== polished) {
      archive.minima.push(yield* descend(archive, { sample: archive.best, radius: ROUGH_RESOLUTION / 2 }))
      polished = archive.best
    }
  }
  return { reason: "converged", message: `${PATIENCE} restarts in a row found nothing better.` }
}
