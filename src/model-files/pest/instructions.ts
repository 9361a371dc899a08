import * as Effect from "effect/Effect"
import * as Either from "effect/Either"
import { attempt } from "../../core/errors/attempt.ts"
import { InvalidInput, LengthMismatch } from "../../core/errors/errors.ts"
import { withPid } from "../../core/files/paths.ts"
import type { FileNames, ModelFileEffect, RunFileOptions } from "../../core/files/types.ts"
import { announceInputs, declareInputs } from "../../core/model/decisiveFiles.ts"
import { identified } from "../../core/model/identity.ts"
import { inModelFolder } from "../../core/model/ModelFolder.ts"
import { isSingleByte } from "../../text/CodePage.ts"
import { canonicalEncoding, type DecodedText, type TextEncoding, validUtf8 } from "../../text/encoding.ts"
import { explainEncoding, parseDecoded } from "../../text/garbled.ts"
import { checkDecimal, type FileContent, listOf, PARSE_ERRORS, type ParsedOutput } from "../outputs/content.ts"
import { decodeContent, readParsed } from "../outputs/content.ts"
import type { InstructionOptions } from "./dialects.ts"
import { followInstructions } from "./followInstructions.ts"
import { type Group, parseInstructions } from "./parseInstructions.ts"

/** What messages call instructions that came from no file. */
const UNNAMED = "the instructions"
/** Chinese, Japanese and Korean. Their code pages can pass for shorter characters of UTF-8, but hardly for these. */
const THREE_BYTES_IN_UTF8 = /[\u0800-\uffff]/

const checkOptions = (options: InstructionOptions): void => {
  checkDecimal(options)
  const { decimal = ".", separators = "" } = options
  if (typeof separators !== "string" || separators.includes(decimal) || /[\d+-]/.test(separators)) {
    throw new InvalidInput({ message: "separators must be a string without digits, signs or the decimal mark." })
  }
}

/** One option serves two files, and a model that writes a code page often has its instructions saved as UTF-8. */
const decodeEither = (content: FileContent, declared: TextEncoding | undefined): DecodedText => {
  if (typeof content === "string" || declared === undefined) return decodeContent(content, declared)
  const encoding = canonicalEncoding(declared)
  const text = encoding === "windows-1252" ? undefined : validUtf8(content)
  const isUtf8 = text !== undefined && (isSingleByte(encoding) || THREE_BYTES_IN_UTF8.test(text))
  return decodeContent(content, isUtf8 ? "utf-8" : encoding)
}

interface InstructionFile {
  readonly file: string
  readonly decoded: DecodedText
  readonly groups: ReadonlyArray<Group>
}

const parseInstructionFile = (
  content: FileContent,
  file: string,
  seen: Map<string, string>,
  options: InstructionOptions
): ParsedOutput<InstructionFile> =>
  attempt(() => {
    checkOptions(options)
    const decoded = decodeEither(content, options.encoding)
    return { file, decoded, groups: parseDecoded(decoded, () => parseInstructions(decoded, file, seen)) }
  }, ...PARSE_ERRORS)

const findObservations = (
  content: FileContent,
  { decoded, file, groups }: InstructionFile,
  options: InstructionOptions
): ParsedOutput<Array<[string, number]>> =>
  Either.flatMap(attempt(() => decodeEither(content, options.encoding), ...PARSE_ERRORS), (output) =>
    Either.mapLeft(
      attempt(() => followInstructions(output, groups, file, options), ...PARSE_ERRORS),
      explainEncoding([output, decoded])
    ))

/** The observations that PEST instructions (`.ins`) find in an output, under their names as the instructions spell them. */
export const parseWithInstructions = (
  output: FileContent,
  instructions: FileContent,
  options: InstructionOptions = {}
): ParsedOutput<Record<string, number>> =>
  parseInstructionFile(instructions, UNNAMED, new Map(), options).pipe(
    Either.flatMap((parsed) => findObservations(output, parsed, options)),
    Either.map(Object.fromEntries<number>)
  )

/** `parseWithInstructions` on a file, or on several with an instruction file for each. */
export const readWithInstructions: (
  outputFile: FileNames,
  instructionFile: FileNames,
  options?: InstructionOptions
) => ModelFileEffect<Record<string, number>, LengthMismatch> = Effect.fnUntraced(
  function*(outputFile: FileNames, instructionFile: FileNames, options: InstructionOptions = {}) {
    const [outputs, sources] = [listOf(outputFile), listOf(instructionFile)]
    if (outputs.length !== sources.length) {
      const lengths = { expected: outputs.length, actual: sources.length }
      return yield* new LengthMismatch({
        what: "The list of instruction files",
        against: "the output files",
        ...lengths
      })
    }
    yield* announceInputs(sources)
    const seen = new Map<string, string>()
    // All instructions come first, so that a bad run does not hide a mistake in them.
    const parsed = yield* Effect.forEach(
      sources,
      (file) => readParsed(file, (bytes) => parseInstructionFile(bytes, file, seen, options))
    )
    const found = yield* Effect.forEach(
      outputs,
      (file, at) => readParsed(file, (bytes) => findObservations(bytes, parsed[at], options))
    )
    return Object.fromEntries(found.flat())
  }
)

/** An `outputReader` that gives the record of all observations. It takes an instruction file for each output file. */
export const instructionReader = (
  instructionFile: FileNames,
  options: InstructionOptions = {}
): (outputFile: FileNames, run?: RunFileOptions) => ModelFileEffect<Record<string, number>, LengthMismatch> => {
  const read = (outputFile: FileNames, run?: RunFileOptions): ModelFileEffect<Record<string, number>, LengthMismatch> =>
    Effect.flatMap(
      Effect.forEach(listOf(instructionFile), inModelFolder),
      (sources) => readWithInstructions(listOf(outputFile).map((file) => withPid(file, run?.pid)), sources, options)
    )
  return identified(declareInputs(read, instructionFile), ["instructionReader", instructionFile, options])
}
