import type { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import type { Scope } from "effect/Scope"
import type { FileError, InvalidInput } from "../../core/errors/errors.ts"
import type { Claim } from "../../core/files/Claim.ts"
import { copyWritable, discard, exists, warnOnFailure } from "../../core/files/entries.ts"
import { onClose } from "../../core/files/onClose.ts"
import { shortcuts } from "../../core/hooks/shortcuts.ts"
import { backupOf, dropBackup, keepFound, putBack, setAside } from "./backup.ts"
import type { Habits } from "./Habits.ts"
import { madeNote } from "./recover.ts"
import { type Stamp, takeStamp, writeStampFile } from "./stamp.ts"

/** What a run does with a file. */
export interface Use {
  readonly file: string
  readonly isParameter: boolean
  readonly isOutput: boolean
  /** The run's own version stays. */
  readonly isKept: boolean
}

/** One file name, borrowed from the user for one run in place. */
export class Loan {
  private existed = false
  private isWritten = false
  /** Of a parameter file as the writer left it, until it has been compared. */
  private stamp: Stamp | undefined
  private isMeddledWith = false

  constructor(
    private readonly fs: FileSystem,
    private readonly claim: Claim,
    private readonly habits: Habits,
    private readonly use: Use
  ) {}

  /** Sets aside what is there until the scope closes. The writer gets a copy of a template. */
  take(): Effect.Effect<void, FileError | InvalidInput, Scope> {
    return Effect.gen(this, function*() {
      const { fs, use: { file, isParameter } } = this
      this.existed = !shortcuts.of(fs).isAbsent(file) && (yield* setAside(fs, file))
      // Whoever took the lock has recovered the file, and what is there now is theirs.
      yield* onClose(() => Effect.flatMap(this.claim.holds(file), (isOurs) => isOurs ? this.giveBack() : Effect.void))
      if (this.existed && isParameter && (yield* exists(fs, backupOf(file)))) {
        yield* copyWritable(fs, backupOf(file), file)
      }
    })
  }

  /** Notes what the writer wrote, so that after a kill it can be told from the user's work. */
  markWritten(): Effect.Effect<void, FileError> {
    const { claim, existed, fs, use: { file, isKept, isOutput } } = this
    this.isWritten = true
    if (isOutput) return Effect.void
    return Effect.flatMap(takeStamp(fs, file), (stamp) => {
      if (stamp === undefined) return Effect.void
      this.stamp = stamp
      if (existed) return writeStampFile(fs, file, stamp)
      return isKept ? Effect.void : claim.note(madeNote(stamp), file)
    })
  }

  /** Whether something other than the program has changed the parameter file, as an editor does that saves it. */
  wasMeddledWith(): Effect.Effect<boolean> {
    const { fs, habits, stamp, use: { file } } = this
    if (stamp === undefined) return Effect.succeed(this.isMeddledWith)
    return Effect.map(Effect.orElseSucceed(takeStamp(fs, file), () => undefined), (now) => {
      this.stamp = undefined
      if (now?.text === stamp.text) habits.presumeLeftAlone(file)
      else if (now !== undefined) this.isMeddledWith = habits.noteChange(file)
      return this.isMeddledWith
    })
  }

  private giveBack(): Effect.Effect<void> {
    const { existed, fs, use: { file, isKept } } = this
    const end = (): Effect.Effect<void, FileError> => {
      const staysInPlace = isKept && this.isWritten
      if (!existed) return staysInPlace ? Effect.void : discard(fs, file)
      if (!staysInPlace) return putBack(fs, file)
      return Effect.flatMap(exists(fs, file), (yes) => yes ? dropBackup(fs, file) : putBack(fs, file))
    }
    const saveEdit = (isEdited: boolean): Effect.Effect<void, FileError> =>
      isEdited ? keepFound(fs, file, "was changed while a run was using it") : Effect.void
    return warnOnFailure(Effect.flatMap(Effect.flatMap(this.wasMeddledWith(), saveEdit), end))
  }
}
