import type { CommandExecutor } from "@effect/platform/CommandExecutor"
import type { PlatformError } from "@effect/platform/Error"
import type { FileSystem } from "@effect/platform/FileSystem"
import type { Effect, Semaphore } from "effect/Effect"
import type { Scope } from "effect/Scope"
import type { Cancel } from "./cancel.ts"
import type { Inherited } from "./environment.ts"
import type { Notices } from "./notices.ts"
import type { Settings } from "./options.ts"
import type { Standing, Watch } from "./poller.ts"
import type { Persist } from "./setbacks.ts"

/** What all runs of a layer share. */
export interface Site {
  readonly local: CommandExecutor
  readonly fs: FileSystem
  readonly settings: Settings
  readonly inherited: Inherited
  readonly notices: Notices
  readonly persist: Persist
  readonly watch: Watch
  readonly cancel: Cancel
  /** The first step shows that the allocation has room for one. */
  readonly firstStep: { readonly turn: Semaphore; hasStarted: boolean }
}

/** A batch job, or a step of an allocation. */
export interface Job {
  readonly id: string
  readonly standing: Standing
  /** Slurm's own messages. */
  readonly log: Effect<string>
}

/** The way of one run to a node. */
export interface Launch {
  /** Returns once a task has started. */
  readonly start: Effect<Job, PlatformError, Scope>
  /** Asks Slurm to end whatever `start` has set off so far, and tells whether the request got through. */
  readonly cancel: Effect<boolean>
}
