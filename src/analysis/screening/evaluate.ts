import * as Effect from "effect/Effect"
import * as Either from "effect/Either"
import type { BatchRun, Engine } from "../../batch/Engine.ts"
import { AllRunsFailed, endsAnalysis, type FailedRun } from "../../batch/failures.ts"
import { sourceOfIterable } from "../../batch/source.ts"
import { InvalidInput, messageOf } from "../../core/errors/errors.ts"
import type { Model } from "../../core/model/model.ts"

export type { FailedRun }

/** What a screened model returns: one number, or a list of them such as a time series. */
export type ModelOutput = number | ArrayLike<number>

/** The outcome of one run, as it is or as `runBatch` gives it. `null`, `undefined` and NaN mark a failed run. */
export type RunOutput = ModelOutput | null | undefined | Either.Either<ModelOutput | null | undefined, unknown>

/** The results of runs as a table. */
export interface Rows {
  /** The number of outputs. */
  readonly width: number
  /** `width` numbers for each run. NaN marks a gap, and a failed run is all gaps. */
  readonly rows: ReadonlyArray<Float64Array>
  readonly failures: ReadonlyArray<FailedRun>
}

type Points = ReadonlyArray<ArrayLike<number>>
/** A row with at least one number, or why there is none. */
type Reading = Either.Either<Float64Array, unknown>

const notNumbers = (run: number, found: string): InvalidInput =>
  new InvalidInput({
    message: `A screened model must return a number or a list of numbers, but run ${run} gave ${found}. ` +
      "Pick the numbers out of its result with Effect.map."
  })

const kindOf = (value: unknown): string =>
  Array.isArray(value) ? "a list" : typeof value === "object" ? "an object" : `a ${typeof value}`

/** Copies, as a model may use its array again. */
const read = (output: RunOutput, run: number): Reading | InvalidInput => {
  if (Either.isEither(output)) return Either.isLeft(output) ? Either.left(output.left) : read(output.right, run)
  if (output === null || output === undefined) return Either.left(`The result was ${output}.`)
  const values = typeof output === "number" ? [output] : output
  if (typeof values !== "object" || !Number.isInteger(values.length)) return notNumbers(run, kindOf(values))
  const row = new Float64Array(values.length)
  for (let at = 0; at < row.length; at++) {
    const value: unknown = values[at] ?? NaN
    if (typeof value !== "number") return notNumbers(run, `a list that holds ${kindOf(value)}`)
    row[at] = Number.isFinite(value) ? value : NaN
  }
  if (row.some(Number.isFinite)) return Either.right(row)
  return Either.left(typeof output === "number" ? `The result was ${output}.` : "The result held no finite number.")
}

/** Of lengths that are equally common, the longest: a run that breaks off writes less. */
const commonestLength = (readings: ReadonlyArray<Reading>): number | undefined => {
  const counts = new Map<number, number>()
  for (const reading of readings) {
    if (Either.isRight(reading)) counts.set(reading.right.length, (counts.get(reading.right.length) ?? 0) + 1)
  }
  return [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0]?.[0]
}

const tabulate = (readings: ReadonlyArray<Reading>, points: Points, known?: number): Rows | AllRunsFailed => {
  const width = known ?? commonestLength(readings)
  const gaps = new Float64Array(width ?? 0).fill(NaN)
  const failures: Array<FailedRun> = []
  const rows = readings.map((reading, run) => {
    if (Either.isRight(reading) && reading.right.length === width) return reading.right
    const cause = Either.isLeft(reading)
      ? reading.left
      : `The result had length ${reading.right.length}, where other runs gave ${width}.`
    failures.push({ x: Array.from(points[run]), cause })
    return gaps
  })
  if (width !== undefined) return { width, rows, failures }
  return new AllRunsFailed({ runs: rows.length, x: failures[0]?.x ?? [], cause: failures[0]?.cause })
}

/**
 * The table of runs made elsewhere, one output for each point. A run whose length is not the commonest has failed.
 * Throws `InvalidInput` or `AllRunsFailed`.
 */
export const rowsOf = (outputs: ArrayLike<RunOutput>, points: Points): Rows => {
  if (outputs.length !== points.length) {
    throw new InvalidInput({
      message: `There are ${outputs.length} outputs for ${points.length} points. ` +
        "Give one for each point, in order, with NaN for a failed run."
    })
  }
  const readings = Array.from(outputs, (output, run) => {
    const reading = read(output, run)
    if (reading instanceof InvalidInput) throw reading
    return reading
  })
  const table = tabulate(readings, points)
  if (table instanceof AllRunsFailed) throw table
  return table
}

/**
 * Runs the points and gives their table. A fault of the set-up, or a result that is not numbers, ends it at once.
 * Later batches of an analysis pass the `width` of the first, and may then fail altogether without an error.
 */
export const evaluate = <E, R>(
  engine: Engine,
  model: Model<ModelOutput, E, R>,
  points: Points,
  width?: number
): Effect.Effect<Rows, E | InvalidInput | AllRunsFailed, R> =>
  Effect.suspend(() => {
    const readings = Array<Reading>(points.length)
    const store = ({ index, result }: BatchRun<ModelOutput, E>): Effect.Effect<void, E | InvalidInput> => {
      if (Either.isLeft(result) && endsAnalysis(result.left)) return Effect.fail(result.left)
      const reading = read(result, index)
      if (reading instanceof InvalidInput) return Effect.fail(reading)
      readings[index] = reading
      return Effect.void
    }
    return Effect.flatMap(engine.runEach(model, sourceOfIterable(points), store), () => {
      const table = tabulate(readings, points, width)
      return table instanceof AllRunsFailed ? Effect.fail(table) : Effect.succeed(table)
    })
  })

/** One line for a log. */
export const describeFailures = (failures: ReadonlyArray<FailedRun>, runs: number): string =>
  `${failures.length} of ${runs} runs failed. The first: ${messageOf(failures[0]?.cause)}`
