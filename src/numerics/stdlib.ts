// The only file that imports stdlib. Its four functions come in over 200 packages, so scripts/bundle-stdlib.mjs builds
// them into this module, and users install none. Other formulas would differ in the last bit, and a design with `dist`
// would then no longer resume from its journal. The types are spelt out to keep stdlib out of the declarations.
import erfcinv from "@stdlib/math-base-special-erfcinv"
import gammaln from "@stdlib/math-base-special-gammaln"
import quantileOfBeta from "@stdlib/stats-base-dists-beta-quantile"
import cdfOfNormal from "@stdlib/stats-base-dists-normal-cdf"

/** The inverse of the complementary error function, from 0 to 2. */
export const inverseErfc: (value: number) => number = erfcinv

/** The natural logarithm of the gamma function. */
export const logGamma: (x: number) => number = gammaln

/** The value that has `fraction` of a beta distribution below it. */
export const betaQuantile: (fraction: number, alpha: number, beta: number) => number = quantileOfBeta

/** The fraction of the standard normal distribution below `z`. It keeps its digits far into the lower tail. */
export const normalCdf = (z: number): number => cdfOfNormal(z, 0, 1)
