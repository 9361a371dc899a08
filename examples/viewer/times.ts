import { formatDate, fromDate, type NdArray, parseTimeUnits, type TimeUnits, toDate } from "effect-partialwrap/cf"
import { timeUnitsOf } from "effect-partialwrap/view"
import type { Field } from "./sources.ts"

/** Undefined also for steps of no fixed length, such as months: those stay numbers, with their units in the label. */
export const timeOf = (field: Field): TimeUnits | undefined => {
  try {
    return timeUnitsOf(field)
  } catch {
    return undefined
  }
}

/** numpy's dates as numbers with time units. */
export const numpyTimes = (dates: NdArray): { values: Array<number>; time: TimeUnits | undefined } => {
  const [, count, unit] = /^(\d*)(.*)$/.exec(dates.unit ?? "")!
  const values = dates.toNumbers().map((value) => value * Number(count || 1))
  const step = new Map([["Y", "days"], ["M", "days"], ["W", "weeks"], ["D", "days"], ["m", "min"]]).get(unit) ?? unit
  const time = parseTimeUnits(`${step} since 1970-01-01`, "proleptic_gregorian")
  if (unit !== "Y" && unit !== "M") return { values, time }
  return { values: values.map((value) => Date.UTC(1970, unit === "Y" ? 12 * value : value) / 864e5), time }
}

export const dateText = (value: number, time: TimeUnits): string => {
  try {
    return formatDate(toDate(value, time)).replace("T00:00:00", "").replace("T", " ")
  } catch {
    return String(value)
  }
}

const DAY = 86_400
const SECONDS = [
  1,
  2,
  5,
  15,
  30,
  60,
  120,
  300,
  900,
  1800,
  3600,
  7200,
  10_800,
  21_600,
  43_200,
  DAY,
  2 * DAY,
  7 * DAY,
  14 * DAY
]
const MONTHS = [1, 2, 3, 6, ...[1, 10, 100, 1e3, 1e4, 1e5].flatMap((years) => [12 * years, 24 * years, 60 * years])]
const MOST_TICKS = 7

/** Ticks at round dates. Plotly's own date axes know only the Gregorian years 0 to 9999. */
export const dateTicks = (range: ReadonlyArray<number>, time: TimeUnits) => {
  const [low, high] = [Math.min(...range), Math.max(...range)]
  const secondsPerStep = time.step / 1e9
  const wanted = (high - low) * secondsPerStep / MOST_TICKS
  const seconds = SECONDS.find((step) => step >= wanted)
  const months = MONTHS.find((step) => step * 30 * DAY >= wanted)
  const ticks: Array<[number, string]> = []
  try {
    const first = toDate(low, time)
    if (seconds !== undefined) {
      const midnight = fromDate({ year: first.year, month: first.month, day: first.day }, time)
      const step = seconds / secondsPerStep
      for (let at = 0; at <= MOST_TICKS; at++) {
        const value = midnight + (Math.ceil((low - midnight) / step) + at) * step
        ticks.push([value, dateText(value, time).replace(" ", "<br>")])
      }
    } else if (months !== undefined) {
      for (let at = 0; at <= MOST_TICKS + 1; at++) {
        const count = (Math.floor((12 * first.year + first.month - 1) / months) + at) * months
        const year = Math.floor(count / 12)
        if (year === 0 && ["standard", "julian"].includes(time.calendar)) continue
        const value = fromDate({ year, month: count - 12 * year + 1, day: 1 }, time)
        ticks.push([value, dateText(value, time).slice(0, months < 12 ? -3 : -6)])
      }
    }
  } catch {
    // The range lies outside the calendar.
  }
  const inside = ticks.filter(([value]) => value >= low && value <= high)
  const shown = inside.length > 0 ? inside : [low, high].map((value) => [value, dateText(value, time)] as const)
  return { tickvals: shown.map(([value]) => value), ticktext: shown.map(([, text]) => text) }
}
