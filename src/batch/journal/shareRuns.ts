import * as Cause from "effect/Cause"
import * as Deferred from "effect/Deferred"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"

/** Lets callers with the same key share one `work`. If the one who does it is interrupted, the next starts it anew. */
export const shareRuns = <A, E, R>(): (key: string, work: Effect.Effect<A, E, R>) => Effect.Effect<A, E, R> => {
  const running = new Map<string, Deferred.Deferred<Exit.Exit<A, E>>>()
  const share = (key: string, work: Effect.Effect<A, E, R>): Effect.Effect<A, E, R> =>
    Effect.uninterruptibleMask((restore) =>
      Effect.fiberIdWith((fiber) => {
        const other = running.get(key)
        if (other !== undefined) {
          return restore(Effect.flatMap(
            Deferred.await(other),
            (exit) => Exit.isFailure(exit) && Cause.isInterrupted(exit.cause) ? share(key, work) : exit
          ))
        }
        const ended = Deferred.unsafeMake<Exit.Exit<A, E>>(fiber)
        running.set(key, ended)
        return Effect.onExit(restore(work), (exit) => {
          running.delete(key)
          return Deferred.succeed(ended, exit)
        })
      })
    )
  return share
}
