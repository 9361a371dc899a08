import { describe, expect, it } from "@effect/vitest"
import { makeObservations, type ObservationOptions, plotFit } from "effect-partialwrap/calibration"
import * as FastCheck from "effect/FastCheck"
import { fault, match, range, simulated } from "./support.ts"

const at = (times: Array<string> | Array<number> | Array<Date>, options?: ObservationOptions) =>
  makeObservations({ times, values: times.map((_, row) => row + 1) }, options)
const daily = (start: string, length: number, more = {}) => ({ start, step: "1 day", values: range(length), ...more })
const hourly = (start: string, length: number, more = {}) => ({ ...daily(start, length, more), step: "1 hour" })

describe("by date", () => {
  it("finds each day, whatever the order of either side", () => {
    const output = { times: ["1992-01-03", "1992-01-01 12:00", "1992-01-02"], values: [30, 10, 20] }
    expect(match(output, at(["1992-01-03", "1992-01-01"])).calibration).toEqual({
      names: ["1992-01-01", "1992-01-03"],
      times: [Date.UTC(1992, 0, 1), Date.UTC(1992, 0, 3)],
      groups: ["observations", "observations"],
      observed: [2, 1],
      simulated: [10, 30],
      residuals: [8, 29]
    })
  })

  it.each([
    [
      daily("1992-01-01", 2),
      'ObservationUnmatched: The observation "1992-01-03" has no simulated value: the output ends'
    ],
    [daily("1992-01-03", 2), "the output starts at 1992-01-03"],
    [{ times: ["1992-01-01", "1992-01-03"], values: [1, 2] }, "goes from 1992-01-01 to 1992-01-03"],
    [daily("1992-01-01", 0, { values: [1, NaN, 3] }), "the output is NaN at 1992-01-02"],
    [daily("1992-01-01", 0, { values: [1, Infinity, 3] }), "the output is Infinity"],
    [daily("1992-01-01", 0, { values: [1, null, 3] }), "the output is NaN"],
    [{ times: ["1992-01-02", "1992-01-02", "1992-01-03"], values: [1, 2, 3] }, "different values for 1992-01-02"],
    [hourly("1992-01-01", 72), '24 values in that day. Set match: "dailyMean"'],
    [{ times: ["02/01/1992", "03/01/1992"], values: [1, 2] }, "ambiguous"],
    [{ times: ["1992-01-02"], values: [1, 2] }, "1 times and 2 values"],
    [daily("1992-01-01", 0), "the output is empty"],
    ...[[], NaN, null, undefined, "error", { error: 1 }].map((output) => [output, "not a series in time"] as const)
  ])("takes %j for a failed run", (output, reason) => {
    const found = fault(output, at(["1992-01-02", "1992-01-03"]))
    expect(found).toMatch(/^ObservationUnmatched/)
    expect(found).toContain(reason)
  })

  it("does not mind faults where nothing was observed", () => {
    const gauge = makeObservations({ start: "1992-01-01", step: "1 day", values: [null, 2, NaN] })
    expect(simulated(daily("1992-01-01", 0, { values: [NaN, 5] }), gauge)).toEqual([5])
  })

  it("refuses a set-up that no parameter can mend", () => {
    expect(fault([1, 2], at(["1992-01-01"]))).toMatch(/^InvalidInput.*plain list.*start and step/)
    expect(fault({ times: [33604], values: [1] }, at(["1992-01-01"]))).toMatch(/^InvalidInput.*timeFormat/)
    expect(fault(daily("1992-01-01", 1), at([33604]))).toMatch(/^InvalidInput.*timeFormat/)
    expect(fault(daily("1992-01-01", 1), makeObservations([1]))).toMatch(/^InvalidInput.*Give them time/)
    expect(fault({ times: ["1992-01"], values: [1] }, at(["1992-01-01"]))).toMatch(/^InvalidInput.*monthlyMean/)
  })

  it("gives a value at 24:00 to the day that it ends", () => {
    const output = { times: ["1992-01-01 24:00", "1992-01-02 24:00"], values: [10, 20] }
    expect(simulated(output, at(["1992-01-01", "1992-01-02"]))).toEqual([10, 20])
    expect(match(daily("1992-01-01", 3), at(["1992-01-02 24:00"])).calibration)
      .toMatchObject({ names: ["1992-01-02"], simulated: [1] })
  })

  it("does not take monthly values for those of their first or last day, unless told to", () => {
    const firsts = ["1992-01-01", "1992-02-01", "1992-03-01"]
    for (const times of [firsts, ["1992-01-31", "1992-02-29", "1992-03-31"]]) {
      expect(fault(daily("1992-01-01", 91), at(times))).toContain('Set match: "monthlyMean"')
      expect(simulated({ start: "1992-01", step: "1 month", values: [5, 6, 7] }, at(times))).toEqual([5, 6, 7])
    }
    const monthEnds = { times: ["1992-01-31", "1992-02-29", "1992-03-31"], values: [5, 6, 7] }
    expect(fault(monthEnds, at(firsts))).toContain("is for another day")
    expect(simulated(monthEnds, at(monthEnds.times))).toEqual([5, 6, 7])
    expect(simulated(monthEnds, at(firsts, { match: "monthlyMean" }))).toEqual([5, 6, 7])
    expect(simulated(daily("1992-01-01", 91), at(firsts, { match: "date" }))).toEqual([0, 31, 60])
  })
})

