import type { DurationInput } from "effect/Duration"
import type { Schedule } from "effect/Schedule"
import type { ParameterNames } from "../parameters/Parameter.ts"
import type { RunFailure } from "./errors.ts"

/** What a writer or reader gets as its last argument, beside your own options. */
export interface PidOption {
  /** With the option `pid`, the run's identifier: use the file `name.<pid>`. */
  readonly pid: number | undefined
}

/** What goes into the folder of an isolated run, and when that folder stays. */
export interface IsolateOptions {
  /** Files and folders to copy in. Links among them are followed, so the model may change any copy. */
  readonly copy?: ReadonlyArray<string> | undefined
  /** Files and folders to link in, for inputs that the model only reads. */
  readonly link?: ReadonlyArray<string> | undefined
  /** Where the run folders go, relative to `cwd`. By default the system's temporary folder, or `cwd` on a cluster. */
  readonly root?: string | undefined
  /** By default `"never"`, or `"always"` with `keepParameterFile` or `keepOutputFile`. */
  readonly keep?: "never" | "onFailure" | "always" | undefined
}

/** The options of `exeWrapper` that do not depend on the writer and the reader. */
export interface RunOptions {
  /** The program, or the program and its arguments. With `shell`, a command line; an array is joined with spaces. */
  readonly command: string | ReadonlyArray<string>
  /** The folder that the program runs in, and that file names are relative to. */
  readonly cwd?: string | undefined
  /** Variables added to the inherited environment. */
  readonly env?: Readonly<Record<string, string>> | undefined
  /** Runs the command in a shell. */
  readonly shell?: boolean | undefined
  /** Shows the program's output while it runs. */
  readonly debug?: boolean | undefined
  /** Draws an integer for each run, passes it as the last argument, and names the files `name.<pid>`. */
  readonly pid?: boolean | undefined
  /** Saves the standard output in this file. Name it in `outputFile` too, to read the result from it. */
  readonly stdoutFile?: string | undefined
  /** Leaves the parameter files as they were written, also where they replace a template. */
  readonly keepParameterFile?: boolean | undefined
  /** Leaves the output files. */
  readonly keepOutputFile?: boolean | undefined
  /** Stops the program after this time. */
  readonly timeout?: DurationInput | undefined
  /** The time between SIGTERM and SIGKILL, 2 seconds by default. */
  readonly killAfter?: DurationInput | undefined
  /** Runs again after a `RunFailure`: this many more times, or on this schedule. */
  readonly retry?: number | Schedule<unknown, RunFailure> | undefined
  /** Gives each run a folder of its own, so that runs can go at once. */
  readonly isolate?: boolean | IsolateOptions | undefined
}

/**
 * `const` inference makes array literals readonly, which a function that asks for `string[]` would refuse.
 * @unexported
 */
type Writable<T> = T extends ReadonlyArray<unknown> ? { -readonly [I in keyof T]: Writable<T[I]> } : T

/** The wrapper passes paths, so of the names given only their number is known. @unexported */
type Paths<Files> = Files extends string ? string : { -readonly [I in keyof Files]: string }

/** @unexported */
type Trailing<Args extends ReadonlyArray<unknown>, Options> = [
  ...args: Extract<Writable<Args>, ReadonlyArray<unknown>>,
  options: { -readonly [K in keyof Options]: Writable<Options[K]> } & PidOption
]

/** A function that writes `x` to the parameter files. It returns nothing, a Promise or an Effect. */
export type ParameterWriter<Files = string, Args extends ReadonlyArray<unknown> = [], Options = unknown> = (
  file: Paths<Files>,
  x: Array<number>,
  ...rest: Trailing<Args, Options>
) => unknown

/** A function that reads the output files. It returns the model's result, or a Promise or an Effect of it. */
export type OutputReader<Files = string, Args extends ReadonlyArray<unknown> = [], Options = unknown> = (
  file: Paths<Files>,
  ...rest: Trailing<Args, Options>
) => unknown

/** The type of the parameter of `F` that follows `Leading`. @unexported */
type ParameterAfter<F, Leading extends ReadonlyArray<unknown>> = F extends (...all: infer All) => unknown
  ? NonNullable<All[Leading["length"] & keyof All]>
  : never

/** `Given`, with hints from and no key beyond what the function declares. @unexported */
type Checked<Given, Declared> =
  & Given
  & NoInfer<Partial<Declared> & Record<Exclude<keyof Given, Exclude<keyof Declared, "pid">>, never>>

/** The options of `exeWrapper`. The type parameters are inferred. @unexported */
export interface ExeOptions<
  ParameterFiles,
  Writer,
  WriterArgs extends ReadonlyArray<unknown>,
  WriterOptions,
  OutputFiles,
  Reader,
  ReaderArgs extends ReadonlyArray<unknown>,
  ReaderOptions,
  Fallback,
  Name extends string = string
> extends RunOptions {
  /** Names the parameters, in the order of `x`, for a writer that takes them by position. */
  readonly parameters?: ParameterNames<Name> | undefined
  /** The files that the writer writes and the program reads. */
  readonly parameterFile: ParameterFiles
  /** Called as `(file, x, ...writerArgs, { pid, ...writerOptions })`. */
  readonly parameterWriter: Writer
  readonly writerArgs?: WriterArgs
  readonly writerOptions?: Checked<WriterOptions, ParameterAfter<Writer, [unknown, unknown, ...WriterArgs]>>
  /** The files that the program writes and the reader reads. */
  readonly outputFile: OutputFiles
  /** Called as `(file, ...readerArgs, { pid, ...readerOptions })`. Its result is the model's. */
  readonly outputReader: Reader
  readonly readerArgs?: ReaderArgs
  readonly readerOptions?: Checked<ReaderOptions, ParameterAfter<Reader, [unknown, ...ReaderArgs]>>
  /** Gives the result of a run that failed, after any retries and the clean-up: a value, a Promise or an Effect. */
  readonly onError?: (failure: RunFailure) => Fallback
}
