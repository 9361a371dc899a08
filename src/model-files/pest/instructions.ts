import * as Effect from "effect/Effect"
import * as Either from "effect/Either"
import { attempt } from "../../core/errors/attempt.ts"
import { InvalidInput, LengthMismatch } from "../../core/errors/errors.ts"
import { withPid } from "../../core/files/paths.ts"
import type { FileNames, ModelFileEffect, RunFileOptions } from "../../core/files/types.ts"
import { announceInputs, declareInputs } from "../../core/model/decisiveFiles.ts"
import { identified } from "../../core/model/identity.ts"
import { inModelFolder } from "../../core/model/ModelFolder.ts"
import { checkDecimal, type FileContent, listOf, PARSE_ERRORS, type ParsedOutput } from "../outputs/content.ts"
import { readParsed, textOf } from "../outputs/content.ts"
import { followInstructions, type InstructionOptions } from "./followInstructions.ts"
import { type Group, parseInstructions } from "./parseInstructions.ts"

const groupsOf = (
  content: FileContent,
  file: string,
  seen: Map<string, string>,
  options: InstructionOptions
): ParsedOutput<Array<Group>> =>
  attempt(() => {
    checkDecimal(options)
    const { decimal = ".", separators = "" } = options
    if (typeof separators !== "string" || separators.includes(decimal) || /[\d+-]/.test(separators)) {
      throw new InvalidInput({ message: "separators must be a string without digits, signs or the decimal mark." })
    }
    return parseInstructions(textOf(content, options.encoding), file, seen)
  }, ...PARSE_ERRORS)

/** The observations that PEST instructions (`.ins`) find in an output, under their names as the instructions spell them. */
export const parseWithInstructions = (
  output: FileContent,
  instructions: FileContent,
  options: InstructionOptions = {}
): ParsedOutput<Record<string, number>> =>
  Either.flatMap(
    groupsOf(instructions, "the instructions", new Map(), options),
    (groups) =>
      attempt(
        () =>
          Object.fromEntries(followInstructions(textOf(output, options.encoding), groups, "the instructions", options)),
        ...PARSE_ERRORS
      )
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
    const groups = yield* Effect.forEach(
      sources,
      (file) => readParsed(file, (bytes) => groupsOf(bytes, file, seen, options))
    )
    const found = yield* Effect.forEach(
      outputs,
      (file, at) =>
        readParsed(
          file,
          (bytes) =>
            attempt(
              () => followInstructions(textOf(bytes, options.encoding), groups[at], sources[at], options),
              ...PARSE_ERRORS
            )
        )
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
