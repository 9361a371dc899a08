import { InvalidInput, LengthMismatch } from "../core/errors/errors.ts"

/** `true` or 1 for a parameter that varies, `false` or 0 for one that is held. */
export type Mask = ArrayLike<boolean | number>

/** Which parameters vary, and the values of the others. */
export interface MaskOptions {
  /** A value for every parameter. Those that the mask excludes are held at it. */
  readonly x0: ArrayLike<number>
  readonly mask: Mask
}

/** The positions that a mask includes, out of `length` parameters. */
export const includedIndices = (mask: Mask, length: number, against: string): Array<number> => {
  if (mask.length !== length) throw new LengthMismatch({ what: "mask", against, expected: length, actual: mask.length })
  const indices: Array<number> = []
  for (let index = 0; index < length; index++) {
    const flag = mask[index]
    if (flag === true || flag === 1) indices.push(index)
    // A list of indices given as a mask would otherwise select the wrong parameters.
    else if (flag !== false && flag !== 0) {
      throw new InvalidInput({ message: `mask[${index}] is ${flag}, but must be true, false, 1 or 0.` })
    }
  }
  return indices
}

/** The entries of `values` that the mask includes: Python's `values[mask]`. Throws `LengthMismatch` or `InvalidInput`. */
export const toMasked = <A>(values: ArrayLike<A>, mask: Mask): Array<A> =>
  includedIndices(mask, values.length, "the values").map((index) => values[index])

/** `x0` with `x` in the places that the mask includes. Throws `LengthMismatch` or `InvalidInput`. */
export const fromMasked = (x: ArrayLike<number>, { mask, x0 }: MaskOptions): Array<number> => {
  const indices = includedIndices(mask, x0.length, "x0")
  if (x.length !== indices.length) {
    const against = "the parameters that the mask includes"
    throw new LengthMismatch({ what: "x", against, expected: indices.length, actual: x.length })
  }
  const full = Array.from(x0)
  for (let at = 0; at < indices.length; at++) full[indices[at]] = x[at]
  return full
}
