// The scatter of a model's values near a point, by rounding or chance, from third differences (Moré and Wild, 2011).
import type { Random } from "../../numerics/Random.ts"
import type { Steps } from "../search/method.ts"
import type { Candidate } from "./candidate.ts"

/** The gaps between the runs on a line. A wider one is tried while the model prints the same value for all. */
const SPACINGS = [1e-7, 1e-5, 1e-3]
/** With the point itself, these give three third differences. */
const PLACES = [1, 2, 3, 4, 5]
/** Each of the three has 1 + 9 + 9 + 1 times the variance of the noise. */
const VARIANCES_IN_THIRDS = 60
/** Rounding scatters values by about a third of their last digit. */
const DEVIATIONS_PER_DIGIT = 3
/** Assumed where nothing can be measured: about that of single precision. */
const USUAL_RELATIVE_NOISE = 1e-7

/** What the last digit of a value is worth, in its shortest spelling. */
const weighLastDigit = (value: number): number => {
  if (value === 0) return Infinity
  const [mantissa, exponent] = Math.abs(value).toExponential().split("e")
  const decimals = mantissa.split(".")[1]?.length ?? 0
  return 10 ** (Number(exponent) - decimals)
}

/** The noise in evenly spaced values, unless they are all equal. */
const estimateScatter = (values: ReadonlyArray<number>): number | undefined => {
  const rises = values.slice(1).map((next, at) => Math.abs(next - values[at])).filter((rise) => rise > 0)
  if (rises.length === 0) return undefined
  const thirds = values.slice(3).map((last, at) => last - values[at] - 3 * (values[at + 2] - values[at + 1]))
  // Rounded values can lie on a line by chance, which hides the rounding from their differences.
  const hasEqualNeighbours = rises.length < PLACES.length
  const lastDigit = Math.min(...hasEqualNeighbours ? rises : values.map(weighLastDigit))
  return Math.max(Math.hypot(...thirds) / Math.sqrt(VARIANCES_IN_THIRDS), lastDigit / DEVIATIONS_PER_DIGIT)
}

/** The standard deviation of the values near a point, from runs on a random line into the cube. */
export function* measureNoise({ point, value }: Candidate, random: Random): Steps<number, number> {
  const direction = point.map((unit) => (unit > 0.5 ? -1 : 1) * (0.5 + random.uniform() / 2))
  for (const spacing of SPACINGS) {
    const line = PLACES.map((place) => point.map((unit, axis) => unit + place * spacing * direction[axis]))
    const values = [value, ...yield line]
    if (!values.every(Number.isFinite)) break
    const scatter = estimateScatter(values)
    if (scatter !== undefined) return Math.max(Number.EPSILON * Math.abs(value), scatter)
  }
  return USUAL_RELATIVE_NOISE * Math.abs(value)
}