describe("exactly and by interpolation", () => {
  it("forgives rounding, and no more", () => {
    const output = { start: 0, step: 0.1, values: range(5) }
    expect(simulated(output, at([0.3, 0.4000001]))).toEqual([3, 4])
    expect(fault(output, at([0.301]))).toContain('Set match: "interpolate"')
    expect(fault({ start: 1e9, step: 1, values: range(5) }, at([1e9 + 0.25]))).toContain("interpolate")
    expect(fault({ start: 0, step: 1e-9, values: range(5) }, at([1.5e-9]))).toContain("interpolate")
  })

  it("interpolates between its neighbours, but neither past the ends nor across NaN", () => {
    const output = { times: [0, 1, 3, 4], values: [0, 10, 50, NaN] }
    const between = (...times: Array<number>) => at(times, { match: "interpolate" })
    expect(simulated(output, between(0, 0.5, 2.5, 3))).toEqual([0, 5, 40, 50])
    expect(fault(output, between(-0.1))).toContain("the output starts at 0")
    expect(fault(output, between(3.5))).toContain("the output is NaN at 4")
    expect(fault(output, between(4.1))).toContain("the output ends at 4")
    expect(simulated(hourly("1992-01-01", 9), at(["1992-01-01 06:15"], { match: "interpolate" }))).toEqual([6.25])
  })

  it("gives the same for any order of the output", () => {
    const times = range(30).map((step) => step ** 2)
    const gauge = at([0, 2.5, 100, 500.5, 841], { match: "interpolate" })
    const property = FastCheck.property(FastCheck.shuffledSubarray(times, { minLength: 30 }), (shuffled) => {
      const twice = [...shuffled, shuffled[0]]
      expect(simulated({ times: twice, values: twice.map((time) => 2 * time) }, gauge)).toEqual([0, 5, 200, 1001, 1682])
    })
    FastCheck.assert(property, { seed: 1 })
  })
})

