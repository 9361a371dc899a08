import type { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import { catching } from "../core/errors/attempt.ts"
import { type FileError, InvalidInput, LengthMismatch } from "../core/errors/errors.ts"
import { writeBytes } from "../core/files/files.ts"
import { withPid } from "../core/files/paths.ts"
import { markOverwriting } from "../core/model/decisiveFiles.ts"
import { identified } from "../core/model/identity.ts"
import { encode, type TextEncoding } from "./encoding.ts"
import { formatValues, type NumberFormat, type ParameterValue } from "./formatNumber.ts"
import { unlessBarePid } from "./runOptions.ts"

/** Options of the standard writers. */
export interface WriterOptions {
  /** Write `file.<pid>`. */
  readonly pid?: number | undefined
  /** How numbers are written. By default as Python's `{:.14e}`. */
  readonly format?: NumberFormat | undefined
  /** UTF-8 for a new file; detected for a file that is edited. */
  readonly encoding?: TextEncoding | undefined
}

const pythonWriters = new WeakSet<object>()

/** Notes a writer that has Python's format by default, and so needs bigints for integers. */
export const markPythonFormat = (writer: object): void => void pythonWriters.add(writer)

export const hasPythonFormat = (writer: object): boolean => pythonWriters.has(writer)

const encodeLines = (lines: ReadonlyArray<string>, { encoding }: WriterOptions): Uint8Array =>
  encode(lines.length === 0 ? "" : `${lines.join("\n")}\n`, encoding)

const writeContent = <E>(
  file: string,
  options: WriterOptions,
  content: Effect.Effect<Uint8Array, E>
): Effect.Effect<void, E | FileError | InvalidInput, FileSystem> =>
  unlessBarePid(options, () => Effect.flatMap(content, (bytes) => writeBytes(withPid(file, options.pid), bytes)))

/** Writes one parameter value a line. */
export const standardParameterWriter = (
  file: string,
  params: ArrayLike<ParameterValue>,
  options: WriterOptions = {}
): Effect.Effect<void, FileError | InvalidInput, FileSystem> =>
  writeContent(file, options, catching(InvalidInput)(() => encodeLines(formatValues(params, options.format), options)))
markPythonFormat(identified(markOverwriting(standardParameterWriter), "standardParameterWriter"))

const maskDigit = (flag: boolean | number): number => {
  if (flag === true || flag === false || flag === 1 || flag === 0) return Number(flag)
  throw new InvalidInput({ message: `A mask holds true, false, 1 or 0, not ${flag}.` })
}

/** Writes a header, then one parameter a line: its number from 1, value, minimum, maximum and mask. */
export const standardParameterWriterBoundsMask = (
  file: string,
  params: ArrayLike<ParameterValue>,
  pmin: ArrayLike<ParameterValue>,
  pmax: ArrayLike<ParameterValue>,
  mask: ArrayLike<boolean | number>,
  options: WriterOptions = {}
): Effect.Effect<void, FileError | InvalidInput | LengthMismatch, FileSystem> => {
  const content = (): Uint8Array => {
    for (const [what, { length }] of Object.entries({ pmin, pmax, mask })) {
      if (length === params.length) continue
      throw new LengthMismatch({ what, against: "params", expected: params.length, actual: length })
    }
    const [values, lower, upper] = [params, pmin, pmax].map((column) => formatValues(column, options.format))
    const rows = values.map((value, i) => `${i + 1} ${value} ${lower[i]} ${upper[i]} ${maskDigit(mask[i])}`)
    return encodeLines(["# value min max mask", ...rows], options)
  }
  return writeContent(file, options, catching(InvalidInput, LengthMismatch)(content))
}
markPythonFormat(identified(markOverwriting(standardParameterWriterBoundsMask), "standardParameterWriterBoundsMask"))
