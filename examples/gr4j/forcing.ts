// A user's file of daily weather and discharge, and the plainer one that the GR4J programs read.
import { UnreadableContent } from "effect-partialwrap"
import { readObservations, seriesReader } from "effect-partialwrap/calibration"
import { readColumn, readTable } from "effect-partialwrap/model-files"
import * as Effect from "effect/Effect"

/** One day of weather, in mm. */
export interface Day {
  readonly date: string
  readonly rain: number
  readonly evaporation: number
}

export const DAY_MS = 86_400_000

export const formatDay = (time: number) => new Date(time).toISOString().slice(0, 10)

const headings = {
  date: /^date/i,
  rain: /^(precip|rain|p\b)/i,
  evaporation: /^(etp|pet|evap|e\b)/i,
  discharge: /^(qobs|observed|discharge|q\b)/i
}

const hasOtherUnit = (heading: string) => /[([]/.test(heading) && !/[([]\s*mm/i.test(heading)

const findColumns = <Kind extends keyof typeof headings>(file: string, kinds: ReadonlyArray<Kind>) =>
  Effect.gen(function*() {
    const { names = [] } = yield* readTable(file, { text: "all" })
    const columns = {} as Record<Kind, string>
    for (const kind of kinds) {
      const found = names.filter((name) => headings[kind].test(name) && (kind === "date" || !hasOtherUnit(name)))
      if (found.length !== 1) {
        const reason = `expected one ${kind} column, in a header such as Date,Precip (mm),ETP (mm),Qobs (mm/day)`
        return yield* new UnreadableContent({ file, reason, text: names.join() })
      }
      columns[kind] = found[0]
    }
    return columns
  })

/** The weather of a file. The model needs every day, in order. */
export const readForcing = (file: string) =>
  Effect.gen(function*() {
    const { date, ...value } = yield* findColumns(file, ["date", "rain", "evaporation"])
    const { evaporation, rain } = yield* seriesReader({ time: date, value })(file)
    const days: Array<Day> = []
    for (const [at, time] of rain.times.entries()) {
      const day = { date: formatDay(time), rain: rain.values[at], evaporation: evaporation.values[at] }
      if (at > 0 && time - rain.times[at - 1] !== DAY_MS) {
        return yield* new UnreadableContent({ file, reason: `${day.date} is not the day after ${days[at - 1].date}` })
      }
      if (![day.rain, day.evaporation].every((depth) => depth >= 0 && depth < Infinity)) {
        return yield* new UnreadableContent({ file, reason: `${day.date} needs rain and evaporation of 0 or more` })
      }
      days.push(day)
    }
    return days
  })

/** The discharge that was measured from a date on. */
export const readGauge = (file: string, from: string) =>
  Effect.gen(function*() {
    const { date, discharge } = yield* findColumns(file, ["date", "discharge"])
    // Whatever negative number a record has, it marks a gap.
    const missing = [...new Set(yield* readColumn(file, discharge))].filter((flow) => flow < 0)
    return yield* readObservations(file, { time: date, value: discharge, missing, from })
  })

/** The layout that the GR4J programs read. */
export const formatForcing = (days: ReadonlyArray<Day>) =>
  `Date,Precip (mm),ETP (mm)\n${days.map((day) => `${day.date},${day.rain},${day.evaporation}\n`).join("")}`
