// Watches a model's files while its journal is open, so that no result is recorded or served across a change.
import * as Effect from "effect/Effect"
import { type FileError, InvalidInput } from "../../../core/errors/errors.ts"
import { type DecisiveFile, type FileListener, FileListeners } from "../../../core/model/decisiveFiles.ts"
import { describeChanges, REMEDIES } from "../errors.ts"
import type { Baseline } from "./Baseline.ts"
import { asFingerprint, type Difference, findDifferences, listChanges, toUpdate } from "./differences.ts"
import type { FileReader } from "./FileReader.ts"
import { makeAllowance } from "./fingerprint.ts"
import { makeListener } from "./listen.ts"
import { SideFiles } from "./SideFiles.ts"
import { locateSource, ROOT, type Source, type Surroundings } from "./Source.ts"
import { TimeShare } from "./TimeShare.ts"
import type { Update } from "./updates.ts"

/** Why it could not be confirmed that the files are unchanged. */
export type WatchError = FileError | InvalidInput

/** An open journal, as far as its files are concerned. */
export interface Watched {
  readonly file: string
  readonly around: Surroundings
  readonly reader: FileReader
  readonly baseline: Baseline
  readonly sources: ReadonlyArray<Source>
  /** Whether a change is accepted. */
  readonly goesOn: boolean
  /** Appends an update, and applies it to the baseline. */
  readonly record: (update: Update | undefined) => Effect.Effect<void, WatchError>
}

/** The watch over the files of one open journal. */
export class FileWatch {
  private readonly sources: Array<Source>
  private readonly sideFiles: SideFiles
  private readonly share = new TimeShare()
  private readonly inTurn = Effect.unsafeMakeSemaphore(1).withPermits(1)
  private readonly listener: FileListener
  /** How many are under way. */
  private runs = 0
  private lastRefusal: InvalidInput | undefined

  constructor(private readonly watched: Watched) {
    this.sources = [...watched.sources]
    this.sideFiles = new SideFiles(watched.file, watched.baseline, watched.goesOn)
    this.listener = makeListener(watched.around.fs, watched.file, (file) => this.admit(file))
  }

  /** Before a call: fails if a file has changed. */
  check(): Effect.Effect<void, WatchError> {
    return this.whenWatching(() => this.share.hasTime() ? this.lookAtAll() : Effect.void)
  }

  /** Watches one run. `confirm` comes between the end of the model and the record of its result. */
  guard<A, E, R>(run: (confirm: Effect.Effect<void, WatchError>) => Effect.Effect<A, E, R>): Effect.Effect<A, E, R> {
    return Effect.flatMap(FileListeners, (listeners) => {
      const refusalBefore = this.lastRefusal
      // A change counts even if it has been undone since another call saw it.
      const unlessRefused = Effect.suspend(() =>
        this.lastRefusal === refusalBefore ? Effect.void : Effect.fail(this.lastRefusal!)
      )
      this.runs++
      return run(Effect.zipRight(this.whenWatching(() => this.lookAfterRun()), unlessRefused)).pipe(
        Effect.provideService(FileListeners, [...listeners, this.listener]),
        Effect.ensuring(Effect.sync(() => this.runs--))
      )
    })
  }

  /** Called within `guard`, once the result is on record. */
  noteResult(): void {
    this.watched.baseline.noteResult()
  }

  /** Decides only when it has its turn, as the looks before it may have used up the time. */
  private whenWatching(look: () => Effect.Effect<void, WatchError>): Effect.Effect<void, WatchError> {
    return Effect.suspend(() => this.sources.length === 0 ? Effect.void : this.inTurn(Effect.suspend(look)))
  }

  private lookAfterRun(): Effect.Effect<void, WatchError> {
    const { hasResults, sources, untried } = this.watched.baseline
    const showsSideFiles = !hasResults || untried.size > 0
    if (showsSideFiles || this.share.hasTime()) return this.lookAtAll()
    const isSingleFile = ({ key }: Source): boolean => asFingerprint(sources.get(key)?.marks.get(ROOT)) !== undefined
    return this.look(this.sources.filter(isSingleFile))
  }

  private lookAtAll(): Effect.Effect<void, WatchError> {
    return this.share.spend(this.look([...this.sources]))
  }

  private find(sources: ReadonlyArray<Source>, takesAll: boolean): Effect.Effect<Array<Difference>, WatchError> {
    const { baseline, reader } = this.watched
    return findDifferences({ reader, baseline, allowance: makeAllowance(), takesAll }, sources)
  }

  private look(sources: ReadonlyArray<Source>): Effect.Effect<void, WatchError> {
    return Effect.flatMap(
      this.find(sources, false),
      (differences) => differences.length === 0 ? Effect.void : this.react(differences)
    )
  }

  private react(differences: ReadonlyArray<Difference>): Effect.Effect<void, WatchError> {
    return Effect.gen(this, function*() {
      const { baseline, file, goesOn, record } = this.watched
      const isBlank = !baseline.hasResults && this.runs === 0
      if (isBlank) return yield* record(toUpdate(differences, listChanges(differences).length > 0))

      const doubtful = differences.filter((difference) => this.sideFiles.mayExplain(difference))
      const certain = differences.filter((difference) => !this.sideFiles.mayExplain(difference))
      const changes = listChanges(certain)
      const report = `While the journal ${file} was open, files of the model changed: ${describeChanges(changes)}.`
      if (changes.length > 0 && !goesOn) {
        this.lastRefusal = new InvalidInput({ message: `${report} Undo that, or open it again. ${REMEDIES}` })
        return yield* this.lastRefusal
      }
      if (changes.length > 0) yield* Effect.logWarning(`${report} It goes on, as onChange says.`)
      const judged = yield* this.sideFiles.judge(doubtful, this.runs > 0)
      yield* record(toUpdate([...certain, ...judged], changes.length > 0))
    })
  }

  /** Takes no turn, since a reader announces its files while its run holds the lock that a look may wait for. */
  private admit(file: DecisiveFile): Effect.Effect<void> {
    return Effect.gen(this, function*() {
      const { around, baseline, record } = this.watched
      const source = yield* locateSource(around, file, "run")
      if (this.sources.some(({ absolute }) => absolute === source.absolute)) return
      if (!baseline.sources.has(source.key)) {
        // After an error, the look at the end of the run tries again, and can fail.
        yield* Effect.ignore(Effect.flatMap(this.find([source], true), (found) => record(toUpdate(found, false))))
      }
      this.sources.push(source)
    })
  }
}
