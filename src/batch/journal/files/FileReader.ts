// Takes fingerprints again and again, and reads a file only when it may have changed.
import type { File, FileSystem } from "@effect/platform/FileSystem"
import * as Clock from "effect/Clock"
import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import type { FileError, InvalidInput } from "../../../core/errors/errors.ts"
import { canonicalPath, statIfThere } from "../../../core/files/entries.ts"
import { lockFiles } from "../../../core/files/lock.ts"
import type { Restore } from "../../../core/files/lockFile.ts"
import { backupOf } from "../../../wrap/files/backup.ts"
import { withIntactTemplate } from "../../../wrap/files/inPlace.ts"
import { recoverFiles } from "../../../wrap/files/recover.ts"
import { type Allowance, compareFingerprints, type Fingerprint, outline, takeFingerprint } from "./fingerprint.ts"

/** The coarsest clock of a file system. A file younger than this can change again and keep its time. */
const TICK_MILLIS = 2000

/** The last look at a file. */
interface Sighting {
  readonly print: Fingerprint
  readonly inode: number | undefined
  /** Whether any later change will show in the file's time. */
  readonly isSettled: boolean
}

type Reading<E = FileError> = Effect.Effect<Fingerprint | undefined, E>

/** Its methods give the fingerprint that a file has now, or nothing where there is no regular file. */
export class FileReader {
  private readonly sightings = new Map<string, Sighting>()

  constructor(readonly fs: FileSystem) {}

  /** `recorded` spares reading a large file whose time is the same. */
  readFile(
    path: string,
    info: File.Info | undefined,
    recorded: Fingerprint | undefined,
    allowance: Allowance
  ): Reading {
    if (info?.type !== "File") return Effect.succeed(undefined)
    const outer = outline(info)
    const inode = Option.getOrUndefined(info.ino)
    const last = this.sightings.get(path)
    const isSameFile = last !== undefined && last.inode === inode
    if (isSameFile && last.isSettled && last.print.size === outer.size && last.print.modified === outer.modified) {
      return Effect.succeed(last.print)
    }
    return Effect.gen(this, function*() {
      const isSettled = Math.abs((yield* Clock.currentTimeMillis) - outer.modified) > TICK_MILLIS
      const effort = { earlier: last?.print ?? recorded, distrustsTime: !isSameFile, allowance }
      const print = yield* takeFingerprint(this.fs, path, outer, effort)
      if (print !== undefined) this.sightings.set(path, { print, inode, isSettled })
      return print
    })
  }

  /** A parameter file as it is between runs, although a run of this or another process may have filled it. */
  readTemplate(
    path: string,
    recorded: Fingerprint | undefined,
    allowance: Allowance
  ): Reading<FileError | InvalidInput> {
    const read = (file: string): Reading =>
      Effect.flatMap(statIfThere(this.fs, file), (info) => this.readFile(file, info, recorded, allowance))
    const glance = Effect.flatMap(read(backupOf(path)), (print) => print ? Effect.succeed(print) : read(path))
    const isAsRecorded = (print: Fingerprint | undefined): boolean =>
      recorded !== undefined && (print === undefined || compareFingerprints(recorded, print) === "same")
    const unlessAsRecorded = (next: Reading<FileError | InvalidInput>): typeof next =>
      Effect.flatMap(glance, (print) => isAsRecorded(print) ? Effect.succeed(print) : next)
    // A run may have filled the file between a glance's look at its time and its read.
    const afresh = Effect.zipRight(Effect.sync(() => this.sightings.delete(path)), glance)
    // Waiting for the lock can take a whole run, so a first glance that fell into the start of one is repeated.
    return unlessAsRecorded(unlessAsRecorded(Effect.suspend(() => this.betweenRuns(path, afresh))))
  }

  /** Undoes what a killed run left of a parameter file. */
  recoverTemplate(path: string): Effect.Effect<void, FileError | InvalidInput> {
    return withIntactTemplate(this.fs, path, Effect.void)
  }

  /** Under the lock even without a backup: a run, or a killed one, may have written a file where there was none. */
  private betweenRuns(path: string, reading: Reading): Reading<FileError | InvalidInput> {
    const { fs } = this
    const borrow = Effect.fnUntraced(function*(restore: Restore) {
      const file = yield* canonicalPath(fs, path)
      const claim = yield* Effect.option(lockFiles(fs, [file], restore))
      // A folder that takes no lock takes no run in place either.
      if (Option.isSome(claim)) yield* recoverFiles(fs, claim.value, [{ file, isOutput: false }], restore)
    })
    return Effect.interruptible(Effect.scoped(Effect.zipRight(Effect.uninterruptibleMask(borrow), reading)))
  }
}
