import * as Duration from "effect/Duration"
import * as Option from "effect/Option"
import { refuse } from "../core/errors/errors.ts"
import { baseName, isAbsolute, segmentsOf } from "../core/files/paths.ts"
import type { FileNames } from "../core/files/types.ts"
import type { ParameterNames } from "../parameters/Parameter.ts"
import type { Signature } from "../parameters/Signature.ts"
import { findIntegers, findSignature } from "./exeNames.ts"
import type { IsolateOptions, RunOptions } from "./options.ts"

/** The options of `exeWrapper` without their type parameters. */
export interface UntypedOptions extends RunOptions {
  readonly parameters?: ParameterNames | undefined
  readonly parameterFile: FileNames
  readonly parameterWriter: (...args: ReadonlyArray<unknown>) => unknown
  readonly writerArgs?: ReadonlyArray<unknown>
  readonly writerOptions?: object
  readonly outputFile: FileNames
  readonly outputReader: (...args: ReadonlyArray<unknown>) => unknown
  readonly readerArgs?: ReadonlyArray<unknown>
  readonly readerOptions?: object
  readonly onError?: (failure: unknown) => unknown
}

export interface IsolatePlan {
  readonly copy: ReadonlyArray<string>
  readonly link: ReadonlyArray<string>
  readonly root: string | undefined
  readonly keep: "never" | "onFailure" | "always"
}

/** The options, checked and with their defaults, worked out once for all runs. */
export interface Plan {
  readonly options: UntypedOptions
  /** The names of the parameters, if they are known. */
  readonly signature: Signature | undefined
  /** The positions of those that the writer gets as bigints. */
  readonly integers: ReadonlyArray<number>
  readonly words: ReadonlyArray<string>
  readonly parameterFiles: ReadonlyArray<string>
  /** `outputFile` and `stdoutFile`. */
  readonly outputFiles: ReadonlyArray<string>
  readonly timeout: Duration.Duration | undefined
  readonly killAfter: Duration.Duration
  readonly isolate: IsolatePlan | undefined
}

const listOf = (option: string, names: FileNames): ReadonlyArray<string> => {
  const list: unknown = typeof names === "string" ? [names] : names
  if (!Array.isArray(list) || list.some((name) => typeof name !== "string")) {
    return refuse(`${option} must be a string or an array of strings.`)
  }
  return list.some((name) => name.includes("\0")) ? refuse(`${option} must not hold a NUL character.`) : list.slice()
}

/** Throws `InvalidInput` for a name that cannot be a run's file. `path` is the name with "/" between its folders. */
export const checkFileName = (option: string, name: string, isolated: boolean, path: string = name): string => {
  if (["", ".", ".."].includes(baseName(path))) refuse(`${option} must name a file, but is "${name}".`)
  if (isolated && (isAbsolute(path) || segmentsOf(path).includes(".."))) {
    refuse(`${option} "${name}" lies outside the folder of an isolated run. Give a path inside cwd, relative to it.`)
  }
  return name
}

const filesOf = (option: string, names: FileNames, isolated: boolean): ReadonlyArray<string> =>
  listOf(option, names).map((name) => checkFileName(option, name, isolated))

const durationOf = (option: string, input: Duration.DurationInput): Duration.Duration => {
  const duration = typeof input === "number" && !(input >= 0) ? Option.none() : Duration.decodeUnknown(input)
  return Option.getOrElse(duration, () => refuse(`${option} must be a duration such as "30 seconds", but is ${input}.`))
}

const isolatePlanOf = (options: RunOptions): IsolatePlan | undefined => {
  if (!options.isolate) return undefined
  const given: IsolateOptions = options.isolate === true ? {} : options.isolate
  const keep = given.keep ?? (options.keepParameterFile || options.keepOutputFile ? "always" : "never")
  if (!["never", "onFailure", "always"].includes(keep)) {
    refuse(`isolate.keep must be "never", "onFailure" or "always", but is "${keep}".`)
  }
  const copy = listOf("isolate.copy", given.copy ?? [])
  return { copy, link: listOf("isolate.link", given.link ?? []), root: given.root, keep }
}

/** Throws `InvalidInput` or `UnknownName`. */
export const planOf = (options: UntypedOptions): Plan => {
  const words = listOf("command", options.command)
  if (words.length === 0 || words[0].trim() === "") refuse("command is empty.")
  for (const [name, value] of Object.entries(options.env ?? {})) {
    if (!/^[^=\0]+$/.test(name) || typeof value !== "string" || value.includes("\0")) {
      refuse(`env: "${name}" must be a name without "=" and have a string value without NUL.`)
    }
  }
  for (const option of ["parameterWriter", "outputReader"] as const) {
    if (typeof options[option] !== "function") refuse(`${option} must be a function.`)
  }
  if (typeof options.retry === "number" && !(Number.isInteger(options.retry) && options.retry >= 0)) {
    refuse(`retry must be a whole number from 0 or a Schedule, but is ${options.retry}.`)
  }
  const isolate = isolatePlanOf(options)
  const isolated = isolate !== undefined
  const signature = findSignature(options)
  return {
    options,
    signature,
    integers: findIntegers(options, signature),
    words,
    parameterFiles: filesOf("parameterFile", options.parameterFile, isolated),
    outputFiles: [
      ...new Set([
        ...filesOf("outputFile", options.outputFile, isolated),
        ...filesOf("stdoutFile", options.stdoutFile ?? [], isolated)
      ])
    ],
    timeout: options.timeout === undefined ? undefined : durationOf("timeout", options.timeout),
    killAfter: durationOf("killAfter", options.killAfter ?? "2 seconds"),
    isolate
  }
}
