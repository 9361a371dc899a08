// A driver that is killed leaves its program running. These are the traces by which the next driver finds it.
import * as Context from "effect/Context"
import type { Effect } from "effect/Effect"
import type { FileError } from "../../core/errors/errors.ts"

/** Holds the run's `id` in the environment of its program, and so of that program's descendants. */
export const RUN_VARIABLE = "PARTIALWRAP_RUN"

/** A program on the driver's machine, which leads a session. `started` tells it from a later one with the same id. */
export interface ProcessTrace {
  readonly process: number
  readonly started: string | undefined
}

/** A job on a cluster, by the absolute path of the folder through which it talks to its driver. */
export interface JobTrace {
  readonly job: string
}

export type Trace = ProcessTrace | JobTrace

/** Of a run whose files other processes can reach. */
export interface Tracking {
  /** Letters, digits and hyphens that no other run has. */
  readonly id: string
  /** Writes a trace where the next driver will look. */
  readonly note: (trace: Trace) => Effect<void, FileError>
}

/** The run for which an executor on a cluster is asked to start a program. It notes its job before it submits it. */
export class TrackedRun extends Context.Reference<TrackedRun>()("effect-partialwrap/TrackedRun", {
  defaultValue: (): Tracking | undefined => undefined
}) {}

export const isProcessTrace = (note: object): note is ProcessTrace =>
  "process" in note && Number.isInteger(note.process)

export const isJobTrace = (note: object): note is JobTrace => "job" in note && typeof note.job === "string"
