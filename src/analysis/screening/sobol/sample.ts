import { warnOfUnknownOptionsNow } from "../../../batch/optionNames.ts"
import { refuse } from "../../../core/errors/errors.ts"
import { wholeNumber } from "../../../core/errors/wholeNumber.ts"
import { Random } from "../../../numerics/Random.ts"
import { MOST_SOBOL_DIMENSIONS, sobolPoints } from "../../../numerics/unitCube.ts"
import type { SpaceOptions } from "../../../parameters/lists.ts"
import type { WithParameters } from "../../../parameters/options.ts"
import { makeSpace } from "../../../parameters/space.ts"
import { checkDesignSize, MOST_VECTORS } from "../designs.ts"
import { LEAST_TERMS } from "./estimates.ts"

/** The options of `sampleSobol`. */
export interface SobolDesignOptions extends SpaceOptions {
  /** The number of base points, best a power of 2. Each takes 2 runs, and 1 per varied parameter. 8,192 by default. */
  readonly samples?: number | undefined
  /** 0 by default. */
  readonly seed?: number | undefined
}

/** The runs that Sobol indices need. It is plain data, and can be kept as JSON. */
export interface SobolDesign<Name extends string = string> {
  /** For each base point: a vector A, a vector B, then A with each varied parameter in turn taken from B. */
  readonly points: ReadonlyArray<ReadonlyArray<number>>
  readonly names: ReadonlyArray<Name>
  /** `false` for a parameter that is held or tied. */
  readonly varied: ReadonlyArray<boolean>
  readonly samples: number
}

const DEFAULT_SAMPLES = 8192

/** `sampleSobol` without its check of the options' names. */
export const designSobol = <Name extends string>(
  options: SobolDesignOptions | WithParameters<SobolDesignOptions, Name>
): SobolDesign<Name> => {
  const space = makeSpace<Name>(options, "draw")
  const { free, names } = space
  if (free.length === 0) refuse("No parameter varies: all are held or tied, or have equal bounds.")
  wholeNumber("The number of parameters that sobol varies", free.length, 1, MOST_SOBOL_DIMENSIONS / 2)
  const samples = wholeNumber("samples", options.samples ?? DEFAULT_SAMPLES, LEAST_TERMS, MOST_VECTORS)
  checkDesignSize(samples * (free.length + 2), names.length)
  const points: Array<Array<number>> = []
  for (const point of sobolPoints(samples, 2 * free.length, new Random(options.seed))) {
    const a = space.vectorAt(point)
    const b = space.vectorAt(point.slice(free.length))
    points.push(a, b)
    for (const index of free) {
      const mixed = a.slice()
      mixed[index] = b[index]
      points.push(space.complete(mixed))
    }
  }
  if (!points.every(space.allows)) {
    refuse(
      "Sobol indices need parameters that vary independently, but the constraints rule out a part of the bounds. " +
        "Narrow the bounds, or vary a difference or a ratio in place of a constrained parameter."
    )
  }
  return { points, names, varied: names.map((_, index) => free.includes(index)), samples }
}

/** The design for `analyzeSobol`. A larger one starts with the smaller. Throws `InvalidInput` or `LengthMismatch`. */
export const sampleSobol = <Name extends string = string>(
  options: SobolDesignOptions | WithParameters<SobolDesignOptions, Name>
): SobolDesign<Name> => {
  warnOfUnknownOptionsNow("sampleSobol", options)
  return designSobol(options)
}
