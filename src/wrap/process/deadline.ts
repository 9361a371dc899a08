// This process can be suspended, or its event loop blocked. It then meets a timer before it hears of a program's end,
// and a program that fills its pipe waits for it. Neither makes the program late.
import type { Process } from "@effect/platform/CommandExecutor"
import * as Clock from "effect/Clock"
import * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import { privateIdentity } from "../../core/hooks/privateFileSystem.ts"
import { sleepForReal, withRealTimers } from "../../core/hooks/wallClock.ts"
import { hasEnded } from "../../core/processStat.ts"
import { cluster } from "../cluster.ts"
import type { Run } from "../run.ts"
import type { Footprint } from "./footprint.ts"
import { readStat } from "./processTable.ts"

const BEAT_MILLIS = 50
/** A beat that takes longer than this was held up. */
const STALL_MILLIS = 2 * BEAT_MILLIS
/** A socket, which Node uses for a pipe, can be full after about this many writes of one byte. */
const LEAST_BYTES_TO_BLOCK = 256
/** Turns of the event loop in which news that is waiting gets through. */
const TURNS = 3
/** How long a local executor may take to tell how a program ended, once it is known to have. */
const REPORT_TICKS = 40
const TICK_MILLIS = 25

/** Measures how long the program may have waited for this process to read its output. */
class HoldUp {
  private lastBeat = performance.now()
  private stalledMillis = 0
  private bytesBeforeStall = 0

  constructor(private readonly run: Run) {}

  private get bytes(): number {
    return this.run.stdout.total + this.run.stderr.total
  }

  readonly beat = (): void => {
    const gap = performance.now() - this.lastBeat
    this.lastBeat += gap
    if (gap > STALL_MILLIS) this.stalledMillis += gap
    if (this.stalledMillis === 0) this.bytesBeforeStall = this.bytes
  }

  /** The milliseconds since the last call. */
  take(): number {
    this.beat()
    const millis = this.bytes - this.bytesBeforeStall >= LEAST_BYTES_TO_BLOCK ? this.stalledMillis : 0
    this.stalledMillis = 0
    this.bytesBeforeStall = this.bytes
    return millis
  }
}

const pause = (ticks: number, millis: number): Effect.Effect<void> => Effect.repeatN(sleepForReal(millis), ticks - 1)

/** Asks the executor, which takes a fresh look if it can, and then the system. */
const isOver = (process: Process, footprint: Footprint | undefined): Effect.Effect<boolean> =>
  Effect.gen(function*() {
    if (!(yield* process.isRunning)) return true
    if (footprint?.started === undefined) return false
    const stat = yield* readStat(footprint.table, footprint.pid)
    return stat?.started !== footprint.started || hasEnded(stat)
  }).pipe(Effect.catchAllCause(() => Effect.succeed(false)))

/** A run's time limit, fixed when its program has started. */
export interface Deadline {
  readonly timeout: Duration.Duration
  /** By the fiber's clock. */
  readonly dueNanos: bigint
  /** By `performance.now()`. */
  readonly dueForReal: number
}

/** `undefined` for a run that may take for ever. */
export const setDeadline = ({ plan: { timeout } }: Run): Effect.Effect<Deadline | undefined> =>
  timeout === undefined || !Duration.isFinite(timeout)
    ? Effect.succeed(undefined)
    : Effect.map(Clock.currentTimeNanos, (now) => ({
      timeout,
      dueNanos: now + Duration.unsafeToNanos(timeout),
      dueForReal: performance.now() + Duration.toMillis(timeout)
    }))

/** Returns once the program is late. To be raced with its end, which wins if the program turns out to have ended. */
export const awaitLateness = (
  run: Run,
  process: Process,
  footprint: Footprint | undefined,
  { dueForReal, dueNanos, timeout }: Deadline
): Effect.Effect<void> => {
  const holdUp = new HoldUp(run)
  const watch = Effect.gen(function*() {
    let left = Duration.nanos(dueNanos - (yield* Clock.currentTimeNanos))
    do {
      yield* Effect.sleep(left)
      // In memory and under a test clock there is no news on its way, and a real pause would upset a test's timing.
      const isReal = privateIdentity.of(run.fs) === undefined && performance.now() > dueForReal - BEAT_MILLIS
      if (isReal) yield* pause(TURNS, 1)
      if (yield* isOver(process, footprint)) {
        return yield* cluster.of(run.executor) === undefined ? pause(REPORT_TICKS, TICK_MILLIS) : Effect.never
      }
      left = isReal ? Duration.min(Duration.millis(holdUp.take()), timeout) : Duration.zero
    } while (!Duration.isZero(left))
  })
  return withRealTimers((timers) =>
    Effect.acquireUseRelease(Effect.sync(() => timers.every(BEAT_MILLIS, holdUp.beat)), () => watch, Effect.sync)
  )
}
