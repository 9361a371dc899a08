// A driver that is killed leaves its program running. These are the traces by which the next driver finds it.
import type { FileSystem } from "@effect/platform/FileSystem"
import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import type { FileError } from "../../core/errors/errors.ts"
import { privateIdentity } from "../../core/hooks/privateFileSystem.ts"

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
  readonly note: (trace: Trace) => Effect.Effect<void, FileError>
}

/** Nothing on a file system that no other process sees. A run whose files no later run uses needs no notes. */
export const trackOn = (fs: FileSystem, id: string, note: Tracking["note"] = () => Effect.void): Tracking | undefined =>
  privateIdentity.of(fs) === undefined ? { id, note } : undefined

/** The run for which an executor on a cluster is asked to start a program. It notes its job before it submits it. */
export class TrackedRun extends Context.Reference<TrackedRun>()("effect-partialwrap/TrackedRun", {
  defaultValue: (): Tracking | undefined => undefined
}) {}

export const isProcessTrace = (note: object): note is ProcessTrace =>
  "process" in note && Number.isInteger(note.process)

export const isJobTrace = (note: object): note is JobTrace => "job" in note && typeof note.job === "string"
