import type { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import * as Either from "effect/Either"
import * as ExecutionStrategy from "effect/ExecutionStrategy"
import * as Exit from "effect/Exit"
import * as Scope from "effect/Scope"
import { InvalidInput, messageOf } from "../../core/errors/errors.ts"
import { derivedIdentity, identified } from "../../core/model/identity.ts"
import type { Model } from "../../core/model/model.ts"
import { journaled, type JournalRunError } from "./journaled.ts"
import { type JournalOpenError, openJournalFile } from "./journalFile.ts"
import type { JournalOptions } from "./options.ts"
import { RunIndex } from "./RunIndex.ts"

const MAX_IDENTITY_LENGTH = 65_536

const identityOf = (model: object, given: string | undefined): Effect.Effect<string, InvalidInput> => {
  if (given === undefined) {
    const refusal = (cause: unknown): InvalidInput =>
      new InvalidInput({ message: `Give the option identity, as none could be derived: ${messageOf(cause)}` })
    return Effect.tryPromise({ try: () => derivedIdentity(model), catch: refusal })
  }
  if (typeof given === "string" && given !== "" && given.length <= MAX_IDENTITY_LENGTH) return Effect.succeed(given)
  return Effect.fail(
    new InvalidInput({ message: `identity must be a string of 1 to ${MAX_IDENTITY_LENGTH} characters.` })
  )
}

/**
 * A model that appends each finished run to a file, and answers from the file when the same vector comes again. So a
 * seeded study resumes when it is started again. The model works until the scope closes.
 */
export const withJournal = <A, E, R, Encoded = A>(
  model: Model<A, E, R>,
  options: JournalOptions<A, Encoded>
): Effect.Effect<Model<A, E | JournalRunError, R>, JournalOpenError, FileSystem | Scope.Scope> =>
  Effect.gen(function*() {
    const { file, replayFailures, sync = false } = options
    if (typeof file !== "string" || file === "") return yield* new InvalidInput({ message: "file must name a file." })
    const identity = yield* identityOf(model, options.identity)
    const index = new RunIndex(Boolean(replayFailures))
    // A scope of its own, so that a refused journal is unlocked at once.
    const scope = yield* Scope.fork(yield* Effect.scope, ExecutionStrategy.sequential)
    const journal = yield* openJournalFile(
      { file, identity, sync },
      ({ result, x }, place) =>
        Either.isRight(result) ? index.addResult(x, result.right, place) : index.addFailure(x, place)
    ).pipe(Scope.extend(scope), Effect.onError((cause) => Scope.close(scope, Exit.failCause(cause))))
    return identified(journaled(model, options, journal, index), options.identity ?? model)
  })
