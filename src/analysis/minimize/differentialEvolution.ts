import type { Random } from "../../numerics/Random.ts"
import { latinPoints } from "../../numerics/unitCube.ts"
import { clamp, largestDifference } from "../../numerics/vectors.ts"
import type { Point } from "../../parameters/space.ts"
import type { Ending, Problem, Steps } from "../search/method.ts"
import { descend } from "./bfgs.ts"
import { byValue, type Candidate, run } from "./candidate.ts"
import { type Found, withRestarts } from "./restarts.ts"

/** A population this narrow is in one valley, where BFGS is quicker. */
const NARROW = 2e-3
const SMALLEST_POPULATION = 5
/** The part of the population towards which the others move. */
const ELITE = 0.2
const LEARNING_RATE = 0.1
/** The scale of the random change to a control. */
const CONTROL_SPREAD = 0.1
/** The part of the population that must have gathered. The rest may never catch up. */
const GATHERED = 0.75
/** Values that differ by less than this share, of the best and of the gain so far, give selection nothing to go by. */
const LEVEL = 1e-9

/** How a trial is made: the weight of the differences, and the chance that an axis changes. */
interface Control {
  readonly weight: number
  readonly crossover: number
}

const controlNear = (usual: Control, random: Random): Control => {
  let weight = 0
  while (weight <= 0) weight = usual.weight + CONTROL_SPREAD * Math.tan(Math.PI * (random.uniform() - 0.5))
  return { weight: Math.min(1, weight), crossover: clamp(usual.crossover + CONTROL_SPREAD * random.normal()) }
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
  const plus = sorted[first].point
  const minus = sorted[other(at, first)].point
  const leader = sorted[random.integer(Math.max(2, Math.round(ELITE * sorted.length)))].point
  const surelyChanged = random.integer(leader.length)
  return sorted[at].point.map((unit, axis) => {
    if (axis !== surelyChanged && random.uniform() >= control.crossover) return unit
    const moved = unit + control.weight * (leader[axis] - unit + plus[axis] - minus[axis])
    return moved < 0 || moved > 1 ? (unit + clamp(moved)) / 2 : moved
  })
}

/** Whether a sorted population has gathered in one place, or on one level. */
const hasSettled = (population: ReadonlyArray<Candidate>, firstValue: number, tolerance: number): boolean => {
  const [best] = population
  const better = population.slice(0, Math.ceil(GATHERED * population.length))
  if (better.every(({ point }) => largestDifference(point, best.point) < Math.max(NARROW, tolerance))) return true
  const spread = population[population.length - 1].value - best.value
  return spread <= LEVEL * Math.min(Math.abs(best.value), firstValue - best.value)
}

function* evolve(problem: Problem, size: number, isFirst: boolean): Steps<number, Found> {
  const { dimensions, maxRuns, random, runs, start, tolerance = 0 } = problem
  const points: Array<Point> = latinPoints(size, dimensions, random)
  if (isFirst && start !== undefined) points[0] = start
  const first = (yield* run(points)).sort(byValue)
  let population = first
  // The first search is quick where parameters interact. The later ones are thorough where there are many minima.
  let usual: Control = isFirst ? { weight: 0.6, crossover: 0.9 } : { weight: 0.5, crossover: 0.3 }
  // The last runs are kept for the polishing.
  const lastRun = maxRuns - Math.min(maxRuns / 10, 50 * dimensions)
  const hasRunsToKeep = runs() < lastRun
  const patience = 40 + 5 * dimensions
  const median = Math.floor(size / 2)

  for (let idle = 0; idle < patience && !(hasRunsToKeep && runs() >= lastRun);) {
    const [best] = population
    if (hasSettled(population, first[0].value, tolerance)) break
    const controls = population.map(() => controlNear(usual, random))
    const trials = yield* run(controls.map((control, at) => trialFor(at, population, control, random)))
    usual = learn(usual, controls.filter((_, at) => trials[at].value < population[at].value))
    const middle = population[median].value
    population = population.map((old, at) => trials[at].value <= old.value ? trials[at] : old).sort(byValue)
    idle = population[0].value < best.value || population[median].value < middle ? 0 : idle + 1
  }
  const [best] = population
  return { best: best.value === Infinity ? best : (yield* descend(best, problem)).best, first }
}

/** Differential evolution that adapts its controls (JADE; Zhang and Sanderson, 2009). BFGS polishes each result. */
export const differentialEvolution = (problem: Problem): Steps<number, Ending> => {
  const size = Math.max(SMALLEST_POPULATION, problem.batchSize ?? Math.min(100, 10 + 3 * problem.dimensions))
  return withRestarts(problem.tolerance, (growth) => evolve(problem, size * growth, growth === 1))
}
