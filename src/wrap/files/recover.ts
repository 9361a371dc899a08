// Clears up after a run that was killed: first its program, then its files. Each step can be killed and done again.
import { CommandExecutor } from "@effect/platform/CommandExecutor"
import type { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import { type FileError, InvalidInput } from "../../core/errors/errors.ts"
import type { Claim } from "../../core/files/Claim.ts"
import { entryExists, removeEntry } from "../../core/files/entries.ts"
import { removeStaged } from "../../core/files/files.ts"
import { remainsOf, type Restore } from "../../core/files/lockFile.ts"
import { HEARTBEAT_MILLIS, type LockRecord, readLockRecord } from "../../core/files/lockRecord.ts"
import { identify, sharesMachine } from "../../core/files/owner.ts"
import { shortcuts } from "../../core/hooks/shortcuts.ts"
import { endJob } from "../job/endJob.ts"
import { endProcesses } from "../process/endProcesses.ts"
import { isJobTrace, isProcessTrace } from "../process/tracking.ts"
import { runEnder } from "../windows/endRun.ts"
import { backupOf, keepFound, putBack } from "./backup.ts"
import { readStampFile, type Stamp, stampFileOf, takeStamp } from "./stamp.ts"

type Recovery = Effect.Effect<void, FileError | InvalidInput>

/** This long after its last heartbeat, a driver was dead. */
const LATE_MILLIS = 3 * HEARTBEAT_MILLIS

/** The note in a lock that the run has made the file, where there was none. */
export const madeNote = ({ text }: Stamp): object => ({ made: text })

const endProgram = Effect.fnUntraced(function*(
  fs: FileSystem,
  executor: CommandExecutor,
  file: string,
  { notes, owner }: LockRecord
): Effect.fn.Return<void, FileError> {
  for (const trace of notes.filter(isJobTrace)) yield* endJob(fs, executor, trace)
  const traces = notes.filter(isProcessTrace)
  if (owner.claim !== undefined && sharesMachine(yield* identify(fs), owner)) {
    return yield* endProcesses(fs, executor, { id: owner.claim, traces })
  }
  const endRun = runEnder.of(fs)
  if (owner.claim !== undefined && endRun !== undefined && (yield* endRun(owner.claim))) return
  if (traces.length === 0 || owner.hasKeeper) return
  yield* Effect.logWarning(
    `A run on ${file} was cut off, and its program (process ${traces[0].process}) cannot be looked up from here. `
      + "If that still runs, end it: it could write into later runs."
  )
})

/** Whether the killed run can be shown to have written it, or it holds nothing that would be lost. */
const isDispensable = (
  fs: FileSystem,
  file: string,
  found: Stamp,
  stamped?: string
): Effect.Effect<boolean, FileError> =>
  found.isEmpty || found.text === stamped
    ? Effect.succeed(true)
    : Effect.map(takeStamp(fs, backupOf(file)), (original) => original?.text === found.text)

const restoreBackup = (fs: FileSystem, file: string, isOutput: boolean, remains?: LockRecord): Recovery =>
  Effect.gen(function*() {
    const found = yield* takeStamp(fs, file)
    const stamped = yield* readStampFile(fs, file)
    if (found !== undefined && !(yield* isDispensable(fs, file, found, stamped))) {
      // The killed run's program may have written an output at any time, but its writer died with it.
      const isLate = !isOutput && found.modified > (remains?.lastBeat ?? NaN) + LATE_MILLIS
      if (stamped !== undefined || isLate) {
        return yield* new InvalidInput({
          message: `${file} was changed after a run on it was killed. Its content from before that run is in `
            + `${backupOf(file)}. Delete the one that you do not want, and run again.`
        })
      }
      yield* keepFound(fs, file, "was written by a run that was killed, or by hand since")
    }
    yield* putBack(fs, file)
    yield* Effect.logDebug(`Recovered ${file} from a run that was killed`)
  })

/** A parameter file that the run made would otherwise pass for a template from now on. */
const removeMade = (fs: FileSystem, file: string, { notes }: LockRecord): Recovery =>
  Effect.gen(function*() {
    yield* removeEntry(fs, stampFileOf(file))
    const made = notes.find((note) => "made" in note)?.made
    if (made !== undefined && (yield* takeStamp(fs, file))?.text === made) yield* removeEntry(fs, file)
  })

const mayNeedRecovery = (fs: FileSystem, file: string): boolean => {
  const { isAbsent } = shortcuts.of(fs)
  return !isAbsent(backupOf(file)) || !isAbsent(remainsOf(file))
}

/** Gives the lock of the killed run that last had `file`, once that run's program has ended. */
const endKilledRun = Effect.fnUntraced(
  function*(fs: FileSystem, file: string): Effect.fn.Return<LockRecord | undefined, FileError> {
    const remains = (yield* entryExists(fs, remainsOf(file))) ? yield* readLockRecord(fs, remainsOf(file)) : undefined
    // A journal that only looks at a template may have no executor. The locks of the outputs hold the same traces.
    const executor = yield* Effect.serviceOption(CommandExecutor)
    if (remains !== undefined && executor._tag === "Some") yield* endProgram(fs, executor.value, file, remains)
    return remains
  }
)

/**
 * Undoes what killed runs left of the files of `claim`, and gives those files. `restore` lets the wait for their
 * programs be interrupted.
 */
export const recoverFiles = Effect.fnUntraced(function*(
  fs: FileSystem,
  claim: Claim,
  uses: ReadonlyArray<{ readonly file: string; readonly isOutput: boolean }>,
  restore: Restore
): Effect.fn.Return<Array<string>, FileError | InvalidInput> {
  const wrecks = uses.filter(({ file }) => mayNeedRecovery(fs, file))
  if (wrecks.length === 0) return []
  const allRemains = yield* restore(Effect.forEach(wrecks, ({ file }) => endKilledRun(fs, file)))
  for (const [at, { file, isOutput }] of wrecks.entries()) {
    const remains = allRemains[at]
    if (!(yield* claim.holds(file))) break
    if (yield* entryExists(fs, backupOf(file))) yield* restoreBackup(fs, file, isOutput, remains)
    else if (remains !== undefined) yield* removeMade(fs, file, remains)
    if (remains === undefined) continue
    yield* removeStaged(fs, file)
    yield* removeEntry(fs, remainsOf(file))
  }
  return wrecks.filter((_, at) => allRemains[at] !== undefined).map(({ file }) => file)
})
