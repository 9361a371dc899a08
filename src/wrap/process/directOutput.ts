import type { Process } from "@effect/platform/CommandExecutor"
import { type Hook, makeHook } from "../../core/hooks/Hook.ts"

/** A way to a process's output that costs less than two Streams. An executor may offer it on its processes. */
export interface DirectOutput {
  /** 1 is stdout and 2 is stderr. A chunk is only valid during the call. */
  listen(stream: 1 | 2, onData: (chunk: Uint8Array) => void): void
  /** All that was written before the process ended has been handed over by then; a child may write more. */
  readonly hasOpenOutput: boolean
  /** Whether anyone was left in the process group. */
  signalGroup(signal: string): boolean
}

/** A `Process` that a user derives from ours has none, so that its own streams are read. */
export const directOutput: Hook<Process, DirectOutput | undefined> = makeHook("directOutput", {
  fallback: undefined,
  isInherited: false
})
