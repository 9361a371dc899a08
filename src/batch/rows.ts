// What the rows of a batch mean: vectors in some order, or values by name.
import { attempt } from "../core/errors/attempt.ts"
import { InvalidInput, LengthMismatch, refuse, UnknownName } from "../core/errors/errors.ts"
import { getLabels, label, type Labels } from "../parameters/labels.ts"
import { getSignature } from "../parameters/named.ts"
import { hasRecord } from "../parameters/options.ts"
import type { ParameterRecord, ParameterValues } from "../parameters/Parameter.ts"
import { isByName, listNames, makeSignature, type Signature } from "../parameters/Signature.ts"

/** The parameters of one run: a vector, or values by name. */
export type BatchRow = ArrayLike<number> | Partial<ParameterValues>

/** Gives a row as a new vector. Throws `InvalidInput`, `LengthMismatch` or `UnknownName`. */
export type RowReader = (row: BatchRow) => Array<number>

/** `names` is no option of a batch, but one that it shares with a design says what the vectors mean. */
interface Naming {
  readonly parameters?: ParameterRecord | undefined
  readonly names?: ReadonlyArray<string> | undefined
}

const readAs = (signature: Signature): RowReader => {
  const labels: Labels = { names: signature.names, mayBeCaptions: false }
  return (row) => label(signature.arrangeWhole(row), labels)
}

const refuseRecord: RowReader = () =>
  refuse("Values by name need the option parameters, or a model that knows its names.")

/** A vector is in the order of `parameters`, or else in that of its design, or else in that of the model. */
export const makeRowReader = (model: object, options: Naming): RowReader => {
  const ofModel = getSignature(model)
  const captions = Array.isArray(options.names) ? { names: options.names, mayBeCaptions: true } : undefined
  const readRecord = ofModel === undefined ? refuseRecord : readAs(ofModel)
  const readAny: RowReader = (row) => {
    if (isByName(row)) return readRecord(row)
    return label(Array.from(row as ArrayLike<number>), getLabels(row) ?? captions)
  }
  const read = hasRecord(options)
    ? readAs(makeSignature(options.parameters) ?? refuse("parameters must be a record."))
    : readAny
  return (row) => {
    const x = read(row)
    const labels = getLabels(x)
    // A mismatch is one mistake of the set-up, not a failure of each run.
    if (labels?.names.length === x.length) ofModel?.match(labels)
    return x
  }
}

/** Reads the row at `index`. Throws `InvalidInput`, which is the error of a batch's set-up. */
export const readRowAt = (read: RowReader, row: BatchRow, index: number): Array<number> => {
  // Array.from would turn a lone number into an empty vector.
  if (typeof row !== "object") throw new TypeError(`Each vector must be an array, but number ${index} is ${row}.`)
  const x = attempt(() => read(row), InvalidInput, LengthMismatch, UnknownName)
  return x._tag === "Right" ? x.right : refuse(`Row ${index} of the batch: ${x.left.message}`)
}

/** The names of a finished batch's parameters, and its rows as vectors in their order. Throws `InvalidInput`. */
export const nameRows = (
  rows: ReadonlyArray<BatchRow>,
  options: Naming
): { readonly names: ReadonlyArray<string>; readonly xs: ReadonlyArray<ArrayLike<number>> } => {
  const [first = []] = rows
  const labels = getLabels(first)
  // Not those of the list `names`: scripts read the columns of such a design as `x0`, `x1` and so on.
  const ofDesign = labels?.mayBeCaptions ? undefined : labels?.names
  const ofRows = isByName(first) ? Object.keys(first) : ofDesign
  const numbered = (): Array<string> => Array.from(first as ArrayLike<number>, (_, index) => `x${index}`)
  const given = options.names ?? (hasRecord(options) ? options.parameters : ofRows ?? numbered())
  const signature = makeSignature(given)
  // Other names than those of the rows are captions for the columns.
  const hasOurNames = (row: BatchRow): boolean =>
    isByName(row) || (getLabels(row)?.names.every((name) => signature?.find(name) !== undefined) ?? false)
  const arrange: RowReader = (row) => signature?.arrange(row) ?? refuse("The names must differ from each other.")
  const xs = rows.map((row, index) => hasOurNames(row) ? readRowAt(arrange, row, index) : row as ArrayLike<number>)
  return { names: listNames(given), xs }
}
