import * as Effect from "effect/Effect"
import { dual } from "effect/Function"
import { checked, concerning } from "../../core/errors/attempt.ts"
import { type InvalidInput, type LengthMismatch, refuse, type UnknownName } from "../../core/errors/errors.ts"
import { unknownName } from "../../core/errors/nearestName.ts"
import { own } from "../../core/records.ts"
import { assemble, type Dataset, isDataset, type Variable } from "./Dataset.ts"
import { reportMissing } from "./mode.ts"

/** How an operation on a dataset can fail. */
export type DatasetError = InvalidInput | LengthMismatch | UnknownName

/** The result of an operation on a dataset. */
export type DatasetEffect<A> = Effect.Effect<A, DatasetError>

/** Gives a function of a dataset its data-last form too. The overloads of the export that it is assigned to type it. */
export const operation = <Overloads>(body: (dataset: Dataset, ...rest: never) => unknown): Overloads =>
  dual((args) => isDataset(args[0]), body as (...args: Array<unknown>) => unknown) as Overloads

/** Reports a missing item as the mode says, and carries on with `fallback`. */
export const missing = <A>(error: UnknownName, fallback: A): DatasetEffect<A> =>
  Effect.as(reportMissing(error), fallback)

export const unknownVariable = ({ variables }: Dataset, name: string): UnknownName =>
  unknownName(name, Object.keys(variables), "the dataset's variables")

/** Uses a variable. One that is not there is reported as the mode says, and gives `fallback`. */
export const withVariable = <A, B>(
  dataset: Dataset,
  name: string,
  fallback: B,
  use: (variable: Variable) => A
): DatasetEffect<A | B> => {
  const variable = own(dataset.variables, name)
  return variable === undefined ? missing(unknownVariable(dataset, name), fallback) : checked(() => use(variable))
}

/** A variable that is needed in every mode. */
export const variableIn = (dataset: Dataset, name: string): Variable => {
  const variable = own(dataset.variables, name)
  if (variable === undefined) throw unknownVariable(dataset, name)
  return variable
}

export const mapVariables = (dataset: Dataset, change: (variable: Variable, name: string) => Variable): Dataset =>
  assemble(
    Object.fromEntries(Object.entries(dataset.variables).map(([name, variable]) => [name, change(variable, name)])),
    dataset.attributes
  )

/** Throws an `InvalidInput` of the arrays again, with the variable that it is about. */
export const about = <A>(name: string, compute: () => A): A => concerning(`Variable "${name}"`, compute)

/** An object of options or entries, as opposed to a list, an array or a value. */
export const isRecord = (value: unknown): value is Readonly<Record<string, unknown>> =>
  typeof value === "object" && value !== null && [Object.prototype, null].includes(Object.getPrototypeOf(value))

/** A misspelt option would otherwise be ignored. */
export const checkKeys = (given: object, known: ReadonlyArray<string>, what: string): void => {
  const stray = Object.keys(given).find((key) => !known.includes(key))
  if (stray !== undefined) refuse(`${what} can have ${known.join(", ")}, but not "${stray}".`)
}
