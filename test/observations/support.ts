import { Effect, Either } from "effect"
import { matchObservations, type Observations, type SimulatedOutput } from "effect-partialwrap/calibration"
import { layer } from "effect-partialwrap/memory"

export const range = (length: number, first = 0) => Array.from({ length }, (_, at) => first + at)

export const match = (output: unknown, observations: Observations) =>
  Either.getOrThrowWith(matchObservations(output as SimulatedOutput, observations), (error) => error)

export const simulated = (output: unknown, observations: Observations) =>
  match(output, observations).calibration.simulated

/** The tag and message of the error that matching gives. */
export const fault = (output: unknown, observations: Observations) =>
  Either.match(matchObservations(output as SimulatedOutput, observations), {
    onLeft: ({ _tag, message }) => `${_tag}: ${message}`,
    onRight: () => "no fault"
  })

/** The result of an Effect among these files. It rejects with the tag and message of an error. */
export const withFiles = <A, E extends Error & { _tag: string }, R>(
  files: Record<string, string | Uint8Array>,
  effect: Effect.Effect<A, E, R>
) =>
  Effect.runPromise(Effect.either(Effect.provide(effect, layer({ files })) as Effect.Effect<A, E>)).then(
    Either.getOrThrowWith((error) => new Error(`${error._tag}: ${error.message}`))
  )
