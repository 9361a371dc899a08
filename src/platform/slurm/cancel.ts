import type { CommandExecutor } from "@effect/platform/CommandExecutor"
import * as Deferred from "effect/Deferred"
import * as Effect from "effect/Effect"
import { sequential } from "effect/ExecutionStrategy"
import { fork, type Scope } from "effect/Scope"
import { holdsWithin } from "../../wrap/cluster.ts"
import { flag, query } from "./client.ts"
import { isPassing, oneLine, type Persist, Setback } from "./setbacks.ts"

/** Calls `scancel`, and tells whether its first try succeeded. Further tries go on in the background. */
export type Cancel = (cluster: string | undefined, args: ReadonlyArray<string>) => Effect.Effect<boolean>

/** How long the end of the layer waits for those. A job that is left has no lease, so it only takes up a place. */
const CLOSING_MILLIS = 15_000

/** The tries last no longer than the scope. */
export const makeCancel = (local: CommandExecutor, persist: Persist): Effect.Effect<Cancel, never, Scope> =>
  Effect.gen(function*() {
    const parent = yield* Effect.scope
    // Made before the finalizer, so that it closes after it.
    const scope = yield* fork(parent, sequential)
    let unfinished = 0
    yield* Effect.addFinalizer(() => holdsWithin(CLOSING_MILLIS, Effect.sync(() => unfinished === 0)))

    return (cluster, args) =>
      Effect.gen(function*() {
        const firstTry = yield* Deferred.make<boolean>()
        const line = ["scancel", ...flag("clusters", cluster), ...args].join(" ")
        const giveUp = (why: string): Effect.Effect<void> =>
          Effect.logWarning(`A job may be left. Run: ${line}\n${why}`)
        const attempt = Effect.gen(function*() {
          const { code, stderr } = yield* query(local, "scancel", cluster, ["--quiet", ...args])
          yield* Deferred.succeed(firstTry, code === 0)
          if (code !== 0) yield* isPassing(stderr) ? new Setback({ stderr }) : giveUp(oneLine(stderr))
        })
        unfinished++
        const tries = yield* persist(attempt).pipe(
          Effect.onInterrupt(() => giveUp("Slurm did not answer in time.")),
          Effect.interruptible,
          Effect.forkIn(scope)
        )
        tries.addObserver(() => {
          unfinished--
          Deferred.unsafeDone(firstTry, Effect.succeed(false))
        })
        return yield* firstTry
      })
  })
