import { describe, expect, it } from "@effect/vitest"
import * as FastCheck from "effect/FastCheck"
import { InvalidInput } from "../../../src/core/errors/errors.ts"
import {
  convertTimes,
  formatDate,
  fromDate,
  julianDates,
  parseTimeUnits,
  periodOf,
  toDate
} from "../../../src/data/time/index.ts"

const units = (text: string, calendar?: string) => parseTimeUnits(text, calendar)!
const dateAt = (value: number, text: string, calendar?: string) => formatDate(toDate(value, units(text, calendar)))
const calendars = ["standard", "proleptic_gregorian", "julian", "noleap", "all_leap", "360_day"]

describe("parseTimeUnits", () => {
  it.each([
    ["days since 1990-1-2", "1990-01-02T00:00:00"],
    [" Days  SINCE\t1990-01-02t03:04:05z\0", "1990-01-02T03:04:05"],
    ["hours since 1-1-1 0:0:0.0", "0001-01-01T00:00:00"],
    ["s since 1992-10-8 15:15:42.5 -6:00", "1992-10-08T21:15:42.5"],
    ["s since 1992-10-8 00:15 +0530", "1992-10-07T18:45:00"],
    ["s since 1992-10-8 00:15-00:30", "1992-10-08T00:45:00"],
    ["s since 1992-10-8 06:00 UTC+1", "1992-10-08T05:00:00"],
    ["s since 1992-10-8 +01:00", "1992-10-07T23:00:00"],
    ["hr since 1900-01-01 00:00:00 0:00", "1900-01-01T00:00:00"],
    ["s since 1970-01-01T00:00:00.000+00:00", "1970-01-01T00:00:00"],
    ["s since 1970-01-01 00:00:00 0", "1970-01-01T00:00:00"],
    ["min since 1900-01-01 6", "1900-01-01T06:00:00"],
    ["minutes since 2000-01-01_12:00:00", "2000-01-01T12:00:00"],
    ["d after 19920301T063015", "1992-03-01T06:30:15"],
    ["d @ 850", "0850-01-01T00:00:00"],
    ["days since 1992-3 UTC", "1992-03-01T00:00:00"],
    ["days since 1999-12-31 24:00", "2000-01-01T00:00:00"],
    ["days since -44-3-15 GMT", "-0044-03-15T00:00:00"]
  ])("reads %j", (text, origin) => expect(dateAt(0, text)).toBe(origin))

  it.each(["", "days", "m s-1", "K since 273.15", "K @ 273.15", "days sincerely"])(
    "takes %j for no time",
    (text) => expect(parseTimeUnits(text, "none")).toBeUndefined()
  )

  it.each([
    ["days since", undefined, "is not a date"],
    ["days since 01/02/2000", undefined, "is not a date"],
    ["days since 2000 01 02", undefined, "is not a date"],
    ["days since 2000-01-01 12:00 EST", undefined, "is not a date"],
    ["days since 2000-01-01 12 30", undefined, "is not a date"],
    ["days since 2000-01-01 06 15", undefined, "is not a date"],
    ["days since 2000-01-01-06", undefined, "is not a date"],
    ["days since 2000-01-01-06:00:00", undefined, "is not a date"],
    ["days since 2000-01-01 25:00", undefined, "time of day"],
    ["days since 0000-01-01", undefined, "no year 0"],
    ["days since 1582-10-10", "Gregorian", "followed by 1582-10-15"],
    ["days since 1900-02-29", undefined, "no day 29"],
    ["days since 2000-02-29", "365_DAY", "noleap calendar"],
    ["days since 2000-01-31", "360_day", "no day 31"],
    ["days since 2000-13-01", undefined, "1 to 12"],
    ["days since 2000-01-01", "lunar", '"lunar" is not known'],
    ["months since 2000-01-01", "noleap", "months differ in length"],
    ["years since 2000-01-01", undefined, "years differ in length"],
    [`days since ${"1".repeat(300)}`, undefined, "at most 256"]
  ])("refuses %j in %s", (text, calendar, message) => expect(() => parseTimeUnits(text, calendar)).toThrow(message))

  it("throws nothing but InvalidInput", () => {
    const piece = FastCheck.constantFrom(..."1992 -1 -03 -31 T 12 :00 .5 Z + - 0 99999999".split(" "), " ")
    FastCheck.assert(
      FastCheck.property(FastCheck.array(piece), (pieces) => {
        let origin
        try {
          origin = units(`days since ${pieces.join("")}`).origin
        } catch (error) {
          return error instanceof InvalidInput
        }
        return Number.isInteger(origin.day) && Number.isFinite(origin.microsecond)
      }),
      { seed: 1, numRuns: 500 }
    )
  })
})

