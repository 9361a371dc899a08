import type { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import type * as Scope from "effect/Scope"
import { InvalidInput, messageOf } from "../../core/errors/errors.ts"
import { announceFiles, type DecisiveFile, declareFiles, findFiles } from "../../core/model/decisiveFiles.ts"
import { derivedIdentity, identified } from "../../core/model/identity.ts"
import { getSignature, makeModel, type ModelFor, type ModelInput, toModel } from "../../parameters/named.ts"
import { warnOfUnknownOptions } from "../optionNames.ts"
import { journaled, type JournalRunError } from "./journaled.ts"
import type { JournalOpenError } from "./journalFile.ts"
import { openJournal } from "./openJournal.ts"
import { checkOptions, type JournalOptions } from "./options.ts"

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
 * seeded study resumes when it is started again, unless the model's program or files have changed. The model keeps its
 * names, and works until the scope closes.
 */
export const withJournal = <A, E, R, Encoded = A, Name extends string = never>(
  model: ModelInput<A, E, R, Name>,
  options: JournalOptions<A, Encoded>
): Effect.Effect<ModelFor<Name, A, E | JournalRunError, R>, JournalOpenError, FileSystem | Scope.Scope> =>
  Effect.gen(function*() {
    yield* checkOptions(options)
    yield* warnOfUnknownOptions("withJournal", options)
    const signature = getSignature(model)
    const identity = yield* identityOf(model, options.identity)
    const ofModel = yield* findFiles(model)
    const ofOption = (options.dependsOn ?? []).map((path): DecisiveFile => ({ name: path, path, role: "input" }))
    const opened = yield* openJournal(options, { identity, signature, files: { ofModel, ofOption } })

    const { fromFile, toFile } = opened.orders
    const inner = toModel(model)
    const answer = journaled((x) => inner(fromFile(x)), options, opened)
    // For a journal around this one, which does not hear of the files from a run that this one spares.
    const files = Effect.succeed([...ofModel, ...ofOption])
    const announce = announceFiles(files)
    const run = (x: Array<number>): Effect.Effect<A, E | JournalRunError, R> =>
      Effect.zipRight(announce, answer(toFile(x)))
    const outer = makeModel<Name, A, E | JournalRunError, R>(signature, run)
    return declareFiles(identified(outer, options.identity ?? model), files)
  })
