import { refuse } from "../../core/errors/errors.ts"
import { wholeNumber } from "../../core/errors/wholeNumber.ts"
import { Random } from "../../numerics/Random.ts"
import { latinPoints, sobolPoints } from "../../numerics/unitCube.ts"
import { spaceOf, type SpaceOptions, vectorAt } from "../../parameters/space.ts"

/** The options of `latinHypercube` and `sobolSequence`. */
export interface DesignOptions extends SpaceOptions {
  /** The number of vectors. */
  readonly samples: number
  /** 0 by default. */
  readonly seed?: number | undefined
}

export const MOST_VECTORS = 2_000_000
const MOST_VALUES = 100_000_000

/** Throws `InvalidInput` for a design that would exhaust the memory. */
export const checkDesignSize = (vectors: number, parameters: number): void => {
  if (vectors <= MOST_VECTORS && vectors * parameters <= MOST_VALUES) return
  refuse(
    `The design would have ${vectors} vectors of ${parameters} values. ` +
      `The limits are ${MOST_VECTORS} vectors and ${MOST_VALUES} values in all: take fewer samples.`
  )
}

const designOf = (options: DesignOptions, pointsOf: typeof latinPoints): Array<Array<number>> => {
  const space = spaceOf(options)
  const samples = wholeNumber("samples", options.samples, 1, MOST_VECTORS)
  checkDesignSize(samples, space.names.length)
  const points = pointsOf(samples, space.free.length, new Random(options.seed))
  // In place, so that a large design is not held twice.
  points.forEach((point, at) => points[at] = vectorAt(space, point))
  return points
}

/**
 * Vectors for a batch, with one in each of `samples` equally likely slices of every parameter. Throws `InvalidInput` or
 * `LengthMismatch`.
 */
export const latinHypercube = (options: DesignOptions): Array<Array<number>> => designOf(options, latinPoints)

/**
 * Vectors for a batch, from a scrambled Sobol sequence. They are most even when `samples` is a power of 2, and a longer
 * design starts with the shorter one. Throws `InvalidInput` or `LengthMismatch`.
 */
export const sobolSequence = (options: DesignOptions): Array<Array<number>> => designOf(options, sobolPoints)
