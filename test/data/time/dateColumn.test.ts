import { describe, expect, it } from "@effect/vitest"
import * as FastCheck from "effect/FastCheck"
import { InvalidInput, refuse } from "../../../src/core/errors/errors.ts"
import { parseLoneDate } from "../../../src/data/time/dateColumn.ts"
import { formatTime } from "../../../src/data/time/milliseconds.ts"
import { SAVED_SPELLINGS, scanDate } from "../../../src/data/time/spellings.ts"
import { countTimes } from "../../../src/data/time/steps.ts"
import type { TimeAxis, TimeOptions } from "../../../src/data/time/TimeAxis.ts"
import { parseTimeColumn } from "../../../src/data/time/timeColumn.ts"

const parse = (texts: ReadonlyArray<string>, options: TimeOptions = {}, heading = "") =>
  parseTimeColumn(texts, heading, options, (row, reason) => refuse(`row ${row}: ${reason}`))
const show = ({ dating, times }: TimeAxis) => times.map((time) => dating ? formatTime(time, dating.calendar) : time)
const read = (...args: Parameters<typeof parse>) => show(parse(...args))

describe("one date", () => {
  it.each([
    ...["1992-01-31", "1992/1/31", "1992.01.31", "1992. 01. 31.", "1992 1 31", "31/01/1992", "1/31/1992", "31.1.1992"],
    ...["31-01-1992", "31 Jan 1992", "31-JAN-1992", "31jan1992", "Jan 31, 1992", "January 31st 1992", "1992-Jan-31"],
    ...["Fri, 31 Jan 1992", "Friday, January 31, 1992", "31. Jänner 1992", "31 janv. 1992", "31 de enero de 1992"],
    ...["1992-031", "1992/031", "1992 031", " 1992\u201101\u201131\u00a0", "1992-01-31 00:00:00", "1/31/1992 12:00 AM"]
  ])("reads %j", (text) => expect(read([text])).toEqual(["1992-01-31"]))

  it.each([
    ["31/01/1992 6:30", "1992-01-31T06:30:00"],
    ["1/31/1992, 6:30:15 p.m.", "1992-01-31T18:30:15"],
    ["1/31/1992 12:30 PM", "1992-01-31T12:30:00"],
    ["1992-01-31T06:30:15,25", "1992-01-31T06:30:15.25"],
    ["31.12.1992 24:00", "1993-01-01"],
    ["1992-366", "1992-12-31"],
    ["0850-03-01", "0850-03-01"],
    ["März 1992", "1992-03-01"],
    ["03/1992", "1992-03-01"],
    ["1992M03", "1992-03-01"]
  ])("reads %j as %s", (text, date) => expect(read([text])).toEqual([date]))

  it.each([
    ["1992-02-30", "no day 30"],
    ["29/02/1991", "no day 29"],
    ["1991-366", "1991 has no day 366"],
    ["1991-000", "1991 has no day 0"],
    ["1992-01-31 24:30", "time of day"],
    ["1992-01-31 13:00 PM", "not a date"],
    ["1992-01-31 06:00 CET", "not a date"],
    ["31 jui 1992", "not a date"],
    ["31/01-1992", "not a date"],
    ["31 Jan", "not a date"],
    ["06:30", "not a date"],
    ["", "not a date"],
    ["31/01/92", "Set firstYear"],
    ["Jan-92", "Set firstYear"]
  ])("refuses %j", (text, reason) => expect(() => parse([text])).toThrow(reason))
})

