import { warnOfUnknownOptionsNow } from "../../../batch/optionNames.ts"
import { refuse } from "../../../core/errors/errors.ts"
import { normalQuantile } from "../../../numerics/normalQuantile.ts"
import { confidenceOf, type Interval } from "../../../numerics/statistics.ts"
import { arrangeByName } from "../../evaluator/byName.ts"
import { hideHistory } from "../../evaluator/Ledger.ts"
import { type Rows, type RunOutput, tabulateOutputs } from "../rows.ts"
import { describeUndecided } from "../undecided.ts"
import { combine, decompose, type Decomposition, shareOf } from "./estimates.ts"
import type { SobolDesign } from "./sample.ts"
import type { SobolIndices, SobolResult } from "./types.ts"

/** The options of `analyzeSobol`. */
export interface SobolAnalysisOptions {
  /** The level of the intervals, 0.95 by default. */
  readonly confidence?: number | undefined
}

const indicesOf = (output: Decomposition, varied: ReadonlyArray<boolean>, confidence: number): SobolIndices => {
  const { scale, variance } = output
  let axis = 0
  const parts = varied.map((varies) => varies ? output.parts[axis++] : undefined)
  // A rare event can miss all the runs that measure the variance, and still show that the output is not constant.
  const unmeasured = variance.value === 0 && scale > 0
  const undecided = parts.map((part) => part !== undefined && (part.undecided || unmeasured))
  const [first, total] = (["first", "total"] as const).map((order) =>
    parts.map((part, index) => {
      if (part === undefined) return { value: 0, error: 0 }
      return undecided[index] ? { value: NaN, error: NaN } : shareOf(part[order], variance)
    })
  )
  const reach = normalQuantile((1 + confidence) / 2)
  const intervalOf = ({ error, value }: typeof first[number]): Interval => [
    value - reach * error,
    value + reach * error
  ]
  return {
    first: first.map(({ value }) => value),
    total: total.map(({ value }) => value),
    firstInterval: first.map(intervalOf),
    totalInterval: total.map(intervalOf),
    variance: undecided.every((open, index) => open || !varied[index]) ? NaN : variance.value * scale * scale,
    leftOut: parts.map((part) => part?.gaps.reduce((sum, gap) => sum + gap, 0) ?? 0),
    undecided
  }
}

export const summariseSobol = <Name extends string>(
  design: SobolDesign<Name>,
  { ledger, rows, width }: Rows,
  confidence: number
): SobolResult<Name> => {
  const { names, samples, varied } = design
  const count = varied.filter(Boolean).length
  const outputs: Array<SobolIndices> = []
  const values = new Float64Array(rows.length)
  let all: Decomposition | undefined
  for (let column = 0; column < width; column++) {
    for (let run = 0; run < rows.length; run++) values[run] = rows[run][column]
    const output = decompose(values, count)
    outputs.push(indicesOf(output, varied, confidence))
    // An output that never has a value, such as a day without an observation, says nothing about any parameter.
    if (values.some(Number.isFinite)) all = all === undefined ? output : combine(all, output)
  }
  const { variance, ...lists } = indicesOf(all!, varied, confidence)
  const byName = arrangeByName(names, lists)
  const books = ledger.close(describeUndecided(names, lists.undecided))
  return hideHistory({ names, varied, ...lists, variance, byName, outputs, confidence, samples, ...books })
}

/** A design that was sorted, cut or made by something else would give plausible indices that mean nothing. */
const checkDesign = ({ points, samples, varied }: SobolDesign): void => {
  const remedy = "Pass the whole result of sampleSobol, unchanged."
  if (!Array.isArray(points) || !Array.isArray(varied)) refuse(`This is not a Sobol design. ${remedy}`)
  const free = varied.flatMap((varies, index) => varies ? [index] : [])
  const stride = free.length + 2
  if (points.length !== samples * stride) {
    refuse(`The design has ${points.length} points, but ${samples} samples need ${samples * stride}. ${remedy}`)
  }
  for (let start = 0; start < points.length; start += stride) {
    const a = points[start]
    const b = points[start + 1]
    free.forEach((changed, axis) => {
      const run = start + 2 + axis
      const isInPlace = (value: number, index: number): boolean => {
        if (varied[index]) return value === (index === changed ? b : a)[index]
        // A held value is the same in A and B. A tied one is that of the vector which gives its leader.
        return value === a[index] || value === b[index]
      }
      if (points[run].length === a.length && points[run].every(isInPlace)) return
      refuse(`Point ${run} of the design is out of place. ${remedy}`)
    })
  }
}

/**
 * Sobol indices from the outputs of `design.points`, in order: numbers, lists of numbers, or the results of `runBatch`.
 * A failed run or a NaN leaves out only the terms that need it. Throws `InvalidInput` or `AllRunsFailed`.
 */
export const analyzeSobol = <Name extends string = string>(
  design: SobolDesign<Name>,
  outputs: ArrayLike<RunOutput>,
  options: SobolAnalysisOptions = {}
): SobolResult<Name> => {
  checkDesign(design)
  const table = tabulateOutputs(outputs, design.points, warnOfUnknownOptionsNow("analyzeSobol", options))
  return summariseSobol(design, table, confidenceOf(options.confidence))
}
