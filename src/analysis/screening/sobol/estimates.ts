// The estimators of Saltelli et al. (2010) for first-order indices and of Jansen (1999) for total ones. Their errors
// come from the delta method, which takes one pass where a bootstrap takes hundreds.
import { mean } from "../../../numerics/statistics.ts"

/** A mean over the base points. */
export interface Estimate {
  readonly value: number
  /** What each base point adds to its error. A point that was left out adds 0. */
  readonly errors: Float64Array
}

/** The variance that one parameter causes. */
export interface Part {
  readonly first: Estimate
  readonly total: Estimate
  /** 1 for each base point whose term was left out. */
  readonly gaps: Uint8Array
  readonly undecided: boolean
}

/** The variance of an output and its parts, all in units of `scale` squared. */
export interface Decomposition {
  readonly scale: number
  readonly variance: Estimate
  /** One for each varied parameter. */
  readonly parts: ReadonlyArray<Part>
}

export const LEAST_TERMS = 16
const LEAST_SHARE_OF_TERMS = 0.1

/** `sums[at]` is the sum of `counts[at]` terms, or of one without `counts`. NaN is a gap. */
const estimateOf = (sums: Float64Array, counts?: Uint8Array): Estimate => {
  let [sum, count] = [0, 0]
  for (let at = 0; at < sums.length; at++) {
    if (Number.isNaN(sums[at])) continue
    sum += sums[at]
    count += counts?.[at] ?? 1
  }
  const value = count === 0 ? 0 : sum / count
  const errors = new Float64Array(sums.length)
  for (let at = 0; at < sums.length; at++) {
    if (!Number.isNaN(sums[at])) errors[at] = (sums[at] - value * (counts?.[at] ?? 1)) / count
  }
  return { value, errors }
}

/** Centres on the runs A and B, so that a large mean costs no digits, and scales, so that no square overflows. */
const standardize = (values: Float64Array, stride: number): { values: Float64Array; scale: number } => {
  const centre = mean(values.filter((value, run) => run % stride < 2 && !Number.isNaN(value)))
  let scale = 0
  for (let run = 0; run < values.length; run++) {
    if (Math.abs(values[run] - centre) > scale) scale = Math.abs(values[run] - centre)
  }
  return { values: values.map((value) => (value - centre) / (scale || 1)), scale }
}

const varianceOf = (values: Float64Array, stride: number): Estimate => {
  const squares = new Float64Array(values.length / stride).fill(NaN)
  const counts = new Uint8Array(squares.length)
  for (let at = 0; at < squares.length; at++) {
    for (let run = at * stride; run < at * stride + 2; run++) {
      if (!Number.isNaN(values[run])) squares[at] = (counts[at]++ === 0 ? 0 : squares[at]) + values[run] ** 2
    }
  }
  return estimateOf(squares, counts)
}

const partOf = (values: Float64Array, stride: number, axis: number): Part => {
  const samples = values.length / stride
  const [first, total, gaps] = [new Float64Array(samples), new Float64Array(samples), new Uint8Array(samples)]
  let terms = 0
  for (let at = 0; at < samples; at++) {
    const change = values[at * stride + 2 + axis] - values[at * stride]
    first[at] = values[at * stride + 1] * change
    total[at] = change * change / 2
    if (Number.isNaN(first[at])) gaps[at] = 1
    else terms++
  }
  const undecided = terms < Math.max(LEAST_TERMS, LEAST_SHARE_OF_TERMS * samples)
  return { first: estimateOf(first), total: estimateOf(total), gaps, undecided }
}

/** `output` has a value or NaN for each run of a design that varies `count` parameters. */
export const decompose = (output: Float64Array, count: number): Decomposition => {
  const stride = count + 2
  const { scale, values } = standardize(output, stride)
  const parts = Array.from({ length: count }, (_, axis) => partOf(values, stride, axis))
  return { scale, variance: varianceOf(values, stride), parts }
}

/** The sum over two outputs, which weights the indices of each by its variance (Gamboa et al., 2013). */
export const combine = (one: Decomposition, other: Decomposition): Decomposition => {
  const scale = Math.max(one.scale, other.scale)
  const [oneWeight, otherWeight] = [one, other].map((output) => (output.scale / (scale || 1)) ** 2)
  const add = (a: Estimate, b: Estimate): Estimate => {
    const errors = new Float64Array(a.errors.length)
    for (let at = 0; at < errors.length; at++) errors[at] = oneWeight * a.errors[at] + otherWeight * b.errors[at]
    return { value: oneWeight * a.value + otherWeight * b.value, errors }
  }
  const parts = one.parts.map((part, axis): Part => {
    const { first, gaps, total, undecided } = other.parts[axis]
    return {
      first: add(part.first, first),
      total: add(part.total, total),
      gaps: part.gaps.map((gap, at) => gap | gaps[at]),
      undecided: part.undecided || undecided
    }
  })
  return { scale, variance: add(one.variance, other.variance), parts }
}

/** A part of the variance as a share of it, with the standard error of that share. */
export const shareOf = (part: Estimate, variance: Estimate): { value: number; error: number } => {
  if (variance.value === 0) return { value: 0, error: 0 }
  const value = part.value / variance.value
  let sum = 0
  for (let at = 0; at < part.errors.length; at++) sum += (part.errors[at] - value * variance.errors[at]) ** 2
  return { value, error: Math.sqrt(sum) / variance.value }
}
