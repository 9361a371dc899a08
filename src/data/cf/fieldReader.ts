import type { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import { checkedContent } from "../../core/errors/attempt.ts"
import { InvalidInput, refuse, UnreadableContent } from "../../core/errors/errors.ts"
import { withPid } from "../../core/files/paths.ts"
import type { RunFileOptions } from "../../core/files/types.ts"
import { identified } from "../../core/model/identity.ts"
import { type NetcdfError, requireKnown } from "../netcdf/errors.ts"
import { type FieldError, selecting, type SelectionError } from "./errors.ts"
import { read1 } from "./read.ts"
import type { Conditions } from "./slicing.ts"
import type { Space } from "./Space.ts"

/** Options of `fieldReader`. */
export interface FieldReaderOptions {
  /** Conditions as for `Space.slice`. Each entry of a list must match. */
  readonly slice?: Conditions | undefined
  /** The units to convert to. */
  readonly units?: string | undefined
  /** The units that the file's numbers are taken to have, whatever it says. */
  readonly overrideUnits?: string | undefined
  /** How many values there must be, so that a run that stopped early counts as failed. */
  readonly length?: number | undefined
}

/** Dates that are not there mean that the run stopped early. Any other selection fails in every run alike. */
const classify = (file: string) => (error: FieldError | SelectionError): NetcdfError => {
  if (error._tag === "FileChanged") return new UnreadableContent({ file, reason: "It changed while it was read." })
  if (error._tag !== "NoMatch") return error
  return error.onDates
    ? new UnreadableContent({ file, reason: error.message })
    : new InvalidInput({ message: `${file}: ${error.message}` })
}

const choose = (field: Space, { overrideUnits, slice, units }: FieldReaderOptions): Space => {
  const part = (overrideUnits === undefined ? field : field.overrideUnits(overrideUnits)).slice(slice, { strict: true })
  return units === undefined ? part : part.toUnits(units)
}

/** The part of a field that the options select, and its values, last dimension fastest. */
export const readSelectedField = (
  file: string,
  name: string,
  options: FieldReaderOptions
): Effect.Effect<{ readonly field: Space; readonly values: Array<number> }, NetcdfError, FileSystem> =>
  Effect.gen(function*() {
    const whole = yield* read1(file, name)
    if (whole.size === 0) return yield* new UnreadableContent({ file, reason: `${name} has no values.` })
    const field = yield* selecting(() => choose(whole, options))
    if (field.size !== (options.length ?? field.size)) {
      const reason = `The selection of ${name} has ${field.size} values, not ${options.length}.`
      return yield* new UnreadableContent({ file, reason })
    }
    const array = yield* field.varray
    return { field, values: yield* checkedContent(() => array.toNumbers(), `${name} in ${file}`) }
  }).pipe(Effect.mapError(classify(file)))

/**
 * An `outputReader` that gives a part of a field as one list, last dimension fastest, with NaN for missing values.
 * `name` is as for `read1`. Throws `UnknownName` for an unknown option.
 */
export const fieldReader = (
  name: string,
  options: FieldReaderOptions = {}
): (
  file: string,
  run?: RunFileOptions
) => Effect.Effect<Array<number>, NetcdfError, FileSystem> => {
  if (typeof name !== "string") refuse("fieldReader needs the name of a field.")
  requireKnown(Object.keys(options), ["slice", "units", "overrideUnits", "length"], "the options of fieldReader")
  return identified(
    (file, { pid } = {}) => Effect.map(readSelectedField(withPid(file, pid), name, options), ({ values }) => values),
    ["fieldReader", name, options]
  )
}
