import { warnOfUnknownOptionsNow } from "../../batch/optionNames.ts"
import { refuse } from "../../core/errors/errors.ts"
import { wholeNumber } from "../../core/errors/wholeNumber.ts"
import { Random } from "../../numerics/Random.ts"
import { latinPoints, sobolPoints } from "../../numerics/unitCube.ts"
import type { SpaceOptions } from "../../parameters/lists.ts"
import type { WithParameters } from "../../parameters/options.ts"
import { makeSpace } from "../../parameters/space.ts"

/** The options of `latinHypercube` and `sobolSequence`. */
export interface DesignOptions extends SpaceOptions {
  /** The number of vectors. */
  readonly samples: number
  /** 0 by default. */
  readonly seed?: number | undefined
}

export const MOST_VECTORS = 2_000_000
const MOST_VALUES = 100_000_000
/** How much larger a design is drawn each time that too few of its vectors meet the constraints. */
const GROWTH = 4

const fitsInMemory = (vectors: number, parameters: number): boolean =>
  vectors <= MOST_VECTORS && vectors * parameters <= MOST_VALUES

/** Throws `InvalidInput` for a design that would exhaust the memory. */
export const checkDesignSize = (vectors: number, parameters: number): void => {
  if (fitsInMemory(vectors, parameters)) return
  refuse(
    `The design would have ${vectors} vectors of ${parameters} values. ` +
      `The limits are ${MOST_VECTORS} vectors and ${MOST_VALUES} values in all: take fewer samples.`
  )
}

const drawDesign = (
  options: DesignOptions | WithParameters<DesignOptions>,
  drawPoints: typeof latinPoints
): Array<Array<number>> => {
  const space = makeSpace(options, "draw")
  const samples = wholeNumber("samples", options.samples, 1, MOST_VECTORS)
  checkDesignSize(samples, space.names.length)
  for (let drawn = samples;; drawn *= GROWTH) {
    const points = drawPoints(drawn, space.free.length, new Random(options.seed))
    // In place, so that a large design is not held twice.
    points.forEach((point, at) => points[at] = space.vectorAt(point))
    const allowed = points.filter(space.allows)
    if (allowed.length >= samples) return allowed.slice(0, samples)
    if (fitsInMemory(GROWTH * drawn, space.names.length)) continue
    refuse(`Only ${allowed.length} of ${drawn} vectors meet the constraints. Narrow the bounds, or take fewer samples.`)
  }
}

/**
 * Vectors for a batch, with one in each of `samples` equally likely slices of every parameter. With constraints they
 * are the allowed ones of a larger design. Throws `InvalidInput` or `LengthMismatch`.
 */
export const latinHypercube = <Name extends string = string>(
  options: DesignOptions | WithParameters<DesignOptions, Name>
): Array<Array<number>> => {
  warnOfUnknownOptionsNow("latinHypercube", options)
  return drawDesign(options, latinPoints)
}

/**
 * Vectors for a batch, from a scrambled Sobol sequence. They are most even when `samples` is a power of 2, and a longer
 * design starts with the shorter one. Those that break constraints are passed over. Throws `InvalidInput` or
 * `LengthMismatch`.
 */
export const sobolSequence = <Name extends string = string>(
  options: DesignOptions | WithParameters<DesignOptions, Name>
): Array<Array<number>> => {
  warnOfUnknownOptionsNow("sobolSequence", options)
  return drawDesign(options, sobolPoints)
}
