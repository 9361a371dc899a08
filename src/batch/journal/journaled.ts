import * as Cause from "effect/Cause"
import * as Clock from "effect/Clock"
import * as Effect from "effect/Effect"
import * as Either from "effect/Either"
import * as Exit from "effect/Exit"
import * as ParseResult from "effect/ParseResult"
import { type FileError, InvalidInput, LengthMismatch, messageOf, UnreadableContent } from "../../core/errors/errors.ts"
import type { Model } from "../../core/model/model.ts"
import { beforeExit } from "../../wrap/runGuard.ts"
import { ReplayedFailure, ResultNotRecorded } from "./errors.ts"
import { failureToJson } from "./failures.ts"
import type { WatchError } from "./files/FileWatch.ts"
import { type Ending, parseLine, type RecordedFailure, runLine } from "./lines.ts"
import type { OpenJournal } from "./openJournal.ts"
import type { JournalOptions } from "./options.ts"
import { type Entry, keyOf } from "./RunIndex.ts"
import type { Place } from "./Scanner.ts"
import { shareRuns } from "./shareRuns.ts"
import { fromJson, toJson } from "./values.ts"

/** The errors that a journal adds to a model's own. */
export type JournalRunError =
  | FileError
  | InvalidInput
  | LengthMismatch
  | ReplayedFailure
  | ResultNotRecorded
  | UnreadableContent

type Vector = ReadonlyArray<number>

/** Makes the stored form of a result anew for each caller, so that none sees what another does to it. */
type Copier = () => unknown

/** Fails unless the files of the model stayed the same during a run. */
type Confirmation = Effect.Effect<void, WatchError>

/** The model on an open journal. It keeps the vectors that it is given. */
export const journaled = <A, E, R, Encoded>(
  model: Model<A, E, R>,
  { file, replayFailures, schema }: JournalOptions<A, Encoded>,
  { index, journal, watch }: OpenJournal
): (x: Vector) => Effect.Effect<A, E | JournalRunError, R> => {
  const share = shareRuns<Copier, E | JournalRunError, R>()
  const encode = (result: A): Effect.Effect<unknown, ParseResult.ParseError> =>
    schema ? Effect.mapError(ParseResult.encode(schema)(result), ParseResult.parseError) : Effect.succeed(result)
  const decode = (stored: unknown): Effect.Effect<A, UnreadableContent> =>
    schema === undefined ? Effect.succeed(stored as A) : Effect.mapError(
      ParseResult.decodeUnknown(schema)(stored),
      (issue) => {
        const reason = `a result does not fit the schema: ${ParseResult.parseError(issue).message}`
        return new UnreadableContent({ file, reason })
      }
    )
  const trying = <B>(compute: () => B): Effect.Effect<B, unknown> =>
    Effect.try({ try: compute, catch: (cause) => cause })

  const append = (x: Vector, ending: () => Ending, started: number): Effect.Effect<Place, unknown> =>
    Clock.currentTimeMillis.pipe(
      Effect.flatMap((now) => trying(() => runLine(x, ending(), started, now - started))),
      Effect.flatMap(journal.append)
    )

  const recordResult = (
    x: Vector,
    result: A,
    started: number,
    confirm: Confirmation
  ): Effect.Effect<Copier, ResultNotRecorded> =>
    Effect.gen(function*() {
      yield* confirm
      const encoded = yield* encode(result)
      const json = yield* trying(() => toJson(encoded, { allowUndefined: schema !== undefined }))
      // A line that its own schema cannot read would block this vector for good.
      if (schema !== undefined) yield* decode(fromJson(json))
      index.addResult(x, encoded, yield* append(x, () => ({ result: json }), started))
      watch.noteResult()
      return () => fromJson(json)
    }).pipe(
      Effect.catchAllCause((cause) =>
        Effect.fail(new ResultNotRecorded({ file, x, result, cause: Cause.squash(cause) }))
      )
    )

  const recordFailure = (x: Vector, cause: Cause.Cause<E>, started: number): Effect.Effect<void> =>
    Effect.matchEffect(append(x, () => ({ failure: failureToJson(cause) }), started), {
      onSuccess: (place) => Effect.sync(() => index.addFailure(x, place)),
      onFailure: (error) => Effect.logWarning(`A failed run is not in the journal. ${messageOf(error)}`)
    })

  const run = (x: Vector): Effect.Effect<Copier, E | ResultNotRecorded | WatchError, R> =>
    Effect.uninterruptibleMask((restore) =>
      watch.guard((confirm) => Effect.gen(function*() {
        const started = yield* Clock.currentTimeMillis
        const exit = yield* Effect.exit(restore(Effect.suspend(() => model(x))))
        if (Exit.isSuccess(exit)) return yield* beforeExit(recordResult(x, exit.value, started, confirm))
        // A model that fails while it runs things side by side has interruptions in its cause too.
        const isCutShort = Cause.isInterrupted(exit.cause) && !Cause.isFailure(exit.cause)
        if (!isCutShort) yield* beforeExit(Effect.zipRight(confirm, recordFailure(x, exit.cause, started)))
        return yield* Effect.failCause(exit.cause)
      }))
    )

  const recall = (key: string, entry: Entry): Effect.Effect<Either.Either<Copier, RecordedFailure>, JournalRunError> =>
    typeof entry === "number"
      ? Effect.succeed(Either.right(() => entry))
      : Effect.flatMap(journal.read(entry), (bytes) => {
        const recorded = Either.getOrUndefined(Either.try(() => parseLine(bytes)))
        return recorded !== undefined && "x" in recorded && keyOf(recorded.x) === key
          ? Effect.succeed(Either.map(recorded.result, (result) => () => structuredClone(result)))
          : Effect.fail(new UnreadableContent({ file, reason: "the journal was changed while open. Open it again" }))
      })

  const answer = (key: string, x: Vector): Effect.Effect<Copier, E | JournalRunError, R> =>
    Effect.gen(function*() {
      const entry = index.get(key)
      if (entry === undefined) return yield* run(x)
      const recorded = yield* recall(key, entry)
      if (Either.isRight(recorded)) return recorded.right
      if (typeof replayFailures === "function" && !replayFailures(recorded.left)) return yield* run(x)
      return yield* new ReplayedFailure({ file, x, failure: recorded.left })
    })

  return (x) =>
    Effect.gen(function*() {
      yield* journal.checkOpen
      const odd = x.findIndex((value) => typeof value !== "number")
      if (odd >= 0) return yield* new InvalidInput({ message: `x[${odd}] must be a number, but is ${typeof x[odd]}.` })
      const expected = index.parameters ?? x.length
      if (x.length !== expected) {
        return yield* new LengthMismatch({ what: "x", against: `the runs in ${file}`, expected, actual: x.length })
      }
      yield* watch.check()
      const key = keyOf(x)
      return yield* decode((yield* share(key, answer(key, x)))())
    })
}
