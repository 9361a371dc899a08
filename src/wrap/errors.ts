import * as Data from "effect/Data"
import * as Duration from "effect/Duration"
import {
  describeContent,
  FileError,
  InvalidInput,
  LengthMismatch,
  messageOf,
  UnknownName,
  UnreadableContent
} from "../core/errors/errors.ts"
import { UnfilledMarker } from "../model-files/errors.ts"

/** What every failure of a run says about that run. */
export interface RunDetails {
  /** The command line, as a shell would take it. */
  readonly command: string
  readonly x: ReadonlyArray<number>
  /** The run's identifier, with the option `pid`. */
  readonly pid: number | undefined
  /** The run's own folder, if it was kept. */
  readonly keptFolder: string | undefined
  /** The last 8 KiB of the standard output. */
  readonly stdout: string
  /** The last 8 KiB of the standard error. */
  readonly stderr: string
}

const SHOWN_PARAMETERS = 12
const SHOWN_LINES = 10

const describeVector = (x: ReadonlyArray<number>): string =>
  `x = [${x.slice(0, SHOWN_PARAMETERS).join(", ")}${x.length > SHOWN_PARAMETERS ? `, … ${x.length} in all` : ""}]`

const describeOutput = (name: string, text: string): Array<string> =>
  text.trim() === ""
    ? []
    : [`${name}:`, ...text.trimEnd().split(/\r\n?|\n/).slice(-SHOWN_LINES).map((line) => `  ${line}`)]

const describeRun = (headline: string, run: RunDetails): string =>
  [
    headline,
    describeVector(run.x),
    ...describeOutput("stdout", run.stdout),
    ...describeOutput("stderr", run.stderr),
    ...run.keptFolder === undefined ? [] : [`The run's folder was kept: ${run.keptFolder}`]
  ].join("\n  ")

/** The program could not be started: it is missing, not executable, or the system or scheduler refused. */
export class StartFailed extends Data.TaggedError("StartFailed")<
  RunDetails & { readonly reason: string; readonly cause?: unknown }
> {
  override get message(): string {
    return describeRun(`Could not start ${this.command}: ${this.reason}`, this)
  }
}

/** The program ended with an exit code other than 0, or by a signal. */
export class RunFailed extends Data.TaggedError("RunFailed")<
  RunDetails & { readonly exitCode: number | undefined; readonly signal: string | undefined; readonly cause?: unknown }
> {
  override get message(): string {
    const ending = this.exitCode !== undefined
      ? `exited with code ${this.exitCode}.`
      : this.signal !== undefined
      ? `was killed by ${this.signal}.`
      : `ended abnormally: ${messageOf(this.cause)}`
    return describeRun(`${this.command} ${ending}`, this)
  }
}

/** The program was stopped because it ran longer than `timeout`. */
export class RunTimedOut extends Data.TaggedError("RunTimedOut")<RunDetails & { readonly timeout: Duration.Duration }> {
  override get message(): string {
    return describeRun(`${this.command} was stopped after its timeout of ${Duration.format(this.timeout)}.`, this)
  }
}

/** Why a scheduler ended a job. `"Lost"` is a job that ended without a result, for no reason that is on record. */
export type JobFailureReason = "TimeLimit" | "OutOfMemory" | "NodeFailure" | "Preempted" | "Cancelled" | "Lost"

export const jobEndings: Record<JobFailureReason, string> = {
  TimeLimit: "reached its time limit. Ask for more with the option time.",
  OutOfMemory: "ran out of memory. Ask for more with the option memory.",
  NodeFailure: "ended by a node failure. The option retry runs it again.",
  Preempted: "was pre-empted by another job. The option retry runs it again.",
  Cancelled: "was cancelled.",
  Lost: "ended without leaving a result. Check the quota, or raise fileLatency if the file system is slow."
}

/** A cluster's scheduler ended the program's job. */
export class JobFailed extends Data.TaggedError("JobFailed")<
  RunDetails & { readonly reason: JobFailureReason; readonly jobId: string }
> {
  override get message(): string {
    return describeRun(`Job ${this.jobId} (${this.command}) ${jobEndings[this.reason]}`, this)
  }
}

/** The program exited with code 0 but did not write an output file. */
export class OutputMissing extends Data.TaggedError("OutputMissing")<RunDetails & { readonly file: string }> {
  override get message(): string {
    return describeRun(`${this.command} exited with code 0 but did not write ${this.file}.`, this)
  }
}

/** The reader could not make sense of the program's output. `cause` is the reader's own error. */
export class OutputUnreadable extends Data.TaggedError("OutputUnreadable")<
  RunDetails & {
    readonly file: string
    readonly line: number | undefined
    readonly text: string | undefined
    readonly reason: string
    readonly cause: unknown
  }
> {
  override get message(): string {
    return describeRun(`Could not read the output of ${this.command}: ${describeContent(this)}`, this)
  }
}

/** A function of yours (a wrapped function or a parameter writer) threw, or its Promise was rejected. */
export class FunctionFailed extends Data.TaggedError("FunctionFailed")<{
  readonly x: ReadonlyArray<number>
  readonly cause: unknown
}> {
  override get message(): string {
    return `The function failed at ${describeVector(this.x)}: ${messageOf(this.cause)}`
  }
}

/** @unexported */
const runFailures = [RunFailed, RunTimedOut, JobFailed, OutputMissing, OutputUnreadable] as const

/** @unexported */
const setupErrors = [
  StartFailed,
  FileError,
  FunctionFailed,
  InvalidInput,
  LengthMismatch,
  UnfilledMarker,
  UnknownName,
  UnreadableContent
] as const

/** A failure of one run, which other parameters or another try may not have. `onError` and `retry` see these. */
export type RunFailure = InstanceType<(typeof runFailures)[number]>

/** A mistake in the set-up or a fault of the machine. `onError` and `retry` never hide one. */
export type SetupError = InstanceType<(typeof setupErrors)[number]>

/** Any error of a wrapped executable, apart from those of your own writer and reader. */
export type RunError = RunFailure | SetupError

/** Whether an error is a `RunFailure`. */
export const isRunFailure = (error: unknown): error is RunFailure => runFailures.some((kind) => error instanceof kind)

export const isSetupError = (error: unknown): error is SetupError => setupErrors.some((kind) => error instanceof kind)
