// Judges whether the holders of lock files live. Where a holder's process cannot be looked up (another machine or
// container, a hidden user, no /proc), its heartbeat tells.
import type { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import type { FileError } from "../errors/errors.ts"
import { isLeftOver } from "./Claim.ts"
import { EMPTY_MILLIS, HEARTBEAT_MILLIS, type LockRecord, readLockRecord, SILENCE_MILLIS } from "./lockRecord.ts"
import { type OwnerState, ownerState } from "./owner.ts"

/** Of a longer pause between two looks only this much counts: the holder may have slept too, as on a laptop. */
const LONGEST_STEP_MILLIS = 1000

/** By token, the last heartbeat of each holder that was taken for dead. Its other locks need no wait of their own. */
const lastBeats = new Map<string | undefined, number>()

const fellSilentBefore = ({ lastBeat, owner }: LockRecord): boolean =>
  lastBeat <= (lastBeats.get(owner.token) ?? NaN) + 2 * HEARTBEAT_MILLIS

/** One waiter's view of some locks. It times them by its own clock, since a file server's may differ. */
export class LockWatch {
  private readonly sightings = new Map<string, { readonly record: LockRecord; readonly since: number }>()
  private watchedMillis = 0
  private lastLook = performance.now()

  constructor(private readonly fs: FileSystem) {}

  /** The state of the holder of `lock`, which is unknown if there is none. */
  inspect(lock: string): Effect.Effect<OwnerState, FileError> {
    return Effect.gen(this, function*() {
      const record = yield* readLockRecord(this.fs, lock)
      if (record === undefined) return "unknown"
      if (isLeftOver(record.owner)) return "gone"
      const state = yield* ownerState(this.fs, record.owner)
      return state === "unknown" ? this.judgeByHeartbeat(lock, record) : state
    })
  }

  private judgeByHeartbeat(lock: string, record: LockRecord): OwnerState {
    if (fellSilentBefore(record)) return "gone"
    const now = this.advanceClock()
    const seen = this.sightings.get(lock)
    if (seen === undefined || seen.record.text !== record.text || !Object.is(seen.record.lastBeat, record.lastBeat)) {
      this.sightings.set(lock, { record, since: now })
      return record.text !== "" && seen?.record.text === record.text ? "alive" : "unknown"
    }
    if (now - seen.since <= (record.text === "" ? EMPTY_MILLIS : SILENCE_MILLIS)) return "unknown"
    if (record.owner.token !== undefined) lastBeats.set(record.owner.token, record.lastBeat)
    return "gone"
  }

  private advanceClock(): number {
    const now = performance.now()
    this.watchedMillis += Math.min(now - this.lastLook, LONGEST_STEP_MILLIS)
    this.lastLook = now
    return this.watchedMillis
  }
}
