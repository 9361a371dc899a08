import {
  FileError,
  fileError,
  InvalidInput,
  type LengthMismatch,
  type UnknownName,
  UnreadableContent
} from "../../core/errors/errors.ts"
import { refuseUnknown } from "../../core/errors/nearestName.ts"
import type { CodecError } from "./codec.ts"

/** What reading or writing netCDF can fail with. */
export type NetcdfError = FileError | UnreadableContent | InvalidInput | LengthMismatch | UnknownName

/** Throws `UnknownName` for the first of `names` that is not known. */
export const requireKnown = (names: Iterable<string>, known: Iterable<string>, where: string): void => {
  const set = new Set(known)
  for (const name of names) if (!set.has(name)) refuseUnknown(name, set, where)
}

/** A codec knows only the temporary file. The user knows only `file`, or `written` where that is made from it. */
export const namingFile = (file: string, written = file) => (error: CodecError): CodecError => {
  if (error instanceof FileError) return fileError(error.action, written)(error.cause)
  if (error instanceof InvalidInput) return new InvalidInput({ message: `Cannot write ${written}. ${error.message}` })
  return new UnreadableContent({ file, reason: error.reason })
}
