import * as Config from "effect/Config"
import * as Effect from "effect/Effect"
import * as FiberRef from "effect/FiberRef"
import { dual } from "effect/Function"
import { InvalidInput, type UnknownName } from "../../core/errors/errors.ts"

/** What a missing variable, dimension or attribute causes: a failure, a logged warning, or nothing. */
export type Mode = "strict" | "moderate" | "soft"

const scopedMode = FiberRef.unsafeMake<Mode | undefined>(undefined)

const checked = (text: string, source: string): Effect.Effect<Mode, InvalidInput> =>
  text === "strict" || text === "moderate" || text === "soft"
    ? Effect.succeed(text)
    : new InvalidInput({ message: `${source} is "${text}", but must be strict, moderate or soft.` })

const configuredMode = Config.string("DS_MODE").pipe(
  Effect.orElseSucceed(() => ""),
  Effect.flatMap((text) => checked(text.trim().toLowerCase() || "soft", "DS_MODE"))
)

/** The mode in force: that of the nearest `withMode`, or else `DS_MODE`, or else soft. */
export const mode: Effect.Effect<Mode, InvalidInput> = Effect.flatMap(
  FiberRef.get(scopedMode),
  (scoped) => scoped === undefined ? configuredMode : Effect.succeed(scoped)
)

/** Runs an effect in a mode. Other fibers keep theirs. */
export const withMode: {
  (mode: Mode): <A, E, R>(effect: Effect.Effect<A, E, R>) => Effect.Effect<A, E | InvalidInput, R>
  <A, E, R>(effect: Effect.Effect<A, E, R>, mode: Mode): Effect.Effect<A, E | InvalidInput, R>
} = dual(
  2,
  <A, E, R>(effect: Effect.Effect<A, E, R>, wanted: Mode) =>
    Effect.flatMap(checked(wanted, "The mode"), (valid) => Effect.locally(effect, scopedMode, valid))
)

/** Fails, warns or does nothing, as the mode says. */
export const reportMissing = (error: UnknownName): Effect.Effect<void, UnknownName | InvalidInput> =>
  Effect.flatMap(
    mode,
    (current) =>
      current === "strict"
        ? Effect.fail(error)
        : current === "moderate"
        ? Effect.logWarning(error.message)
        : Effect.void
  )
