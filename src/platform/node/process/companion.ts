// A companion is a shell script that reads what this thread tells it, and outlives the thread to clear up after it.
import { spawn, type SpawnOptions } from "node:child_process"
import type { Socket } from "node:net"
import { isMainThread } from "node:worker_threads"

/** The arguments of `spawn`. */
export type CompanionLaunch = readonly [file: string, args: Array<string>, options: SpawnOptions]

/**
 * In a worker, the script leaves its parent: nobody collects the children of a thread that has ended. So its input comes
 * on descriptor 3, as Node closes a child's standard input when the child exits. `words` are its `$0`, `$1` and so on.
 */
export const planCompanion = (script: string, ...words: Array<string>): CompanionLaunch => [
  "/bin/sh",
  ["-c", `{ ${script}\n} <&3 3<&- ${isMainThread ? "" : "&"}`, ...words],
  { cwd: "/", detached: true, stdio: ["ignore", "ignore", "ignore", "pipe"] }
]

/** Gives the script's input, or `undefined` if it cannot start. It never keeps this thread alive. */
export const startCompanion = (launch: CompanionLaunch, onLost: (input: Socket) => void): Socket | undefined => {
  try {
    const child = spawn(...launch)
    const input = (child.stdio?.[3] ?? undefined) as Socket | undefined
    const lost = (): void => input && onLost(input)
    child.on("error", lost)
    if (isMainThread) child.unref()
    input?.on("error", lost).on("close", lost).resume().unref?.()
    return input
  } catch {
    return undefined
  }
}
