// The steps of opening a journal: read it, compare the model's files with its record, and go on, refuse or start afresh.
import { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import * as Either from "effect/Either"
import * as ExecutionStrategy from "effect/ExecutionStrategy"
import * as Exit from "effect/Exit"
import * as Scope from "effect/Scope"
import type { Signature } from "../../parameters/Signature.ts"
import { describeChanges, JournalMismatch } from "./errors.ts"
import { Baseline } from "./files/Baseline.ts"
import { FileReader } from "./files/FileReader.ts"
import { FileWatch, type Watched } from "./files/FileWatch.ts"
import { type NamedFiles, reviewFiles } from "./files/review.ts"
import { survey } from "./files/Source.ts"
import type { Update } from "./files/updates.ts"
import { type JournalFile, type JournalOpenError, openJournalFile } from "./journalFile.ts"
import { type JournalRun, updateLine } from "./lines.ts"
import type { FileOptions } from "./options.ts"
import { findOrders, type Orders } from "./order.ts"
import { RunIndex } from "./RunIndex.ts"
import { type Place, Scanner } from "./Scanner.ts"

/** What a journal must know of its model. */
export interface ModelFacts {
  readonly identity: string
  readonly signature: Signature | undefined
  readonly files: NamedFiles
}

/** A journal that is ready for runs. */
export interface OpenJournal {
  readonly journal: JournalFile
  readonly index: RunIndex
  readonly orders: Orders
  readonly watch: FileWatch
}

type Needs = FileSystem | Scope.Scope

/** Gives nothing after it has archived the journal. */
const openOrArchive = Effect.fnUntraced(function*(
  { file, ignore = [], onChange = "refuse", replayFailures, sync = false }: FileOptions,
  { files, identity, signature }: ModelFacts,
  reader: FileReader
): Effect.fn.Return<OpenJournal | undefined, JournalOpenError, Needs> {
  const index = new RunIndex(Boolean(replayFailures))
  const baseline = new Baseline()
  const onRun = ({ result, x }: JournalRun, place: Place): void => {
    if (Either.isLeft(result)) return index.addFailure(x, place)
    index.addResult(x, result.right, place)
    baseline.noteResult()
  }
  const onUpdate = (update: Update): void => {
    if (update.accepted) index.forgetFailures()
    baseline.apply(update)
  }
  const journal = yield* openJournalFile(
    { file, identity, sync, names: signature?.names },
    new Scanner(onRun, onUpdate)
  )

  const around = yield* survey(reader.fs, file, ignore)
  const { changes, sources, update } = yield* reviewFiles(around, files, reader, baseline)
  if (changes.length > 0) {
    if (onChange === "refuse") return yield* new JournalMismatch({ file, recorded: identity, identity, changes })
    const report = `Since the runs in ${file}, ${describeChanges(changes)}.`
    if (onChange === "restart") {
      yield* Effect.logWarning(`${report} The journal starts afresh, and the old one is ${yield* journal.archive}.`)
      return undefined
    }
    yield* Effect.logWarning(`${report} The journal goes on, as onChange says.`)
  }

  const orders = yield* findOrders(file, journal.names, signature)
  yield* journal.begin(update)
  if (update !== undefined) onUpdate(update)
  const record: Watched["record"] = (later) =>
    later === undefined
      ? Effect.void
      : Effect.uninterruptible(Effect.map(journal.append(updateLine(later)), () => onUpdate(later)))
  const watch = new FileWatch({ file, around, reader, baseline, sources, goesOn: onChange === "continue", record })
  return { journal, index, orders, watch }
})

/** Opens a journal until the scope closes. */
export const openJournal = Effect.fnUntraced(function*(
  options: FileOptions,
  model: ModelFacts
): Effect.fn.Return<OpenJournal, JournalOpenError, Needs> {
  const reader = new FileReader(yield* FileSystem)
  while (true) {
    // A scope of its own, so that a refused or archived journal is unlocked at once.
    const scope = yield* Scope.fork(yield* Effect.scope, ExecutionStrategy.sequential)
    const opened = yield* openOrArchive(options, model, reader).pipe(
      Scope.extend(scope),
      Effect.onError((cause) => Scope.close(scope, Exit.failCause(cause)))
    )
    if (opened !== undefined) return opened
    yield* Scope.close(scope, Exit.void)
  }
})