describe("means and sums", () => {
  const days = (options: ObservationOptions) => at(["1992-01-01", "1992-01-02"], options)

  it("combines whole days and months", () => {
    expect(simulated(hourly("1992-01-01", 48), days({ match: "dailyMean" }))).toEqual([11.5, 35.5])
    expect(simulated(hourly("1992-01-01 00:30", 48), days({ match: "dailySum" }))).toEqual([276, 852])
    expect(simulated(daily("1992-01-01", 2), days({ match: "dailySum" }))).toEqual([0, 1])
    expect(match(daily("1992-01-01", 60), at(["Jan 1992", "Feb 1992"], { match: "monthlyMean" })).calibration)
      .toMatchObject({ names: ["1992-01", "1992-02"], simulated: [15, 45] })
  })

  it("refuses a day or month that the output covers in part, or unevenly", () => {
    const gauge = days({ match: "dailyMean" })
    expect(fault(hourly("1992-01-01", 40), gauge)).toMatch(/"1992-01-02".*16 values in that day, where 24/)
    expect(fault(daily("1992-01-01", 59), at(["1992-02"], { match: "monthlySum" }))).toContain("where 29")
    expect(fault({ ...daily("1992-01-01", 9), step: "1 week" }, at(["1992-01"], { match: "monthlySum" })))
      .toContain("no even step")
    const times = ["00:00", "06:00", "07:00", "18:00"].map((time) => `1992-01-01 ${time}`)
      .concat(["00:00", "06:00", "12:00", "18:00"].map((time) => `1992-01-02 ${time}`))
    expect(fault({ times, values: range(8) }, gauge)).toContain("uneven")
    expect(fault(hourly("1992-01-01", 0, { values: range(48).with(30, NaN) }), gauge)).toContain("NaN at 1992-01-02T06")
  })

  it("counts midnight to the day before where times end their steps", () => {
    expect(fault(hourly("1992-01-01 01:00", 48), days({ match: "dailySum" }))).toContain('stamp: "end"')
    expect(simulated(hourly("1992-01-01 01:00", 48, { stamp: "end" }), days({ match: "dailySum" }))).toEqual([276, 852])
  })

  it("combines finer observations too, and says which months it left out", () => {
    const values = range(91).with(40, NaN)
    const gauge = makeObservations({ start: "1992-01-01", step: "1 day", values }, { match: "monthlyMean" })
    expect(gauge.notes).toEqual(["Left out 1 month that the observations cover only in part: 1992-02."])
    expect(match(daily("1991-12-31", 92), gauge).calibration)
      .toMatchObject({ names: ["1992-01", "1992-03"], observed: [15, 75], simulated: [16, 76] })
    expect(() => makeObservations({ start: "1992-01-01", step: "7 days", values }, { match: "monthlySum" }))
      .toThrow("do not divide a day")
  })
})

describe("zones and calendars", () => {
  it("compares instants where both sides have a zone, and refuses a zone on one side", () => {
    const gauge = at(["1992-01-01T06:00+02:00"])
    expect(simulated(hourly("1992-01-01T00:00Z", 24), gauge)).toEqual([4])
    expect(simulated(hourly("1992-01-01", 24, { zone: "-01:00" }), gauge)).toEqual([3])
    expect(fault(hourly("1992-01-01", 24), gauge)).toMatch(/^InvalidInput.*Set zone for the output/)
    expect(fault(hourly("1992-01-01T00:00Z", 24), at(["1992-01-01"], { match: "dailyMean" })))
      .toContain("Set zone for the observations")
  })

  it("takes days by the observations' zone, and plain dates as they are written", () => {
    const gauge = at(["1992-01-02"], { match: "dailyMean", zone: "-05:00" })
    expect(simulated(hourly("1992-01-01T00:00Z", 72), gauge)).toEqual([40.5])
    expect(simulated(daily("1992-01-01T00:00Z", 3), gauge)).toEqual([1])
    expect(simulated(daily("1992-01-01", 3), at([new Date("1992-01-02")]))).toEqual([1])
    const lateInUtc = at(["1992-01-01T23:00Z"], { match: "date" })
    expect(simulated(daily("1992-01-01", 3, { zone: "+01:00" }), lateInUtc)).toEqual([1])
  })

  it("gives the day on which the clocks change its own length", () => {
    const gauge = at(["1992-03-29T00:00+01:00", "1992-03-30T00:00+02:00"], { match: "dailySum" })
    const ones = hourly("1992-03-28T00:00Z", 0, { values: range(96).fill(1) })
    expect(simulated(ones, gauge)).toEqual([23, 24])
  })

  it("matches another calendar by the name of the day", () => {
    const output = daily("1992-02-28", 2, { calendar: "noleap" })
    const dates = ["1992-02-28", "1992-02-29", "1992-03-01"]
    expect(fault(output, at(dates))).toMatch(/"1992-02-29".*noleap calendar.*skipLeapDays/)
    expect(match(output, at(dates, { skipLeapDays: true })).calibration)
      .toMatchObject({ observed: [1, 3], simulated: [0, 1] })
    const february = { start: "1992-02-01", step: "1 day", values: range(29).fill(1) }
    const total = makeObservations(february, { match: "monthlySum", skipLeapDays: true })
    expect(match({ ...february, calendar: "noleap" }, total).calibration).toMatchObject({
      observed: [28],
      residuals: [0]
    })
    const flat = daily("1992-01-01", 60, { calendar: "360_day" })
    expect(simulated(flat, at(["1992-01-31", "1992-02-29"], { match: "monthlyMean" }))).toEqual([14.5, 44.5])
  })
})