describe("a column", () => {
  it("takes the order from its last row", () => {
    expect(read(["01/02/1992", "02/02/1992", "13/02/1992"])).toEqual(["1992-02-01", "1992-02-02", "1992-02-13"])
    expect(read(["01/02/1992", "02/02/1992", "02/13/1992"])).toEqual(["1992-01-02", "1992-02-02", "1992-02-13"])
  })

  it("refuses two orders that both fit, unless they agree", () => {
    const months = ["01/01/1992", "01/02/1992", "01/03/1992"]
    expect(() => parse(months)).toThrow(/row 1: ambiguous.*"dayFirst" for 1992-02-01 or "monthFirst" for 1992-01-02/)
    expect(read(months, { timeFormat: "dayFirst" })).toEqual(["1992-01-01", "1992-02-01", "1992-03-01"])
    expect(read(["01/01/1992", "01/01/1993"])).toEqual(["1992-01-01", "1993-01-01"])
  })

  it("names the row that contradicts the others", () => {
    expect(() => parse(["13/01/1992", "14/01/1992", "01/15/1992"])).toThrow(/row 2: .*before it fit .*"dayFirst"/)
    expect(() => parse(["13/01/1992"], { timeFormat: "monthFirst" })).toThrow("months run from 1 to 12")
  })

  it("refuses what a spreadsheet has half rewritten", () => {
    expect(() => parse(["1992-12-01", "13/01/1992"])).toThrow("row 1: the dates are spelled in two ways")
    expect(() => parse(["1992-01-31", "1992-02"])).toThrow("others only a month")
  })

  it("puts two-digit years in the hundred years from firstYear", () => {
    expect(read(["31/12/99", "01/01/00"], { firstYear: 1950 })).toEqual(["1999-12-31", "2000-01-01"])
    expect(read(["31-Dec-49", "01-Jan-50"], { firstYear: 1950 })).toEqual(["2049-12-31", "1950-01-01"])
    expect(() => parse(["13/01/01", "14/01/01"], { firstYear: 1950 })).toThrow('"yearFirst" for 2013-01-01')
  })

  it("keeps the clock as written, and the zones beside it", () => {
    const texts = ["1992-03-29T01:00+01:00", "1992-03-29T03:00+02:00", "1992-03-29T04:00"]
    expect(() => parse(texts)).toThrow("row 2: other rows state a time zone")
    const axis = parse(texts, { zone: "UTC" })
    expect([show(axis)[1], axis.dating?.offsets]).toEqual(["1992-03-29T03:00:00", [3.6e6, 7.2e6, 0]])
    expect(() => parse(["1992-01-01"], { zone: "Europe/Paris" })).toThrow("zone must be")
  })

  it("takes 24:00 for the end of a step", () => {
    expect(parse(["1992-01-01 23:00", "1992-01-01 24:00"]).dating?.stamp).toBe("end")
    expect(parse(["1992-01-01 23:00", "1992-01-02 00:00"]).dating?.stamp).toBe("start")
    expect(() => parse(["1992-01-01 24:00", "1992-01-05"])).toThrow(/row 1: ambiguous.*Set stamp/)
  })

  it("has the days of its calendar", () => {
    expect(read(["1992-02-30"], { calendar: "360_day" })).toEqual(["1992-02-30"])
    expect(() => parse(["1992-02-29"], { calendar: "noleap" })).toThrow("noleap")
  })
})

describe("numbers", () => {
  it.each([
    [["19920131"], "Date", {}, "1992-01-31"],
    [["199201310630"], "DateTime", {}, "1992-01-31T06:30:00"],
    [["1992031"], "date", {}, "1992-01-31"],
    [["33634"], "Datum", {}, "1992-01-31"],
    [["33634.041667"], "Date", {}, "1992-01-31T01:00:00"],
    [["01.1992"], "Datum", {}, "1992-01-01"],
    [["18264"], "t", { timeFormat: "serial" }, "1950-01-01"],
    [["199201"], "t", { timeFormat: "yearFirst" }, "1992-01-01"],
    [["36"], "t", { timeFormat: "hours since 1992-01-30" }, "1992-01-31T12:00:00"],
    [["19920129", "19920130", "19920131", "19920201", "19920202", "19920203"], "t", {}, "1992-01-29"]
  ])("%j under %s with %j are dates", (texts, heading, options, first) => {
    expect(read(texts, options as TimeOptions, heading)[0]).toBe(first)
  })

  it.each([
    [["0", "1e-3", "2.5E-3"], "time", {}],
    [["33634", "33635"], "time", {}],
    [["33634", "33635"], "day", {}],
    [["1992", "1993"], "year", {}],
    [["19920131", "19920132"], "t", {}],
    [["19920131"], "Date", { timeFormat: "number" }]
  ])("%j under %s with %j stay numbers", (texts, heading, options) => {
    expect(read(texts, options as TimeOptions, heading)).toEqual(texts.map(Number))
  })

  it.each([
    [["1", "2"], "Date"],
    [["18264"], "Date"],
    [["20000101", "20000201", "20000301", "20000401", "20000501", "20000601"], "seconds"]
  ])("%j under %s are ambiguous", (texts, heading) => {
    expect(() => parse(texts, {}, heading)).toThrow(/ambiguous.*Set timeFormat/)
  })

  it("refuses a compact date that does not exist, and serial days that spreadsheets disagree on", () => {
    expect(() => parse(["19920229", "19920230"], {}, "Date")).toThrow("row 1: 1992-02-30")
    expect(() => parse(["59"], { timeFormat: "serial" })).toThrow("disagree")
  })
})

