import { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import type { Scope } from "effect/Scope"
import { type FileError, fileError, InvalidInput, type UnreadableContent } from "../../core/errors/errors.ts"
import { tryLockFile } from "../../core/files/lock.ts"
import { onClose } from "../../core/files/onClose.ts"
import { folderOf, withSlashes } from "../../core/files/paths.ts"
import { archiveJournal } from "./archive.ts"
import { JournalInUse, JournalMismatch } from "./errors.ts"
import type { Update } from "./files/updates.ts"
import { headerLine, updateLine } from "./lines.ts"
import { type Place, scanFile, type Scanner } from "./Scanner.ts"

/** Why a journal could not be opened. */
export type JournalOpenError = FileError | InvalidInput | JournalInUse | JournalMismatch | UnreadableContent

/** Which journal to open. `names` go into the header of a new one. */
interface Wanted {
  readonly file: string
  readonly identity: string
  readonly names: ReadonlyArray<string> | undefined
  readonly sync: boolean
}

export interface JournalFile {
  /** Those in its header. */
  readonly names: ReadonlyArray<string> | undefined
  /** Fails once the scope has closed, or the lock is lost. */
  readonly checkOpen: Effect.Effect<void, InvalidInput>
  /** Adds the whole line or nothing. The caller is uninterruptible. */
  readonly append: (line: Uint8Array) => Effect.Effect<Place, FileError | InvalidInput>
  /** Repairs the file's end, and adds a header if need be, and the fingerprints. It comes before any `append`. */
  readonly begin: (fingerprints: Update | undefined) => Effect.Effect<void, FileError | InvalidInput>
  /** In place of `begin`: gives the file another name, which is the result. */
  readonly archive: Effect.Effect<string, FileError | InvalidInput>
  readonly read: (place: Place) => Effect.Effect<Uint8Array, FileError | InvalidInput>
}

/** Locks the file, and passes it through the scanner. It changes nothing yet. */
export const openJournalFile = (
  { file, identity, names, sync }: Wanted,
  scanner: Scanner
): Effect.Effect<JournalFile, JournalOpenError, FileSystem | Scope> =>
  Effect.gen(function*() {
    const fs = yield* FileSystem
    // If this fails, opening says why.
    yield* Effect.ignore(fs.makeDirectory(folderOf(withSlashes(fs, file)), { recursive: true }))
    const open = Effect.mapError(fs.open(file, { flag: "a+" }), fileError("open", file))
    const look = Effect.flatMap(open, (handle) => Effect.mapError(handle.stat, fileError("look at", file)))
    if ((yield* Effect.scoped(look)).type !== "File") {
      return yield* new InvalidInput({ message: `A journal must be a regular file, which ${file} is not.` })
    }
    const path = yield* Effect.mapError(fs.realPath(file), fileError("look at", file))
    const claim = yield* tryLockFile(fs, path)
    if (typeof claim === "string") return yield* new JournalInUse({ file, by: claim })
    // Only now, since the last holder of the lock may have archived the file that was there before.
    const handle = yield* open
    const { header, lacksLineEnd, soundBytes, torn } = yield* scanFile(handle, file, scanner)
    if (header !== undefined && header.identity !== identity) {
      return yield* new JournalMismatch({ file, recorded: header.identity, identity })
    }

    let size = soundBytes
    let hasDebris = torn
    let closed = false
    const inTurn = Effect.unsafeMakeSemaphore(1).withPermits(1)
    yield* onClose(() => inTurn(Effect.sync(() => closed = true)))
    const closedMessage = `The journal ${file} is closed. Use its model inside the scope of withJournal.`
    const lostMessage = `The lock on the journal ${file} was lost: this process was suspended and another took over, `
      + "or the lock file was deleted. Start the study again to resume it."
    const requireLock = (isHeld: Effect.Effect<boolean>): Effect.Effect<void, InvalidInput> =>
      Effect.flatMap(isHeld, (yes) => yes ? Effect.void : Effect.fail(new InvalidInput({ message: lostMessage })))
    const checkOpen = Effect.suspend(() =>
      closed ? Effect.fail(new InvalidInput({ message: closedMessage })) : requireLock(claim.holds())
    )
    const checkWritable = Effect.zipRight(checkOpen, requireLock(claim.confirm()))
    // By path, because Windows cannot truncate through a handle that appends.
    const clearDebris = Effect.suspend(() =>
      hasDebris ? Effect.map(fs.truncate(path, size), () => void (hasDebris = false)) : Effect.void
    )

    const write = (line: Uint8Array): Effect.Effect<Place, FileError> =>
      Effect.gen(function*() {
        yield* clearDebris
        hasDebris = true
        yield* handle.writeAll(line)
        if (sync) yield* handle.sync
        hasDebris = false
        size += line.length
        return { offset: size - line.length, length: line.length - 1 }
      }).pipe(Effect.tapError(() => Effect.ignore(clearDebris)), Effect.mapError(fileError("append to", file)))

    const read = ({ length, offset }: Place): Effect.Effect<Uint8Array, FileError> =>
      Effect.gen(function*() {
        const bytes = new Uint8Array(length)
        yield* handle.seek(offset, "start")
        let filled = 0
        while (filled < length) {
          const count = Number(yield* handle.read(bytes.subarray(filled)))
          if (count === 0) break
          filled += count
        }
        return bytes.subarray(0, filled)
      }).pipe(Effect.mapError(fileError("read", file)))

    const begin: JournalFile["begin"] = (fingerprints) => Effect.uninterruptible(Effect.gen(function*() {
      yield* checkWritable
      if (torn) yield* Effect.logWarning(`The last line of the journal ${file} was incomplete, and is dropped.`)
      yield* Effect.mapError(clearDebris, fileError("repair", file))
      if (lacksLineEnd) yield* write(Uint8Array.of(10))
      if (header === undefined) yield* write(headerLine(identity, names, fingerprints))
      else if (fingerprints !== undefined) yield* write(updateLine(fingerprints))
    }))
    return {
      names: header === undefined ? names : header.names,
      checkOpen,
      begin,
      archive: Effect.zipRight(checkWritable, archiveJournal(fs, path)),
      append: (line) => inTurn(Effect.zipRight(checkWritable, write(line))),
      read: (place) => inTurn(Effect.zipRight(checkOpen, read(place)))
    }
  })
