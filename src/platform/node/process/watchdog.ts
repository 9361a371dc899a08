// A shell that outlives this thread, and ends the runs that it leaves behind.
import type { StandardCommand } from "@effect/platform/Command"
import * as HashMap from "effect/HashMap"
import * as Option from "effect/Option"
import type { Socket } from "node:net"
import process from "node:process"
import { isMainThread } from "node:worker_threads"
import { RUN_VARIABLE } from "../../../wrap/process/tracking.ts"
import { type CompanionLaunch, planCompanion, startCompanion } from "./companion.ts"
import { WATCHDOG_SCRIPT } from "./watchdogScript.ts"

/** How to start the watchdog. */
export const WATCHDOG_LAUNCH: CompanionLaunch = planCompanion(WATCHDOG_SCRIPT, "partialwrap-watchdog")

const FORGET_MILLIS = 10

/** The lines that announced the runs, by their keys. */
const watched = new Map<number | string, string>()
let input: Socket | undefined
let unsent = ""
let flushTimer: NodeJS.Timeout | undefined

const flush = (): void => {
  if (unsent !== "") input?.write(unsent)
  unsent = ""
}

/** Starts the watchdog unless it runs. It never keeps this process alive, and runs go on if it cannot start. */
export const ensureWatchdog = (): void => {
  if (input !== undefined || process.platform === "win32") return
  input = startCompanion(WATCHDOG_LAUNCH, (lost) => void (input === lost && (input = undefined)))
  unsent = [...watched.values()].join("")
}

/** The id of the command's run, or "" if it has none that is fit for the watchdog's lines. */
export const findRunId = ({ env }: StandardCommand): string => {
  const id = Option.getOrUndefined(HashMap.get(env, RUN_VARIABLE)) ?? ""
  return /^[A-Za-z0-9-]+$/.test(id) ? id : ""
}

/** Has the run ended if this thread dies. `key` is its program's pid, or before the start its `id`. */
export const watchRun = (key: number | string, id: string): void => {
  const line = `+${key}:${id}\n`
  watched.set(key, line)
  unsent += line
  flush()
}

/** The news travels with the next run's, or shortly, which halves the watchdog's wake-ups. */
export const forgetRun = (key: number | string): void => {
  watched.delete(key)
  unsent += `-${key}\n`
  if (flushTimer !== undefined) return void flushTimer.refresh()
  flushTimer = setTimeout(flush, FORGET_MILLIS)
  // A worker that ends is not always told, so there the timer keeps it alive.
  if (isMainThread) flushTimer.unref?.()
  // Or the watchdog would end a daemon that the last run has left on purpose.
  process.on("exit", flush)
}
