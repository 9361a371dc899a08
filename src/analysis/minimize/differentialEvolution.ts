import type { Random } from "../../numerics/Random.ts"
import { latinPoints } from "../../numerics/unitCube.ts"
import type { Point } from "../../parameters/space.ts"
import type { Ending, Problem, Steps } from "../search/method.ts"
import { descend } from "./bfgs.ts"
import { byValue, type Candidate, clamp, distance, run } from "./candidate.ts"
import { type Found, withRestarts } from "./restarts.ts"

/** A population this narrow is in one valley, where BFGS is quicker. */
const NARROW = 2e-3
const SMALLEST_POPULATION = 5
/** The part of the population towards which the others move. */
const ELITE = 0.2
const LEARNING_RATE = 0.1

/** How a trial is made: the weight of the differences, and the chance that an axis changes. */
interface Control {
  readonly weight: number
  readonly crossover: number
}

const controlNear = (usual: Control, random: Random): Control => {
  let weight = 0
  while (weight <= 0) weight = usual.weight + 0.1 * Math.tan(Math.PI * (random.uniform() - 0.5))
  return { weight: Math.min(1, weight), crossover: clamp(usual.crossover + 0.1 * random.normal()) }
}

const learn = (usual: Control, successes: ReadonlyArray<Control>): Control => {
  if (successes.length === 0) return usual
  const sum = (of: (control: Control) => number): number => successes.reduce((total, one) => total + of(one), 0)
  const towards = (from: number, to: number): number => from + LEARNING_RATE * (to - from)
  return {
    // Leans to the large weights, since small ones succeed often but gain little.
    weight: towards(usual.weight, sum(({ weight }) => weight ** 2) / sum(({ weight }) => weight)),
    crossover: towards(usual.crossover, sum(({ crossover }) => crossover) / successes.length)
  }
}

const trialFor = (at: number, sorted: ReadonlyArray<Candidate>, control: Control, random: Random): Point => {
  const other = (...taken: Array<number>): number => {
    const index = random.integer(sorted.length)
    return taken.includes(index) ? other(...taken) : index
  }
  const first = other(at)
  const [plus, minus] = [sorted[first].point, sorted[other(at, first)].point]
  const leader = sorted[random.integer(Math.max(2, Math.round(ELITE * sorted.length)))].point
  const surelyChanged = random.integer(leader.length)
  return sorted[at].point.map((unit, axis) => {
    if (axis !== surelyChanged && random.uniform() >= control.crossover) return unit
    const moved = unit + control.weight * (leader[axis] - unit + plus[axis] - minus[axis])
    return moved < 0 || moved > 1 ? (unit + clamp(moved)) / 2 : moved
  })
}

function* evolve(problem: Problem, size: number, isFirst: boolean): Steps<number, Found> {
  const { dimensions, maxRuns, random, runs, start, tolerance = 0 } = problem
  const points: Array<Point> = latinPoints(size, dimensions, random)
  if (isFirst && start !== undefined) points[0] = start
  const first = (yield* run(points)).sort(byValue)
  let population = first
  // The first search is quick where parameters interact. The later ones are thorough where there are many minima.
  let usual: Control = isFirst ? { weight: 0.6, crossover: 0.9 } : { weight: 0.5, crossover: 0.3 }
  const lastRun = maxRuns - Math.min(maxRuns / 10, 50 * dimensions)
  const hasRunsToKeep = runs() < lastRun

  for (let idle = 0; idle < 40 + 5 * dimensions && !(hasRunsToKeep && runs() >= lastRun);) {
    const [best] = population
    const better = population.slice(0, Math.ceil(0.75 * size))
    if (better.every(({ point }) => distance(point, best.point) < Math.max(NARROW, tolerance))) break
    if (population[size - 1].value - best.value <= 1e-9 * Math.min(Math.abs(best.value), first[0].value - best.value)) {
      break
    }
    const controls = population.map(() => controlNear(usual, random))
    const trials = yield* run(controls.map((control, at) => trialFor(at, population, control, random)))
    usual = learn(usual, controls.filter((_, at) => trials[at].value < population[at].value))
    const middle = population[size >> 1].value
    population = population.map((old, at) => trials[at].value <= old.value ? trials[at] : old).sort(byValue)
    idle = population[0].value < best.value || population[size >> 1].value < middle ? 0 : idle + 1
  }
  const [best] = population
  return { best: best.value === Infinity ? best : (yield* descend(best, problem)).best, first }
}

/** Differential evolution that adapts its controls (JADE; Zhang and Sanderson, 2009). BFGS polishes each result. */
export const differentialEvolution = (problem: Problem): Steps<number, Ending> => {
  const size = Math.max(SMALLEST_POPULATION, problem.batchSize ?? Math.min(100, 10 + 3 * problem.dimensions))
  return withRestarts(problem.tolerance, (growth) => evolve(problem, size * growth, growth === 1))
}
