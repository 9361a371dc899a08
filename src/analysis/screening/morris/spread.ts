// Campolongo, Cariboni and Saltelli (2007), An effective screening design for sensitivity analysis of large models.
import type { Factors, Trajectory } from "./Trajectory.ts"

/** How the squared distance to `other` changes when `members` go from the start of `moving` to its end. */
const changeOf = (members: ReadonlyArray<number>, moving: Trajectory, other: Int32Array): number => {
  let change = 0
  for (const index of members) {
    change += (moving.end[index] - moving.start[index]) * (moving.end[index] + moving.start[index] - 2 * other[index])
  }
  return change
}

/**
 * The distance of `to` from any trajectory: the sum over all pairs of their points. One factor moves at a time, so
 * each squared distance follows from the one before by a single addition, however many parameters there are.
 */
export const distanceTo = (to: Trajectory, factors: Factors): (from: Trajectory) => number => {
  const squares = new Float64Array(factors.length + 1)
  const movesAt = new Int32Array(factors.length)
  to.order.forEach((factor, step) => movesAt[factor] = step + 1)
  return (from) => {
    squares[0] = 0
    for (let index = 0; index < to.start.length; index++) squares[0] += (to.start[index] - from.start[index]) ** 2
    let sum = Math.sqrt(squares[0])
    for (let step = 0; step < factors.length; step++) {
      sum += Math.sqrt(squares[step + 1] = squares[step] + changeOf(factors[to.order[step]], to, from.start))
    }
    for (const factor of from.order) {
      const before = changeOf(factors[factor], from, to.start)
      const after = changeOf(factors[factor], from, to.end)
      const turn = movesAt[factor]
      for (let point = 0; point < turn; point++) sum += Math.sqrt(squares[point] += before)
      for (let point = turn; point < squares.length; point++) sum += Math.sqrt(squares[point] += after)
    }
    return sum
  }
}

/**
 * The places of `count` candidates with a large sum of squared distances. It adds the farthest one by one, and then
 * exchanges while that helps. Only distances from chosen candidates are ever computed.
 */
export const bestSpread = (candidates: ReadonlyArray<Trajectory>, factors: Factors, count: number): Array<number> => {
  if (count >= candidates.length) return candidates.map((_, index) => index)
  const chosen = new Map<number, Float64Array>()
  // For each candidate, the sum of its squared distances from the chosen ones.
  const sums = new Float64Array(candidates.length)
  const add = (index: number): void => {
    const distance = distanceTo(candidates[index], factors)
    const row = Float64Array.from(candidates, (candidate, other) => other === index ? 0 : distance(candidate) ** 2)
    row.forEach((square, other) => sums[other] += square)
    chosen.set(index, row)
  }
  add(0)
  while (chosen.size < count) {
    add(sums.reduce((best, sum, index) => !chosen.has(index) && (best < 0 || sum > sums[best]) ? index : best, -1))
  }
  for (let round = 0; round < 2 * count; round++) {
    let best = { gain: 0, leaving: -1, entering: -1 }
    for (const [leaving, row] of chosen) {
      for (let entering = 0; entering < sums.length; entering++) {
        // The margin keeps rounding from exchanging equals.
        const gain = sums[entering] - row[entering] - sums[leaving] * (1 + 1e-12)
        if (gain > best.gain && !chosen.has(entering)) best = { gain, leaving, entering }
      }
    }
    if (best.leaving < 0) break
    chosen.get(best.leaving)?.forEach((square, other) => sums[other] -= square)
    chosen.delete(best.leaving)
    add(best.entering)
  }
  return [...chosen.keys()]
}
