import { linearTicks, type Ticker, wholeNumbersIn } from "./ticks.ts"

export const DAY = 86_400_000
/** `Date` reaches no further, less a margin for padding. */
export const LATEST_DATE = 7e15

const MONTH = 30.436875 * DAY
const MONDAY = 4 * DAY

const clockSteps = [
  ...[1, 2, 5, 10, 20, 50, 100, 200, 500],
  ...[1, 2, 5, 15, 30, 60, 120, 300, 900, 1800].map((seconds) => seconds * 1000),
  ...[1, 3, 6, 12, 24, 48, 168, 336].map((hours) => hours * 3_600_000)
]

const iso = (time: number): Array<string> => new Date(time).toISOString().slice(0, -1).split("T")
const monthOf = (time: number): number => new Date(time).getUTCFullYear() * 12 + new Date(time).getUTCMonth()
// Date.UTC would take the years 0 to 99 for 1900 to 1999.
const startOf = (month: number): number => new Date(0).setUTCFullYear(0, month, 1)

/** Round times, days, Mondays, months or years in UTC. A time carries its date where that changes. */
export const dateTicks: Ticker = (low, high, count) => {
  const rough = (high - low) / count / 1.3
  const step = clockSteps.find((candidate) => candidate >= rough)
  if (step !== undefined) {
    const times = wholeNumbersIn((low - MONDAY) / step, (high - MONDAY) / step).map((k) => k * step + MONDAY)
    return times.map((value, at) => {
      const [day, time] = iso(value)
      if (step >= DAY) return { value, label: day }
      const clock = time.slice(0, step < 1000 ? 12 : step < 60_000 ? 8 : 5)
      return { value, label: at > 0 && iso(times[at - 1])[0] === day ? clock : `${day} ${clock}` }
    })
  }
  const months = [1, 2, 3, 6].find((candidate) => candidate * MONTH >= rough)
  const ticks = months === undefined
    ? linearTicks(monthOf(low) / 12, monthOf(high) / 12, count, 1)
      .map(({ value }) => ({ value: startOf(value * 12), label: String(value) }))
    : wholeNumbersIn(monthOf(low) / months, monthOf(high) / months)
      .map((k) => startOf(k * months))
      .map((value) => ({ value, label: iso(value)[0].slice(0, -3) }))
  return ticks.filter(({ value }) => value >= low)
}
