import * as Effect from "effect/Effect"
import { Platform } from "../core/hooks/Hook.ts"
import { statusLine, type Terminal } from "../core/hooks/statusLine.ts"
import type { Progress, ProgressListener } from "./progress.ts"

const BAR_CELLS = 20
const REDRAW_SECONDS = 0.1
const PLAIN_LINE_SECONDS = 5

const clockTime = (seconds: number): string => {
  const whole = Math.round(seconds)
  const [hours, minutes] = [Math.floor(whole / 3600), Math.floor(whole / 60) % 60]
  const twoDigits = (value: number): string => String(value).padStart(2, "0")
  return `${hours > 0 ? `${hours}:${twoDigits(minutes)}` : minutes}:${twoDigits(whole % 60)}`
}

const describeRate = (rate: number): string =>
  rate >= 1 ? `${rate.toFixed(rate >= 100 ? 0 : 1)} runs/s` : `${(1 / rate).toFixed(1)} s/run`

const describe = (
  { done, elapsedSeconds, failed, finished, note, rate, running, secondsLeft, total }: Progress
): string =>
  [
    total === undefined ? `${done} runs` : `${done}/${total} runs`,
    failed > 0 && `${failed} failed`,
    !finished && `${running} running`,
    rate !== undefined && describeRate(rate),
    finished ? `took ${clockTime(elapsedSeconds)}` : secondsLeft !== undefined && `${clockTime(secondsLeft)} left`,
    note?.replace(/\p{Cc}/gu, " ")
  ].filter(Boolean).join(", ")

const draw = (terminal: Terminal, progress: Progress): void => {
  const { done, finished, total } = progress
  const cells = total ? Math.floor(BAR_CELLS * Math.min(1, done / total)) : undefined
  const bar = cells === undefined ? "" : `${"█".repeat(cells)}${"░".repeat(BAR_CELLS - cells)} `
  // A line that wraps cannot be drawn over.
  const line = (bar + describe(progress)).slice(0, terminal.columns() - 1)
  terminal.write(`\r${line}\x1b[K${finished ? "\n" : ""}`)
}

/** A bar on the standard error, or a plain line now and then where that is no terminal. */
export const makeProgressBar: Effect.Effect<ProgressListener> = Effect.consoleWith((console) =>
  Effect.map(Platform, (platform) => {
    const terminal = statusLine.of(platform)
    const pause = terminal === undefined ? PLAIN_LINE_SECONDS : REDRAW_SECONDS
    let shownAt = -Infinity
    let latest: Progress
    let timer: ReturnType<typeof setTimeout> | undefined
    const show = (): void => {
      clearTimeout(timer)
      timer = undefined
      shownAt = latest.elapsedSeconds
      if (terminal === undefined) console.unsafe.error(describe(latest))
      else draw(terminal, latest)
    }
    return (progress) => {
      latest = progress
      if (progress.finished || progress.elapsedSeconds - shownAt >= pause) show()
      // Or the last events before an hour of silence would never show.
      else timer ??= setTimeout(show, pause * 1000)
    }
  })
)
