// Without a listener, a signal ends Node at once and leaves the runs' files behind. So there is one from the start of a
// run until all is clean, however many signals come: `npm start` alone sends two for one Ctrl-C.
import * as Cause from "effect/Cause"
import * as Effect from "effect/Effect"
import type * as Fiber from "effect/Fiber"
import * as FiberRef from "effect/FiberRef"
import type { EventEmitter } from "node:events"
import process from "node:process"
import type { Guard } from "../../wrap/runGuard.ts"

/** The signals on which runs are stopped and cleaned up. */
export const ENDING_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const
/** Listening goes on between runs that follow each other, since a signal that arrives as it stops is lost. */
export const LINGER_MILLIS = 20
/** A signal this soon after the first is the same one, passed on by a parent. */
export const ECHO_MILLIS = 500
/** A clean-up that takes this long after a repeat may hang. The next signal then ends the process at once. */
export const HANG_MILLIS = 5000
/** What the user is told then. */
export const HANG_NOTICE = "Still cleaning up. One more Ctrl-C quits at once, and leaves the files to the next run."
/** The time for a program that was already shutting down to do so in its own way. */
const OWN_EXIT_MILLIS = 1000

interface GuardedRun {
  readonly fiber: Fiber.RuntimeFiber<unknown, unknown>
  /** Whether it was we who interrupted it. */
  isStopped: boolean
}

const runs = new Set<GuardedRun>()
const haste = Effect.unsafeMakeLatch()
const muted: Array<NodeJS.WriteStream> = []
let delays = 0
let isListening = false
let linger: NodeJS.Timeout | undefined
/** When the program's own listener last got a signal. */
let passedOnAt = -Infinity
let ending: { readonly signal: NodeJS.Signals; readonly since: number; readonly pauseMillis: number } | undefined
let isHurried = false

const isClean = (): boolean => runs.size === 0 && delays === 0

const ignore = (): void => {}

const listen = (): void => {
  if (isListening || ending !== undefined) return
  isListening = true
  for (const signal of ENDING_SIGNALS) process.prependListener(signal, onSignal)
}

const stopListening = (): void => {
  isListening = false
  for (const signal of ENDING_SIGNALS) process.removeListener(signal, onSignal)
}

/** Output to a closed terminal or pipe fails, and that would end the process in the middle of the clean-up. */
const ignoreOutputErrors = (): void => {
  if (muted.length === 0) muted.push(process.stdout.on("error", ignore), process.stderr.on("error", ignore))
}

/**
 * Hides our listener from the others while they get this signal, as some act only if they are alone. It is back before
 * the last of them has left, at which Node would let the next signal end the process.
 */
const stepAside = (signal: NodeJS.Signals): void => {
  const events: EventEmitter = process
  const comeBack = (): void => {
    events.removeListener("removeListener", onRemoval)
    if (isListening && !process.listeners(signal).includes(onSignal)) process.prependListener(signal, onSignal)
  }
  const onRemoval = (name: unknown): void => {
    if (name === signal && process.listenerCount(signal) === 0) comeBack()
  }
  process.removeListener(signal, onSignal)
  events.prependListener("removeListener", onRemoval)
  process.nextTick(comeBack)
}

const hurry = (): void => {
  if (isHurried) return
  isHurried = true
  haste.unsafeOpen()
  setTimeout(() => {
    stopListening()
    console.error(HANG_NOTICE)
  }, HANG_MILLIS).unref?.()
}

/** After a moment, in which a run that had just finished sets out for its journal. */
const endOnceClean = (): void => {
  if (!isClean() || ending === undefined) return
  const { pauseMillis, signal } = ending
  setTimeout(() => {
    if (!isClean()) return
    stopListening()
    process.kill(process.pid, signal)
  }, pauseMillis)
}

const isInterrupted = ({ fiber }: GuardedRun): boolean => !Cause.isEmpty(fiber.getFiberRef(FiberRef.interruptedCause))

const beginEnding = (signal: NodeJS.Signals): NonNullable<typeof ending> => {
  const now = performance.now()
  const isShuttingDown = now - passedOnAt < ECHO_MILLIS || passedOnAt > 0 && [...runs].some(isInterrupted)
  ending = isShuttingDown
    ? { signal, since: passedOnAt, pauseMillis: OWN_EXIT_MILLIS }
    : { signal, since: now, pauseMillis: LINGER_MILLIS }
  for (const run of [...runs]) {
    run.isStopped = !(isShuttingDown && isInterrupted(run))
    run.fiber.unsafeInterruptAsFork(run.fiber.id())
  }
  endOnceClean()
  return ending
}

const onSignal = (signal: NodeJS.Signals): void => {
  ignoreOutputErrors()
  // A program that listens itself, as NodeRuntime.runMain does for the first signal, decides what it means.
  if (ending === undefined && process.listenerCount(signal) > 1) {
    passedOnAt = performance.now()
    return stepAside(signal)
  }
  const { since } = ending ?? beginEnding(signal)
  if (performance.now() - since > ECHO_MILLIS) hurry()
}

const stopListeningIfIdle = (): void => {
  if (!isClean() || ending !== undefined) return
  stopListening()
  for (const stream of muted.splice(0)) stream.off("error", ignore)
}

const afterWork = (): void => {
  if (ending !== undefined) endOnceClean()
  else if (linger === undefined) (linger = setTimeout(stopListeningIfIdle, LINGER_MILLIS)).unref?.()
  else linger.refresh()
}

/**
 * On Ctrl-C, stops the run and lets it clean up before the signal ends the process. The caller is left waiting: an
 * interruption would reject its Promise, and end the process before the other runs are through.
 */
export const guardAgainstSignals: Guard = (run) =>
  Effect.uninterruptibleMask((restore) =>
    Effect.withFiberRuntime((fiber) => {
      if (ending !== undefined) return Effect.never
      listen()
      const entry: GuardedRun = { fiber, isStopped: false }
      runs.add(entry)
      return Effect.flatMap(Effect.exit(restore(run)), (exit) => {
        runs.delete(entry)
        afterWork()
        return entry.isStopped ? Effect.never : exit
      })
    })
  )

/** Lets `work` finish before a signal ends the process. */
export const delayExit: Guard = (work) =>
  Effect.acquireUseRelease(
    Effect.sync(() => delays++),
    () => work,
    () =>
      Effect.sync(() => {
        delays--
        afterWork()
      })
  )

/** Returns when a signal is repeated during the clean-up. */
export const awaitRepeatedSignal: Effect.Effect<void> = haste.await
