import type { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import * as Either from "effect/Either"
import { attempt, inFile } from "../../core/errors/attempt.ts"
import {
  type FileError,
  InvalidInput,
  LengthMismatch,
  UnknownName,
  UnreadableContent
} from "../../core/errors/errors.ts"
import { nearestName } from "../../core/errors/nearestName.ts"
import { readBytes, replaceFiles, type Replacement } from "../../core/files/files.ts"
import { withPid } from "../../core/files/paths.ts"
import { identified } from "../../core/model/identity.ts"
import { listIntegers, spellIntegers } from "../../parameters/integers.ts"
import type { ParameterNames } from "../../parameters/Parameter.ts"
import { listNames, makeSignature } from "../../parameters/Signature.ts"
import { decode, type DecodedText, lineAt } from "../../text/encoding.ts"
import { formatValues, type ParameterValue } from "../../text/formatNumber.ts"
import { explainEncoding, refuseHiddenName } from "../../text/garbled.ts"
import { unlessBarePid } from "../../text/runOptions.ts"
import { markPythonFormat, type WriterOptions } from "../../text/standardWriters.ts"
import { UnfilledMarker } from "../errors.ts"
import { writeInOrder } from "../namedWriter.ts"
import { type Edit, splice } from "../splice.ts"
import { substituteNames, type Substitution } from "./substituteNames.ts"

/** Options of the `subParams` functions. With `pid` they read `file` and write `file.<pid>`. */
export interface SubstitutionOptions extends WriterOptions {
  /** Pass over a name or value that no file has a place for, and leave a marker that has no value. */
  readonly allowUnmatched?: boolean | undefined
}

/** Why values could not be put into a file. */
export type SubstitutionError = FileError | InvalidInput | UnknownName | UnreadableContent

/** Works out every file before it changes the first. */
const substituteFiles = <E>(
  files: string | ReadonlyArray<string>,
  params: ArrayLike<ParameterValue>,
  options: SubstitutionOptions,
  nameOf: (index: number) => string,
  substitute: (text: string, values: ReadonlyArray<string>, file: string) => Either.Either<Substitution, E>
): Effect.Effect<void, E | SubstitutionError, FileSystem> =>
  Effect.gen(function*() {
    const sources = typeof files === "string" ? [files] : [...new Set(files)]
    if (sources.length === 0) return yield* new InvalidInput({ message: "Give at least one file to substitute in." })
    const values = yield* attempt(() => formatValues(params, options.format), InvalidInput)
    const placed = new Uint8Array(values.length)
    const present: Array<ReadonlyArray<string>> = []
    const texts: Array<DecodedText> = []
    const replacements: Array<Replacement> = []
    for (const file of sources) {
      const old = yield* readBytes(file)
      const decoding = attempt(() => decode(old, options.encoding), UnreadableContent, InvalidInput)
      const decoded = yield* Either.mapLeft(decoding, inFile(file))
      texts.push(decoded)
      const found = yield* substitute(decoded.text, values, file).pipe(
        Either.mapLeft(explainEncoding([decoded])),
        Either.mapLeft(inFile(file))
      )
      for (const index of found.used) placed[index] = 1
      present.push(found.present)
      if (found.edits.length === 0 && options.pid === undefined) continue
      const bytes = yield* attempt(() => splice(old, decoded, found.edits), InvalidInput)
      replacements.push({ file: withPid(file, options.pid), bytes, modeFrom: file })
    }
    const missing = [...placed.keys()].filter((index) => placed[index] === 0).map(nameOf)
    if (missing.length > 0 && !options.allowUnmatched) {
      const error = new UnknownName({
        unknown: missing[0],
        nearest: nearestName(missing[0], present.flat()),
        where: sources.join(" or "),
        hint: "No file was changed. Set allowUnmatched to go on without it."
      })
      return yield* explainEncoding(texts)(error)
    }
    for (const name of missing) {
      yield* attempt(() => texts.forEach((text, at) => refuseHiddenName(text, name, sources[at])), UnreadableContent)
    }
    yield* replaceFiles(replacements)
  })

const markerOf = (index: number): string => `#JA${String(index).padStart(4, "0")}#`

const substituteMarkers = (
  text: string,
  values: ReadonlyArray<string>,
  file: string,
  { allowUnmatched }: SubstitutionOptions
): Either.Either<Substitution, UnfilledMarker> => {
  const edits: Array<Edit> = []
  const used: Array<number> = []
  const present: Array<string> = []
  // Near misses such as #JA001# are found too, so that they never reach the model unnoticed.
  for (const { 0: marker, 1: digits, index: start } of text.matchAll(/#JA(\d+)#/gi)) {
    const index = Number(digits)
    present.push(marker)
    if (index < values.length && marker === markerOf(index)) {
      edits.push({ start, end: start + marker.length, text: values[index] })
      used.push(index)
    } else if (!allowUnmatched) {
      const nearest = values.length === 0 ? undefined : markerOf(Math.min(index, values.length - 1))
      return Either.left(new UnfilledMarker({ marker, file, line: lineAt(text, start), nearest }))
    }
  }
  return Either.right({ edits, used, present })
}

/** Replaces `#JA0000#` with `params[0]`, `#JA0001#` with `params[1]` and so on, and changes no other byte. */
export const subParamsJa = (
  files: string | ReadonlyArray<string>,
  params: ArrayLike<ParameterValue>,
  options: SubstitutionOptions = {}
): Effect.Effect<void, SubstitutionError | UnfilledMarker, FileSystem> =>
  unlessBarePid(options, () =>
    substituteFiles(
      files,
      params,
      options,
      markerOf,
      (text, values, file) => substituteMarkers(text, values, file, options)
    ))
markPythonFormat(identified(subParamsJa, "subParamsJa"))

/** A writer that takes the parameters, or their names, as an argument: `writerArgs: [parameters]`. */
export interface NameWriter {
  (
    files: string | ReadonlyArray<string>,
    params: ArrayLike<ParameterValue>,
    names: ParameterNames,
    options?: SubstitutionOptions
  ): Effect.Effect<void, SubstitutionError | LengthMismatch, FileSystem>
  /** Tells `exeWrapper` where to find the names of its model. */
  readonly takesNames: true
}

const substituteByName = (
  files: string | ReadonlyArray<string>,
  params: ArrayLike<ParameterValue>,
  parameters: ParameterNames,
  options: SubstitutionOptions,
  ignoreCase: boolean
): ReturnType<NameWriter> => {
  const names = listNames(parameters)
  if (!Array.isArray(names)) {
    return Effect.fail(new InvalidInput({ message: "names must be an array of strings, or a record of parameters." }))
  }
  if (names.length !== params.length) {
    const lengths = { expected: params.length, actual: names.length }
    return Effect.fail(new LengthMismatch({ what: "names", against: "params", ...lengths }))
  }
  const substitute = (text: string, values: ReadonlyArray<string>): Either.Either<Substitution, SubstitutionError> =>
    attempt(() => substituteNames(text, values, names, ignoreCase), InvalidInput, UnreadableContent)
  const integers = new Set(options.format === undefined ? listIntegers(parameters) : [])
  const positions = integers.size === 0 ? [] : [...names.keys()].filter((position) => integers.has(names[position]))
  return substituteFiles(files, spellIntegers(params, positions), options, (index) => names[index], substitute)
}

const nameWriter = (ignoreCase: boolean): NameWriter => {
  const write = (...[files, params, names, options = {}]: Parameters<NameWriter>): ReturnType<NameWriter> =>
    unlessBarePid(options, () =>
      writeInOrder(
        () => makeSignature(names),
        params,
        (values) => substituteByName(files, values, names, options, ignoreCase)
      ))
  markPythonFormat(write)
  return Object.assign(write, { takesNames: true } as const)
}

/** Sets each `names[i] = …` to `params[i]`, and changes no other byte. Letter case must match. */
export const subParamsNamesCase: NameWriter = identified(nameWriter(false), "subParamsNamesCase")

/** Sets each `names[i] = …` to `params[i]`, whatever its letter case, and changes no other byte. */
export const subParamsNamesIgnorecase: NameWriter = identified(nameWriter(true), "subParamsNamesIgnorecase")

/** The short name of `subParamsNamesIgnorecase`. */
export const subParamsNames: NameWriter = subParamsNamesIgnorecase