describe("by name and position", () => {
  const heads = makeObservations({ H1: 1, h2: 2, h3: null })

  it("finds names in any letter case and order", () => {
    expect(match({ other: NaN, H2: 20, h1: 10 }, heads).calibration)
      .toMatchObject({ names: ["H1", "h2"], simulated: [10, 20] })
  })

  it("names what is missing, doubtful or no number", () => {
    expect(fault({ h22: 2, h1: 1 }, heads)).toMatch(/^ObservationUnmatched.*"h2".*nearest name is "h22"/)
    expect(fault({ ab: 1, AB: 2 }, makeObservations({ Ab: 1 }))).toContain('both "ab" and "AB"')
    expect(fault({ h1: 1, h2: "2" }, heads)).toContain("the output is text")
    expect(fault({}, makeObservations({ constructor: 1 }))).toContain('has no "constructor"')
  })

  it("wants a list as long as the observations", () => {
    const list = makeObservations([1, null, 3, 4], { from: 2 })
    expect(simulated(Float64Array.of(NaN, NaN, 30, 40), list)).toEqual([30, 40])
    expect(fault([1, 2, 3], list)).toMatch(/^ObservationUnmatched.*"3".*has 3 values/)
    expect(fault(range(5), list)).toContain("has 5 values")
    expect(simulated(7, makeObservations([1]))).toEqual([7])
  })
})

describe("several series", () => {
  const observations = {
    discharge: { upper: at(["1992-01-02", "1993-01-01"], { validate: { from: 1993 } }) },
    heads: makeObservations({ well: 5, future: null }, { weight: [2, 0], group: ["near", "forecasts"] })
  }
  const output = { Heads: { well: 6, future: 9 }, discharge: { UPPER: daily("1992-01-01", 400) } }

  it("gives each to the output of its name, in three roles", () => {
    const { calibration, forecast, series, validation } = match(output, observations)
    expect(calibration).toMatchObject({
      names: ["discharge upper 1992-01-02", "heads well"],
      groups: ["discharge upper", "near"],
      residuals: [0, 2]
    })
    expect(validation).toMatchObject({ observed: [2], simulated: [366], residuals: [364] })
    expect(forecast).toMatchObject({ names: ["heads future"], observed: [NaN], simulated: [9], residuals: [0] })
    expect(series.map(({ keyedBy, name }) => [name, keyedBy])).toEqual([["discharge upper", "date"], ["heads", "name"]])
    expect(plotFit(validation.simulated, validation.observed, { dates: validation.times })).toContain(
      "1 value compared"
    )
  })

  it("names the series that the output lacks", () => {
    expect(fault({ ...output, discharge: { uper: 1 } }, observations)).toMatch(/discharge upper 1992-01-02.*"uper"/)
    expect(fault(output, { a: observations.heads, A: observations.heads })).toMatch(/^InvalidInput.*letter case/)
    expect(fault(output, { heads: [1, 2] } as never)).toMatch(/^InvalidInput: observations.heads must come from/)
  })
})
