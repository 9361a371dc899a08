// One seed says little about a random method, so its tests assert a rate. Each leaves a margin below the true rate of
// about three standard errors, and so would also pass on other random numbers.

/** The results for the seeds from 0 on. */
export const overSeeds = <A>(count: number, run: (seed: number) => A) =>
  Array.from({ length: count }, (_, seed) => run(seed))

/** The share of the seeds for which something holds. */
export const rateOverSeeds = (count: number, holds: (seed: number) => boolean) =>
  overSeeds(count, holds).filter(Boolean).length / count

/** The median of a figure over the seeds. */
export const medianOverSeeds = (count: number, measure: (seed: number) => number) =>
  overSeeds(count, measure).sort((a, b) => a - b)[Math.floor(count / 2)]
