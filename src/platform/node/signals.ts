import * as Effect from "effect/Effect"
import type * as Fiber from "effect/Fiber"
import process from "node:process"
import type { Guard } from "../../wrap/runGuard.ts"

// Without a listener, a signal ends Node at once and leaves the runs' files behind.

const signals = ["SIGINT", "SIGTERM", "SIGHUP"] as const
/** Listening goes on between runs that follow each other, since a signal that arrives as it stops is lost. */
const LINGER_MILLIS = 20

const runs = new Set<{ readonly fiber: Fiber.RuntimeFiber<unknown, unknown> }>()
let isListening = false
let endingBy: NodeJS.Signals | undefined
let linger: NodeJS.Timeout | undefined

const stopListening = (): void => {
  isListening = false
  for (const signal of signals) process.removeListener(signal, onSignal)
}

const endIfClean = (): void => {
  // After a moment, for runs that had just finished to reach their journal.
  if (runs.size === 0) setTimeout(() => process.kill(process.pid, endingBy), LINGER_MILLIS)
}

const onSignal = (signal: NodeJS.Signals): void => {
  stopListening()
  // A program that listens itself, as NodeRuntime.runMain does, decides what the signal means.
  if (process.listenerCount(signal) > 0) return
  endingBy = signal
  for (const { fiber } of [...runs]) fiber.unsafeInterruptAsFork(fiber.id())
  endIfClean()
}

const lingerOn = (): void => {
  if (linger === undefined) (linger = setTimeout(() => runs.size === 0 && stopListening(), LINGER_MILLIS)).unref?.()
  else linger.refresh()
}

/**
 * On Ctrl-C, stops the run and lets it clean up before the signal ends the process. The caller is left waiting: an
 * interruption would reject its Promise, and end the process before the other runs are through.
 */
export const guardAgainstSignals: Guard = (run) =>
  Effect.uninterruptibleMask((restore) =>
    Effect.withFiberRuntime((fiber) => {
      if (endingBy !== undefined) return Effect.never
      if (!isListening) { for (const signal of signals) process.prependListener(signal, onSignal) }
      isListening = true
      const entry = { fiber }
      runs.add(entry)
      return Effect.flatMap(Effect.exit(restore(run)), (exit) => {
        runs.delete(entry)
        if (endingBy === undefined) {
          lingerOn()
          return exit
        }
        endIfClean()
        return Effect.never
      })
    })
  )
