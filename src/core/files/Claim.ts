// The lock files that one user of the lock holds. A holder that falls silent is taken for dead, so it has to ask before
// it relies on them.
import type { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import { type FileError, reasonOf } from "../errors/errors.ts"
import { shortcuts } from "../hooks/shortcuts.ts"
import { createIfAbsent, discard } from "./entries.ts"
import { appendToLockFile, beat, EMPTY_MILLIS, formatLine, type LockOwner, SILENCE_MILLIS } from "./lockRecord.ts"
import { OWN_TOKEN } from "./owner.ts"

/** Nobody can take a lock so soon after it was seen to be ours. */
const TRUSTED_MILLIS = EMPTY_MILLIS / 2
/** After a shorter gap between two heartbeats, nobody can have taken us for dead. */
const RISKY_GAP_MILLIS = SILENCE_MILLIS * 2 / 3

/** A former holder's note that its program was still at work on the files. */
const ALERT = formatLine({ disturbed: true })

type Finding = "ours" | "disturbed" | "another's" | "missing" | "unreadable"

let claims = 0
/** The ids of those that have not been released. */
const liveClaims = new Set<string | undefined>()

/** Whether a lock file is one of this thread's own that could not be removed. */
export const isLeftOver = ({ claim, token }: LockOwner): boolean => token === OWN_TOKEN && !liveClaims.has(claim)

/** A hold on some files. */
export class Claim {
  /** No other claim of any process has it. */
  readonly id: string = `${OWN_TOKEN}-${++claims}`
  /** Runs at the heartbeat that finds a lock taken after a silence. */
  whenOusted: Effect.Effect<void> = Effect.void

  /** The first line of its lock files. */
  private readonly record: string
  /** For each file, its lock file as long as that is ours. */
  private readonly locks = new Map<string, string>()
  /** The same for those that are lost. */
  private readonly lost = new Map<string, string>()
  private isDisturbed = false
  // By the wall clock, which goes on while the machine sleeps.
  private lastCheck = Date.now()
  private lastBeat = this.lastCheck
  private wasSilent = false

  /** With `mayVanish`, it still holds if all its lock files are deleted while it shows signs of life. */
  constructor(private readonly fs: FileSystem, owner: LockOwner, private readonly mayVanish: boolean) {
    this.record = formatLine({ ...owner, claim: this.id })
  }

  /** Makes the lock file `lock` for `file`. `false` if there is one. */
  tryToAdd(file: string, lock: string): Effect.Effect<boolean, FileError> {
    const begun = Date.now()
    liveClaims.add(this.id)
    return Effect.map(createIfAbsent(this.fs, lock, this.record), (isMade) => {
      if (!isMade) return false
      this.locks.set(file, lock)
      // It may have been seen empty for long enough to be taken.
      if (Date.now() - begun > TRUSTED_MILLIS) this.wasSilent = true
      return true
    })
  }

  /** Shows a sign of life. */
  beat(): Effect.Effect<void> {
    return Effect.gen(this, function*() {
      const lostBefore = this.lost.size
      yield* this.check()
      yield* this.touch()
      if (this.wasSilent && this.lost.size > lostBefore) yield* this.whenOusted
    })
  }

  /** Reads the lock files, and says whether the files have been ours alone all along. */
  confirm(): Effect.Effect<boolean> {
    return Effect.map(this.check(), () => this.lost.size === 0 && !this.isDisturbed)
  }

  /** Whether it is safe to change `file` now, or all files. Costs nothing unless time has passed. */
  holds(file?: string): Effect.Effect<boolean> {
    return Effect.map(this.checkIfLate(), () => file === undefined ? this.lost.size === 0 : !this.lost.has(file))
  }

  /** Adds a note for whoever takes over the lock of `file`, or of any file. */
  note(entry: object, file?: string): Effect.Effect<void, FileError> {
    const line = formatLine(entry)
    const append = ([locked, lock]: readonly [string, string]): Effect.Effect<void, FileError> =>
      file === undefined || locked === file ? appendToLockFile(this.fs, lock, line) : Effect.void
    return Effect.flatMap(this.checkIfLate(), () => Effect.forEach(this.locks, append, { discard: true }))
  }

  /** Keeps whoever holds the lost locks now from confirming them. */
  alertSuccessors(): Effect.Effect<void> {
    const alert = (lock: string): Effect.Effect<void> => Effect.ignore(appendToLockFile(this.fs, lock, ALERT))
    return Effect.forEach(this.lost.values(), alert, { discard: true })
  }

  /** Removes the lock files that are still ours. */
  release(): Effect.Effect<void> {
    const removeAll = (): Effect.Effect<void> =>
      Effect.forEach(this.locks.values(), (lock) => discard(this.fs, lock), { discard: true })
    return Effect.map(Effect.flatMap(this.checkIfLate(), removeAll), () => void liveClaims.delete(this.id))
  }

  private touch(): Effect.Effect<void> {
    this.noticeSilence()
    this.lastBeat = Date.now()
    return Effect.forEach(this.locks.values(), (lock) => beat(this.fs, lock), { discard: true })
  }

  private noticeSilence(): void {
    if (Math.abs(Date.now() - this.lastBeat) > RISKY_GAP_MILLIS) this.wasSilent = true
  }

  private checkIfLate(): Effect.Effect<void> {
    return Effect.suspend(() => Math.abs(Date.now() - this.lastCheck) < TRUSTED_MILLIS ? Effect.void : this.check())
  }

  private check(): Effect.Effect<void> {
    return Effect.gen(this, function*() {
      const begun = Date.now()
      this.noticeSilence()
      // First, so that a waiter does not take the lock right after we have seen it.
      if (begun - this.lastBeat > RISKY_GAP_MILLIS) yield* this.touch()
      const findings = new Map<string, Finding>()
      for (const [file, lock] of this.locks) findings.set(file, yield* this.find(lock))
      this.judge(findings)
      this.lastCheck = begun
    })
  }

  private find(lock: string): Effect.Effect<Finding> {
    const compare = (text: string): Finding => {
      if (!text.startsWith(this.record)) return "another's"
      return text.includes(ALERT) ? "disturbed" : "ours"
    }
    const text = shortcuts.of(this.fs).read(lock)
    return text !== undefined ? Effect.succeed(compare(text)) : Effect.match(this.fs.readFileString(lock), {
      onSuccess: compare,
      onFailure: (error) => reasonOf(error) === "NotFound" ? "missing" : "unreadable"
    })
  }

  /**
   * A missing lock file may have been taken and given up again. But it may also have gone with a folder of results that
   * the program makes anew, which is the only way while we were alive and other lock files are left.
   */
  private judge(findings: ReadonlyMap<string, Finding>): void {
    const areAllMissing = [...findings.values()].every((finding) => finding === "missing")
    const isInDoubt = this.wasSilent || areAllMissing && !this.mayVanish
    for (const [file, finding] of findings) {
      const lock = this.locks.get(file)
      if (finding === "disturbed") this.isDisturbed = true
      if (lock === undefined || finding === "ours" || finding === "disturbed") continue
      const isLost = finding === "another's" || isInDoubt
      if (isLost) this.lost.set(file, lock)
      if (isLost || finding === "missing") this.locks.delete(file)
    }
  }
}
