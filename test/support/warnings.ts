import { Effect, Logger } from "effect"

/** The result of an Effect, and the warnings that it logged. */
export const withWarnings = <A, E, R>(effect: Effect.Effect<A, E, R>) =>
  Effect.suspend(() => {
    const warnings: Array<string> = []
    const logger = Logger.make(({ logLevel, message }) => logLevel._tag === "Warning" && warnings.push(String(message)))
    const logged = Effect.provide(effect, Logger.replace(Logger.defaultLogger, logger))
    return Effect.map(logged, (result) => ({ result, warnings }))
  })