describe("toDate and fromDate", () => {
  it.each([
    [1, "days since 1582-10-04", "standard", "1582-10-15T00:00:00"],
    [1, "days since 1582-10-04", "proleptic_gregorian", "1582-10-05T00:00:00"],
    [1, "days since 1900-02-28", "julian", "1900-02-29T00:00:00"],
    [1, "days since 2001-02-28", "366_day", "2001-02-29T00:00:00"],
    [-1, "days since 1-1-1", "standard", "-0001-12-31T00:00:00"],
    [-1, "days since 1-1-1", "noleap", "0000-12-31T00:00:00"],
    [1.5, "months since 2000-01-15", "360_day", "2000-02-30T00:00:00"],
    [2, "years since 2000-03-01", "noleap", "2002-03-01T00:00:00"],
    [17_522_904, "hours since 1-1-1 00:00:0.0", "standard", "2000-01-01T00:00:00"],
    [1e18, "nanoseconds since 1970-01-01", "standard", "2001-09-09T01:46:40"],
    [1e15 + 1, "microseconds since 1970-01-01", "standard", "2001-09-09T01:46:40.000001"],
    [4e15 + 1, "microseconds since 1970-01-01", "standard", "2096-10-02T07:06:40.000001"]
  ])("%d %s in %s", (value, text, calendar, date) => {
    expect(dateAt(value, text, calendar)).toBe(date)
    expect(fromDate(date, units(text, calendar))).toBe(value)
  })

  it("takes fields and a Date", () => {
    const hours = units("hours since 1992-03-01")
    expect(fromDate({ year: 1992, month: 3, day: 2 }, hours)).toBe(24)
    expect(fromDate(new Date("1992-03-01T06:30:00Z"), hours)).toBe(6.5)
    expect(() => fromDate(new Date(NaN), hours)).toThrow("Date is invalid")
    expect(() => fromDate({ year: 1992, month: 3, day: 1.5 }, hours)).toThrow("no day 1.5")
  })

  it("gives round times for Julian dates", () => {
    expect(fromDate("2000-01-01T12:00", julianDates)).toBe(2_451_545)
    expect(formatDate(toDate(2_451_545 + 1 / 24, julianDates))).toBe("2000-01-01T13:00:00")
  })

  it.each([NaN, Infinity, 9.969209968386869e36])("refuses %d", (value) => {
    expect(() => toDate(value, julianDates)).toThrow("is not a date")
  })

  it("goes there and back through text", () => {
    const seconds = FastCheck.integer().map((value) => value * 101)
    FastCheck.assert(
      FastCheck.property(FastCheck.constantFrom(...calendars), seconds, (calendar, second) => {
        const days = units("days since 1500-02-03 04:05", calendar)
        const value = second / 86_400
        expect(fromDate(formatDate(toDate(value, days)), days)).toBe(value)
      }),
      { seed: 1, numRuns: 500 }
    )
  })
})

it.each([
  ["1992", "standard", 0, 366],
  ["1992", "360_day", 0, 360],
  ["1992-02", "standard", 31, 60],
  ["1992-12", "noleap", 334, 365],
  ["1992-01-02", "standard", 1, 2],
  ["1992-01-01T06", "standard", 6 / 24, 7 / 24],
  ["1992-01-01 00:00", "standard", 0, 1 / 1440]
])("the period %s in %s", (text, calendar, start, end) => {
  expect(periodOf(text, units("days since 1992-1-1", calendar))).toEqual({ start, end })
})

it("periods span the switch and the missing year 0", () => {
  expect(periodOf("1582-10", units("days since 1582-10-01"))).toEqual({ start: 0, end: 21 })
  expect(periodOf("-1", units("days since 1-1-1"))).toEqual({ start: -366, end: 0 })
})

describe("convertTimes", () => {
  const convert = (values: Array<number>, from: [string, string?], to: [string, string?]) =>
    Array.from(convertTimes(values, units(...from), units(...to)))

  it("gives the very double that the date has in the new units", () => {
    const texts = [
      "days since 1850-1-1",
      "hours since 1-1-1",
      "seconds since 2000-1-1 0:0:7",
      "days since 2000-1-1 8:00"
    ]
    const any = FastCheck.constantFrom(julianDates, ...texts.map((text) => units(text)))
    FastCheck.assert(
      FastCheck.property(
        any,
        any,
        FastCheck.date({ min: new Date(0), max: new Date(2e12), noInvalidDate: true }),
        (from, to, date) => {
          date.setUTCMilliseconds(0)
          expect(convertTimes([fromDate(date, from)], from, to)[0]).toBe(fromDate(date, to))
        }
      ),
      { seed: 1, numRuns: 1000 }
    )
  })

  it("keeps NaN, and parts of a microsecond", () => {
    expect(convert([NaN, 1.25e-7], ["s since 2000-1-1"], ["ms since 2000-1-1"])).toEqual([NaN, 1.25e-4])
  })

  it("lets a fill value through", () => {
    expect(convert([1e36], ["days since 2000-1-1 8:00"], ["days since 2000-1-1"])).toEqual([1e36])
  })

  it("keeps the instant between real calendars, and the date between others", () => {
    expect(convert([0], ["days since 1900-3-1", "julian"], ["days since 1900-3-1"])).toEqual([13])
    expect(convert([59, NaN], ["days since 2000-1-1", "noleap"], ["days since 2000-1-1"])).toEqual([60, NaN])
    expect(() => convert([59], ["days since 2000-1-1", "360_day"], ["days since 2000-1-1"])).toThrow("2000-02-30")
  })
})
