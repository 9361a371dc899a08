// The results of a screening's runs as a table of numbers.
import * as Effect from "effect/Effect"
import * as Either from "effect/Either"
import * as Scope from "effect/Scope"
import type { AllRunsFailed } from "../../batch/failures.ts"
import { type InvalidInput, type LengthMismatch, refuse } from "../../core/errors/errors.ts"
import type { ModelInput } from "../../parameters/named.ts"
import { enterRuns, type Evaluator, makeEvaluator, type Reader, type Task } from "../evaluator/Evaluator.ts"
import { Ledger } from "../evaluator/Ledger.ts"

/** What a screened model returns: one number, or a list of them such as a time series. */
export type ModelOutput = number | ArrayLike<number>

/** The outcome of one run, as it is or as `runBatch` gives it. `null`, `undefined` and NaN mark a failed run. */
export type RunOutput = ModelOutput | null | undefined | Either.Either<ModelOutput | null | undefined, unknown>

/** A run with at least one number. */
export interface Row {
  /** One number, or the cells. */
  readonly value: ModelOutput
  /** NaN marks a gap. */
  readonly cells: Float64Array
}

/** One batch of runs. */
export interface Rows {
  /** The number of outputs. */
  readonly width: number
  /** `width` numbers for each run. NaN marks a gap, and a failed run is all gaps. */
  readonly rows: ReadonlyArray<Float64Array>
  /** The books of the whole screening so far. */
  readonly ledger: Ledger<ModelOutput>
}

type Points = ReadonlyArray<ReadonlyArray<number>>
type ScreeningError = InvalidInput | LengthMismatch | AllRunsFailed

const describeKind = (value: unknown): string =>
  Array.isArray(value) ? "a list" : typeof value === "object" ? "an object" : `a ${typeof value}`

const refuseResult = (found: string): never =>
  refuse(
    `A screened model must return a number or a list of numbers, but a run gave ${found}. ` +
      "Pick the numbers out of its result with mapModel."
  )

const checkOutput = (output: RunOutput): void => {
  if (Either.isEither(output)) return Either.isRight(output) ? checkOutput(output.right) : undefined
  if (output === null || output === undefined || typeof output === "number") return
  if (typeof output !== "object" || !Number.isInteger(output.length)) refuseResult(describeKind(output))
  for (let at = 0; at < output.length; at++) {
    if (typeof (output[at] ?? NaN) !== "number") refuseResult(`a list that holds ${describeKind(output[at])}`)
  }
}

const readRow = (output: RunOutput): Either.Either<Row, unknown> => {
  if (Either.isEither(output)) return Either.flatMap(output, readRow)
  if (typeof output === "number" && Number.isFinite(output)) {
    return Either.right({ value: output, cells: Float64Array.of(output) })
  }
  if (typeof output !== "object" || output === null) return Either.left(`The result was ${output}.`)
  const cells = new Float64Array(output.length)
  for (let at = 0; at < cells.length; at++) cells[at] = Number.isFinite(output[at]) ? output[at] : NaN
  if (!cells.some(Number.isFinite)) return Either.left("The result held no finite number.")
  return Either.right({ value: cells, cells })
}

/** Of lengths that are equally common, the longest: a run that breaks off writes less. */
const findCommonestLength = (rows: ReadonlyArray<Either.Either<Row, unknown>>): number | undefined => {
  const counts = new Map<number, number>()
  for (const row of rows) {
    if (Either.isRight(row)) counts.set(row.right.cells.length, (counts.get(row.right.cells.length) ?? 0) + 1)
  }
  return [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0]?.[0]
}

/** The first batch sets the width. A run of another length has failed. */
class RowReader implements Reader<RunOutput, Row> {
  width: number | undefined
  readonly check = checkOutput

  read(results: ReadonlyArray<RunOutput | Either.Either<RunOutput, unknown>>): Array<Either.Either<Row, unknown>> {
    const rows = results.map((result) => readRow(result as RunOutput))
    const width = this.width ??= findCommonestLength(rows)
    return rows.map(Either.filterOrLeft(
      ({ cells }: Row) => cells.length === width,
      ({ cells }) => `The result had length ${cells.length}, where other runs gave ${width}.`
    ))
  }

  /** Later batches may fail altogether, but not the first. */
  tabulate(rows: ReadonlyArray<Row | undefined>, ledger: Ledger<ModelOutput>): Either.Either<Rows, AllRunsFailed> {
    const { width } = this
    if (width === undefined) return Either.left(ledger.giveUp())
    const gaps = new Float64Array(width).fill(NaN)
    return Either.right({ width, rows: rows.map((row) => row?.cells ?? gaps), ledger })
  }
}

/** The table of runs made elsewhere, one output for each point. Throws `InvalidInput` or `AllRunsFailed`. */
export const tabulateOutputs = (outputs: ArrayLike<RunOutput>, points: Points, notes: ReadonlyArray<string>): Rows => {
  if (outputs.length !== points.length) {
    refuse(
      `There are ${outputs.length} outputs for ${points.length} points. ` +
        "Give one for each point, in order, with NaN for a failed run."
    )
  }
  const reader = new RowReader()
  const ledger = new Ledger<ModelOutput>()
  ledger.notes.push(...notes)
  const results = Array.from(outputs)
  results.forEach(checkOutput)
  const table = reader.tabulate(enterRuns(ledger, points, reader.read(results)), ledger)
  return Either.getOrThrowWith(table, (error) => error)
}

/** An evaluator that gives each batch as a table. */
export interface Screener<E, R> extends Omit<Evaluator<Row, E, R>, "evaluate"> {
  readonly run: (points: Points) => Effect.Effect<Rows, E | ScreeningError, R>
}

/** Gives `use` a screener. Its scope stays apart from one that the model may need. */
export const withScreener = <Result, E, R, E2, R2>(
  model: ModelInput<ModelOutput, E, R>,
  task: Omit<Task<RunOutput, Row>, "reader">,
  use: (screener: Screener<E, R>) => Effect.Effect<Result, E2, R2>
): Effect.Effect<Result, E2 | InvalidInput, R2> =>
  Effect.scopedWith(Effect.fnUntraced(function*(scope) {
    const reader = new RowReader()
    const { counter, evaluate, ledger } = yield* Scope.extend(makeEvaluator(model, { ...task, reader }), scope)
    const run: Screener<E, R>["run"] = (points) =>
      Effect.flatMap(evaluate(points), (rows) => reader.tabulate(rows, ledger))
    return yield* use({ counter, ledger, run })
  }))
