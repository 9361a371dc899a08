import type { CommandExecutor } from "@effect/platform/CommandExecutor"
import * as Effect from "effect/Effect"
import type { Scope } from "effect/Scope"
import { sleepForReal } from "../../core/hooks/wallClock.ts"
import { call, callUnfiltered } from "./client.ts"
import { finalStates } from "./reasons.ts"

/** Follows a job until the scope closes. The result gives its final state, once it has one. */
export type Watch = (jobId: string) => Effect.Effect<() => string | undefined, never, Scope>

/** The state of a job that Slurm no longer knows. */
const FORGOTTEN = "FORGOTTEN"

const statesIn = (table: string): Map<string, string> =>
  new Map(Array.from(table.matchAll(/^ *(\d+)\|([A-Z_]+)/gm), ([, id, state]) => [id, state]))

/** One `squeue` per interval for all jobs, and none while there are no jobs. */
export const makePoller = (local: CommandExecutor, pollMillis: number): Effect.Effect<Watch, never, Scope> =>
  Effect.gen(function*() {
    const scope = yield* Effect.scope
    const watched = new Map<string, (state: string) => void>()
    let isPolling = false
    let wasFailing = false

    const settle = (id: string, state: string): void => {
      watched.get(id)?.(state)
      watched.delete(id)
    }

    const poll = Effect.gen(function*() {
      // Taken first: a job submitted during the call is rightly absent from the answer.
      const ids = [...watched.keys()]
      if (ids.length === 0) return
      const reply = yield* callUnfiltered(local, "squeue", [
        "--me",
        "--all",
        "--states=all",
        "--noheader",
        "--format=%i|%T"
      ])
      if (reply.code !== 0 && !wasFailing) {
        yield* Effect.logWarning(`squeue failed, and will be asked again: ${reply.stderr.trim()}`)
      }
      wasFailing = reply.code !== 0
      if (wasFailing) return
      const states = statesIn(reply.stdout)
      for (const id of ids) if (finalStates.has(states.get(id) ?? "")) settle(id, states.get(id)!)
      const gone = ids.filter((id) => !states.has(id) && watched.has(id))
      if (gone.length === 0) return
      const history = yield* call(local, "sacct", [
        "-X",
        "-n",
        "-P",
        "--format=JobIDRaw,State",
        `--jobs=${gone.join(",")}`
      ])
      const recorded = statesIn(history.stdout)
      for (const id of gone) settle(id, recorded.get(id) ?? FORGOTTEN)
    })

    const pollWhileNeeded = Effect.gen(function*() {
      do {
        yield* sleepForReal(pollMillis)
        yield* poll
        isPolling = watched.size > 0
      } while (isPolling)
    })

    return (jobId) =>
      Effect.gen(function*() {
        let final: string | undefined
        yield* Effect.addFinalizer(() => Effect.sync(() => watched.delete(jobId)))
        watched.set(jobId, (state) => final = state)
        if (!isPolling) {
          isPolling = true
          yield* Effect.forkIn(Effect.interruptible(pollWhileNeeded), scope)
        }
        return () => final
      })
  })
