import type { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import type { Scope } from "effect/Scope"
import type { FileError, InvalidInput } from "../../core/errors/errors.ts"
import type { Claim } from "../../core/files/Claim.ts"
import { copyWritable, discard, exists, warnOnFailure } from "../../core/files/entries.ts"
import { onClose } from "../../core/files/onClose.ts"
import { shortcuts } from "../../core/hooks/shortcuts.ts"
import type { Plan } from "../plan.ts"
import { backupOf, dropBackup, keepFound, putBack, setAside } from "./backup.ts"
import { madeNote } from "./recover.ts"
import { hasChanged, type Stamp, takeStamp, writeStampFile } from "./stamp.ts"

/** What a run does with a file. */
export interface Use {
  readonly file: string
  readonly isParameter: boolean
  readonly isOutput: boolean
  /** The run's own version stays. */
  readonly isKept: boolean
}

/** The templates that a plan's program left as they were in its last run. A change to one is not the program's. */
const leftAlone = new WeakMap<Plan, Set<string>>()

/** One file name, borrowed from the user for one run in place. */
export class Loan {
  private existed = false
  private isWritten = false
  /** Of a template, as the writer left it. */
  private stamp: Stamp | undefined

  constructor(
    private readonly fs: FileSystem,
    private readonly claim: Claim,
    private readonly plan: Plan,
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
    if (isOutput || isKept && !existed) return Effect.void
    return Effect.flatMap(takeStamp(fs, file), (stamp) => {
      if (stamp === undefined) return Effect.void
      if (!existed) return claim.note(madeNote(stamp), file)
      this.stamp = stamp
      return writeStampFile(fs, file, stamp)
    })
  }

  private giveBack(): Effect.Effect<void> {
    const { fs, use: { file, isKept } } = this
    const staysInPlace = isKept && this.isWritten
    if (!this.existed) return staysInPlace ? Effect.void : discard(fs, file)
    if (!staysInPlace) return warnOnFailure(Effect.zipRight(this.saveEdit(), putBack(fs, file)))
    return warnOnFailure(Effect.flatMap(exists(fs, file), (yes) => yes ? dropBackup(fs, file) : putBack(fs, file)))
  }

  /** An editor that saves a template while a run is under way writes over the run's copy. */
  private saveEdit(): Effect.Effect<void, FileError> {
    const { fs, plan, stamp, use: { file } } = this
    if (stamp === undefined) return Effect.void
    const untouched = leftAlone.get(plan) ?? new Set()
    leftAlone.set(plan, untouched)
    return Effect.flatMap(hasChanged(fs, file, stamp), (isChanged) => {
      if (!isChanged) return Effect.sync(() => untouched.add(file))
      return untouched.delete(file) ? keepFound(fs, file, "was changed while a run was using it") : Effect.void
    })
  }
}
