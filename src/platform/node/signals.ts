import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import * as Fiber from "effect/Fiber"
import process from "node:process"
import type { Guard } from "../../wrap/RunGuard.ts"

// Without a listener, a signal ends Node at once and leaves the runs' files behind.

const signals = ["SIGINT", "SIGTERM", "SIGHUP"] as const
/** Listening goes on between runs that follow each other, since a signal that arrives as it stops is lost. */
const LINGER_MILLIS = 20

const runs = new Set<Fiber.RuntimeFiber<unknown, unknown>>()
let isListening = false
let isEnding = false
let linger: NodeJS.Timeout | undefined

const stopListening = (): void => {
  isListening = false
  for (const signal of signals) process.removeListener(signal, onSignal)
}

const onSignal = (signal: NodeJS.Signals): void => {
  stopListening()
  // A program that listens itself, as NodeRuntime.runMain does, decides what the signal means.
  if (process.listenerCount(signal) > 0) return
  isEnding = true
  Effect.runFork(Fiber.interruptAll([...runs])).addObserver(() =>
    // A moment for runs that had just finished to reach their journal.
    setTimeout(() => process.kill(process.pid, signal), LINGER_MILLIS)
  )
}

const track = (fiber: Fiber.RuntimeFiber<unknown, unknown>): void => {
  if (!isListening) { for (const signal of signals) process.prependListener(signal, onSignal) }
  isListening = true
  runs.add(fiber)
  fiber.addObserver(() => {
    runs.delete(fiber)
    if (linger === undefined) (linger = setTimeout(() => runs.size === 0 && stopListening(), LINGER_MILLIS)).unref?.()
    else linger.refresh()
  })
}

/**
 * On Ctrl-C, stops the run and lets it clean up before the signal ends the process. The caller is left waiting: an
 * interruption would reject its Promise, and end the process before the other runs are through.
 */
export const guardAgainstSignals: Guard = (run) =>
  Effect.suspend(() =>
    isEnding ? Effect.never : Effect.flatMap(Effect.fork(run), (fiber) => {
      track(fiber)
      const outcome = Effect.flatMap(fiber.await, (exit) => isEnding && Exit.isInterrupted(exit) ? Effect.never : exit)
      return Effect.onInterrupt(outcome, () => Fiber.interrupt(fiber))
    })
  )
