import { mean } from "../../../numerics/statistics.ts"
import type { EeeResult, LogisticFit } from "./types.ts"

/** Of the largest mu*. Anything smaller is rounding. */
export const NEGLIGIBLE = 1e-10
/** Of the largest mu*. A bend above it does not set small effects apart from large ones. */
const HIGHEST_BEND = 0.2
const GOLDEN = (Math.sqrt(5) - 1) / 2

const logistic = (t: number): number => 1 / (1 + Math.exp(-t))

/** The place of the least cost: a scan, and then golden sections around its best point. */
const lowest = (cost: (x: number) => number, from: number, to: number): number => {
  const spacing = (to - from) / 24
  const scan = Array.from({ length: 25 }, (_, at) => cost(from + at * spacing))
  const best = from + spacing * scan.indexOf(Math.min(...scan))
  let [low, high] = [Math.max(from, best - spacing), Math.min(to, best + spacing)]
  let inner = high - GOLDEN * (high - low)
  let innerCost = cost(inner)
  for (let round = 0; round < 26; round++) {
    const probe = low + high - inner
    const probeCost = cost(probe)
    const loser = probeCost < innerCost ? inner : probe
    if (probeCost < innerCost) [inner, innerCost] = [probe, probeCost]
    if (loser < inner) low = loser
    else high = loser
  }
  return inner
}

/**
 * Least squares for values placed evenly on 0..1. Height and offset are linear and solved for directly. The other two
 * are searched within bounds, because a free fit runs away on the commonest shapes: a jump, and a rise without a top.
 */
const fitLogistic = (values: Float64Array): Omit<LogisticFit, "scale"> => {
  const last = values.length - 1
  const centre = mean(values)
  const shape = new Float64Array(values.length)
  const solve = (steepness: number, midpoint: number): { height: number; offset: number; cost: number } => {
    for (let at = 0; at <= last; at++) shape[at] = logistic(steepness * (at / last - midpoint))
    const level = mean(shape)
    let [products, squares] = [0, 0]
    for (let at = 0; at <= last; at++) {
      products += (shape[at] - level) * (values[at] - centre)
      squares += (shape[at] - level) ** 2
    }
    const height = products / squares
    return { height, offset: centre - height * level, cost: -height * products }
  }
  const midpointFor = (steepness: number): number =>
    lowest((midpoint) => solve(steepness, midpoint).cost, -8 / steepness, 1 + 8 / steepness)
  // At the steepest, the whole rise lies between two neighbours, and the values cannot tell a steeper curve from it.
  const steepness = Math.exp(
    lowest((log) => solve(Math.exp(log), midpointFor(Math.exp(log))).cost, Math.log(0.1), Math.log(20 * last))
  )
  const midpoint = midpointFor(steepness)
  const { height, offset } = solve(steepness, midpoint)
  return { height, steepness, midpoint, offset }
}

/** The point of greatest upward curvature. */
const bendOf = ({ height, midpoint, offset, steepness }: LogisticFit): { x: number; y: number } => {
  const curvature = (t: number): number => {
    const share = logistic(t)
    const slope = height * steepness * share * (1 - share)
    return slope * steepness * (1 - 2 * share) / (1 + slope ** 2) ** 1.5
  }
  const t = lowest((place) => -curvature(place), -30, 0)
  return { x: midpoint + t / steepness, y: height * logistic(t) + offset }
}

/** The mu* from which a parameter is informative. NaN are left out, and it is NaN if none remain. */
export const thresholdOf = (muStar: ReadonlyArray<number>): Pick<EeeResult, "threshold" | "thresholdRule" | "fit"> => {
  const sorted = Float64Array.from(muStar).filter(Number.isFinite).sort()
  const scale = sorted.at(-1) ?? NaN
  // The floor keeps a parameter without any effect from passing as the smallest informative one.
  const smallest = { threshold: Math.max(sorted[0], NEGLIGIBLE * scale), thresholdRule: "smallest" } as const
  if (sorted.length < 3 || scale - sorted[0] <= NEGLIGIBLE * scale) return { ...smallest, fit: undefined }
  const fit = { ...fitLogistic(sorted.map((value) => value / scale)), scale }
  const { x, y } = bendOf(fit)
  const usable = x >= 0 && y > NEGLIGIBLE && y <= HIGHEST_BEND
  return usable ? { threshold: y * scale, thresholdRule: "curvature", fit } : { ...smallest, fit }
}
