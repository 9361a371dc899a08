import type { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import * as Either from "effect/Either"
import * as ExecutionStrategy from "effect/ExecutionStrategy"
import * as Exit from "effect/Exit"
import * as Scope from "effect/Scope"
import { InvalidInput, messageOf } from "../../core/errors/errors.ts"
import { derivedIdentity, identified } from "../../core/model/identity.ts"
import { getSignature, makeModel, type ModelFor, type ModelInput, toModel } from "../../parameters/named.ts"
import { warnOfUnknownOptions } from "../optionNames.ts"
import { journaled, type JournalRunError } from "./journaled.ts"
import { type JournalOpenError, openJournalFile } from "./journalFile.ts"
import type { JournalOptions } from "./options.ts"
import { findOrders } from "./order.ts"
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
 * seeded study resumes when it is started again. The model keeps its names, and works until the scope closes.
 */
export const withJournal = <A, E, R, Encoded = A, Name extends string = never>(
  model: ModelInput<A, E, R, Name>,
  options: JournalOptions<A, Encoded>
): Effect.Effect<ModelFor<Name, A, E | JournalRunError, R>, JournalOpenError, FileSystem | Scope.Scope> =>
  Effect.gen(function*() {
    const { file, replayFailures, sync = false } = options
    if (typeof file !== "string" || file === "") return yield* new InvalidInput({ message: "file must name a file." })
    yield* warnOfUnknownOptions("withJournal", options)
    const signature = getSignature(model)
    const identity = yield* identityOf(model, options.identity)
    const index = new RunIndex(Boolean(replayFailures))
    // A scope of its own, so that a refused journal is unlocked at once.
    const scope = yield* Scope.fork(yield* Effect.scope, ExecutionStrategy.sequential)
    const opening = openJournalFile(
      { file, identity, sync, names: signature?.names },
      ({ result, x }, place) =>
        Either.isRight(result) ? index.addResult(x, result.right, place) : index.addFailure(x, place)
    )
    const { fromFile, journal, toFile } = yield* opening.pipe(
      Effect.flatMap((journal) =>
        Either.map(findOrders(file, journal.names, signature), (orders) => ({ journal, ...orders }))
      ),
      Scope.extend(scope),
      Effect.onError((cause) => Scope.close(scope, Exit.failCause(cause)))
    )
    const inner = toModel(model)
    const answer = journaled((x) => inner(fromFile(x)), options, journal, index)
    return identified(
      makeModel<Name, A, E | JournalRunError, R>(signature, (x) => answer(toFile(x))),
      options.identity ?? model
    )
  })