describe("properties", () => {
  const pad = (number: number, width = 2) => String(number).padStart(width, "0")
  const named = (month: "long" | "short", locale: string) =>
    new Intl.DateTimeFormat(locale, { day: "numeric", month, year: "numeric", timeZone: "UTC" }).format
  const fields = (write: (year: number, month: number, day: number) => string) => (date: Date) =>
    write(date.getUTCFullYear(), date.getUTCMonth() + 1, date.getUTCDate())
  const writers = [
    fields((y, m, d) => `${y}-${pad(m)}-${pad(d)}`),
    fields((y, m, d) => `${pad(d)}/${pad(m)}/${y}`),
    fields((y, m, d) => `${m}/${d}/${y}`),
    fields((y, m, d) => `${d}.${m}.${y}`),
    fields((y, m, d) => `${pad(m)}-${pad(d)}-${pad(y % 100)}`),
    fields((y, m, d) => `${pad(y % 100)}/${pad(m)}/${pad(d)}`),
    fields((y, m, d) => `${y}${pad(m)}${pad(d)}`),
    fields((y, m, d) => `${y}-${pad((Date.UTC(y, m - 1, d) - Date.UTC(y, 0, 0)) / 864e5, 3)}`),
    fields((y, m, d) => String(Date.UTC(y, m - 1, d) / 864e5 + 25_569)),
    ...["en", "en-GB", "de", "fr", "es", "it", "pt", "nl"].flatMap((tag) => [named("long", tag), named("short", tag)])
  ]
  const column = FastCheck.record({
    write: FastCheck.constantFrom(...writers),
    first: FastCheck.integer({ min: 0, max: 25_000 }),
    step: FastCheck.constantFrom(1, 7, 30, 365),
    length: FastCheck.integer({ min: 1, max: 25 })
  }).map(({ first, length, step, write }) => {
    const times = Array.from({ length }, (_, at) => (first + at * step) * 864e5)
    return { times, texts: times.map((time) => write(new Date(time))) }
  })

  it("gives the dates that were written or calls them ambiguous, and never others", () => {
    let refused = 0
    const property = FastCheck.property(column, ({ texts, times }) => {
      let found
      try {
        found = parse(texts, { firstYear: 1970 }, "Date")
      } catch (error) {
        refused++
        return void expect((error as Error).message).toMatch(/ambiguous.*Set timeFormat/)
      }
      expect(found.times).toEqual(times)
    })
    FastCheck.assert(property, { seed: 1, numRuns: 400 })
    expect(refused).toBeLessThan(40)
  })

  const piece = FastCheck.constantFrom(
    ..."1992 92 1 01 31 031 - - / . , T 6:30 24:00 Z +01 Jan mars PM".split(" "),
    " "
  )
  const scrap = FastCheck.array(piece, { minLength: 2, maxLength: 6 }).map((pieces) => pieces.join(""))

  it("has at most one spelling for a text, so that the row before cannot change its reading", () => {
    const property = FastCheck.property(scrap, (text) => {
      expect(SAVED_SPELLINGS.filter((spelling) => scanDate(text, [spelling])).length).toBeLessThan(2)
    })
    FastCheck.assert(property, { seed: 1, numRuns: 5000 })
  })

  it("gives finite times or InvalidInput", () => {
    const property = FastCheck.property(scrap, (text) => {
      try {
        return parse([text], { firstYear: 1950 }).times.every(Number.isFinite)
      } catch (error) {
        return error instanceof InvalidInput
      }
    })
    FastCheck.assert(property, { seed: 1, numRuns: 2000 })
  })
})

it.each([
  ["1992", "1992-01-01", "1993-01-01"],
  ["Dec 1992", "1992-12-01", "1993-01-01"],
  ["31.12.1992", "1992-12-31", "1993-01-01"],
  ["1992-12-31 06:00", "1992-12-31T06:00:00", "1992-12-31T06:01:00"]
])("the date %s alone lasts from %s to %s", (text, start, end) => {
  const named = parseLoneDate(text, "proleptic_gregorian", "to")
  expect([named.start, named.end].map((time) => formatTime(time, "proleptic_gregorian"))).toEqual([start, end])
})

it.each(["01/02/1992", "31/01/92", "12"])("the date %s alone is refused", (text) => {
  expect(() => parseLoneDate(text, "proleptic_gregorian", "to")).toThrow(`to is "${text}"`)
})

it("counts times from a start", () => {
  expect(show(countTimes(2, { start: "1992-02-28", step: "1 day", calendar: "noleap" })).at(-1)).toBe("1992-03-01")
  expect(show(countTimes(3, { start: "1991-12", step: "1 month" })).at(-1)).toBe("1992-02-01")
  expect(show(countTimes(2, { start: new Date(0), step: "15min" })).at(-1)).toBe("1970-01-01T00:15:00")
  expect(show(countTimes(3, { start: 1, step: 0.5 }))).toEqual([1, 1.5, 2])
  expect(() => countTimes(2, { start: "1992-01-31", step: "1 month" })).toThrow("Not every month")
  for (const step of [1, "0 days", "1 m", "0.5 months"]) {
    expect(() => countTimes(2, { start: "1992-01-01", step })).toThrow("step must be")
  }
})
