import { TURN } from "./longitude.ts"

/** The positions whose values may lie from `low` to `high`: all that do, and a few more. */
export type Lookup = (low: number, high: number) => Array<number>

/** Sorts once, so that a long list of values does not go through the whole coordinate for each of them. */
export const lookupOf = (values: Float64Array, isCyclic: boolean): Lookup => {
  const keyOf = (value: number): number => isCyclic ? value - Math.floor(value / TURN) * TURN : value
  const keys = values.map(keyOf)
  const sorted = [...keys.keys()].filter((at) => !Number.isNaN(keys[at])).sort((one, other) => keys[one] - keys[other])
  const countWhile = (test: (key: number) => boolean): number => {
    let [from, to] = [0, sorted.length]
    while (from < to) {
      const middle = (from + to) >>> 1
      if (test(keys[sorted[middle]])) from = middle + 1
      else to = middle
    }
    return from
  }
  return (low, high) => {
    // Wider than any rounding that `orderOf` forgives.
    const margin = isCyclic ? 1e-3 : Math.min(Math.abs(low) * 2e-7, Number.MAX_VALUE) + 2e-9
    return (isCyclic ? [-TURN, 0, TURN] : [0]).flatMap((shift) =>
      sorted.slice(
        countWhile((key) => key < keyOf(low) + shift - margin),
        countWhile((key) => key <= keyOf(high) + shift + margin)
      )
    )
  }
}
