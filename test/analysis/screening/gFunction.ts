import { Effect } from "effect"

/** Sobol's G function with the coefficients of pyeee's example, on a cube from `low` to `high`. */
export const gFunction = (x: ArrayLike<number>, low = 0, high = 1) =>
  [78, 12, 0.5, 2, 97, 33].reduce((y, a, at) => y * (Math.abs(4 * (x[at] - low) / (high - low) - 2) + a) / (1 + a), 1)

export const cube = (length: number, low = 0, high = 1) => ({
  lower: Array<number>(length).fill(low),
  upper: Array<number>(length).fill(high)
})

/** A model of a plain function, and the vectors that it was called with. */
export const recorded = <A>(f: (x: Array<number>, run: number) => A) => {
  const calls: Array<Array<number>> = []
  const model = (x: ArrayLike<number>) => Effect.sync(() => f(Array.from(x), calls.push(Array.from(x)) - 1))
  return { calls, model }
}
