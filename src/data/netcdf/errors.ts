import * as Effect from "effect/Effect"
import { attempt } from "../../core/errors/attempt.ts"
import {
  FileError,
  fileError,
  InvalidInput,
  LengthMismatch,
  UnknownName,
  UnreadableContent
} from "../../core/errors/errors.ts"
import { nearestName } from "../../core/errors/nearestName.ts"

/** What reading or writing netCDF can fail with. */
export type NetcdfError = FileError | UnreadableContent | InvalidInput | LengthMismatch | UnknownName

/** The boundary of the pure code here, which throws. `about` goes before the message of an `InvalidInput`. */
export const checked = <A>(compute: () => A, about?: string): Effect.Effect<A, NetcdfError> =>
  Effect.mapError(
    Effect.suspend(() => attempt(compute, InvalidInput, LengthMismatch, UnknownName, UnreadableContent)),
    (error) =>
      about !== undefined && error instanceof InvalidInput
        ? new InvalidInput({ message: `${about}: ${error.message}` })
        : error
  )

export const unknownName = (name: string, known: Iterable<string>, where: string): never => {
  throw new UnknownName({ unknown: name, nearest: nearestName(name, known), where })
}

/** Throws `UnknownName` for the first of `names` that is not known. */
export const requireKnown = (names: Iterable<string>, known: Iterable<string>, where: string): void => {
  const set = new Set(known)
  for (const name of names) if (!set.has(name)) unknownName(name, set, where)
}

/** A codec knows only the temporary file. The user knows only `file`. */
export const namingFile = (file: string, written = file) => (error: NetcdfError): NetcdfError => {
  if (error instanceof FileError) return fileError(error.action, written)(error.cause)
  return error instanceof UnreadableContent ? new UnreadableContent({ file, reason: error.reason }) : error
}
