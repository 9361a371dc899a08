import type { StandardCommand } from "@effect/platform/Command"
import type { WorkerChild } from "../functions/WorkerChild.ts"
import { claimTree, type ProcessTree } from "./processTree.ts"

/** On Windows, takes charge of a process that the worker of `toSyncFunction` has started, and lets the worker go on. */
export const claimFromWorker = (child: WorkerChild, command: StandardCommand): ProcessTree | undefined => {
  const { gate, pid } = child
  if (gate === undefined || pid === undefined) return undefined
  try {
    return claimTree(command, {
      pid,
      isRunning: () => child.exit === undefined,
      killWith: (program, args) => child.send({ type: "killWith", program, args })
    })
  } finally {
    Atomics.store(gate, 0, 1)
    Atomics.notify(gate, 0)
  }
}
