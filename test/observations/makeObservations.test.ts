import { describe, expect, it } from "@effect/vitest"
import { makeObservations, type ObservationOptions } from "effect-partialwrap/calibration"
import { fault, match, range } from "./support.ts"

const days = (options: ObservationOptions) =>
  makeObservations({ start: "1991-12-30", step: "12 hours", values: range(10) }, options)
const roles = (options: ObservationOptions) => [days(options).calibration.values, days(options).validation.values]

describe("periods", () => {
  it.each<[ObservationOptions, Array<number>, Array<number>]>([
    [{ from: "1991-12-31", to: "1992-01-01" }, [2, 3, 4, 5], []],
    [{ to: 1991 }, [0, 1, 2, 3], []],
    [{ to: new Date("1991-12-30") }, [0, 1], []],
    [{ from: "1992-01-02 12:00" }, [7, 8, 9], []],
    [{ from: "31.12.1991", validate: { from: "1992-01-03" } }, [2, 3, 4, 5, 6, 7], [8, 9]],
    [{ to: "1991-12", validate: { from: "1992-01", to: "1992-01-01" } }, [0, 1, 2, 3], [4, 5]],
    [{ validate: { from: "1991-12-31", to: "1992-01-02" } }, [0, 1, 8, 9], [2, 3, 4, 5, 6, 7]],
    [{ to: "1991-12-30", stamp: "end" }, [0, 1, 2], []],
    [{ to: "1991-12-30T11:00Z", zone: "+01:00" }, [0, 1], []]
  ])("%j", (options, calibration, validation) => expect(roles(options)).toEqual([calibration, validation]))

  it.each<[ObservationOptions, string]>([
    [{ from: "1993" }, "no observations to calibrate on. The values run from 1991-12-30 to 1992-01-03T12:00:00."],
    [{ from: "1992", to: "1991" }, "no observations to calibrate on"],
    [{ validate: { from: "1993" } }, "no observations to validate on"],
    [{ to: "1992-01-01", validate: { from: "1992-01-01" } }, "overlaps"],
    [{ from: "1992-01-01", validate: { to: "1992-01-01" } }, "overlaps"],
    [{ from: "1991", to: "1992", validate: { from: "1992-01-01", to: "1992-01-01" } }, "overlaps"],
    [{ from: "01/02/1992" }, "ambiguous"],
    [{ to: "1992-02-30" }, "no day 30"],
    [{ to: "1992-01-01T00:00Z" }, "Set zone"]
  ])("refuses %j", (options, message) => expect(() => days(options)).toThrow(message))

  it("holds both ends of a period of numbers, and takes no date for one", () => {
    const steps = { start: 0, step: 0.1, values: range(6) }
    expect(makeObservations(steps, { from: 0.1, to: 0.3 }).calibration.values).toEqual([1, 2, 3])
    expect(() => makeObservations(steps, { to: 0.3, validate: { from: 0.3 } })).toThrow("overlaps")
    expect(() => makeObservations(steps, { from: "1992-01-01" })).toThrow("have no dates")
    expect(() => makeObservations({ a: 1 }, { from: 0 })).toThrow("Named observations have no times")
  })
})

describe("sigma and transforms", () => {
  const residuals = (options: ObservationOptions) =>
    match([2, 9], makeObservations([1, 4], options)).calibration.residuals

  it.each<[ObservationOptions, Array<number>]>([
    [{ sigma: 0.5 }, [2, 10]],
    [{ sigma: [1, 10], weight: 3 }, [3, 1.5]],
    [{ sigma: { relative: 0.5 } }, [2, 2.5]],
    [{ sigma: { relative: 0.25, absolute: 1 } }, [0.8, 2.5]],
    [{ transform: "sqrt" }, [Math.SQRT2 - 1, 1]],
    [{ transform: "log", shift: 1 }, [Math.log(1.5), Math.LN2]],
    [{ transform: "log", sigma: { relative: 0.1 } }, [10 * Math.LN2, 10 * Math.log(2.25)]],
    [{ transform: "log", sigma: { transformed: 0.1 } }, [10 * Math.LN2, 10 * Math.log(2.25)]],
    [{ transform: "sqrt", sigma: { absolute: 1 } }, [2 * (Math.SQRT2 - 1), 4]]
  ])(
    "%j",
    (options, expected) => expect(residuals(options)).toEqual(expected.map((value) => expect.closeTo(value, 12)))
  )

  it.each<[ObservationOptions, string]>([
    [{ transform: "log" }, "At observation 0: 0 has no logarithm. Set shift"],
    [{ sigma: { relative: 0.1 } }, "Add a floor"],
    [{ transform: "sqrt", sigma: { absolute: 1 } }, "root of 0"],
    [{ transform: "log", shift: 1, sigma: 0.1 }, "two meanings"],
    [{ sigma: { transformed: 0.1 } }, "needs a transform"],
    [{ sigma: 0 }, "above 0"],
    [{ sigma: "0.1" as never }, "above 0"],
    [{ sigma: [1, NaN] }, "At observation 1: sigma must be"],
    [{ sigma: [1] }, "sigma has length 1"],
    [{ weight: -1 }, "weight must be"],
    [{ weight: [1, NaN] }, "At observation 1: weight must be"],
    [{ shift: 1 }, "without a transform"]
  ])(
    "refuses %j for a flow of 0",
    (options, message) => expect(() => makeObservations([0, 1], options)).toThrow(message)
  )

  it("takes a simulated 0 under a logarithm for a failed run", () => {
    expect(fault([1, 0], makeObservations([1, 1], { transform: "log" }))).toMatch(
      /^ObservationUnmatched.*"1".*logarithm/
    )
  })
})

describe("values that are no measurements", () => {
  it.each([-9999, -999, -999.9, -99, -99.99, -9.9, 9999, -32768, 1e20, 9.969209968386869e36])("refuses %d", (code) => {
    expect(() => makeObservations([1, code, 3])).toThrow(`Set missing: [${code}]`)
    expect(makeObservations([1, code, 3], { missing: [code] }).calibration.values).toEqual([1, 3])
    expect(makeObservations([1, code, 3], { missing: [] }).calibration.values).toEqual([1, code, 3])
  })

  it("finds a second code, and leaves alone what is in range or unused", () => {
    expect(() => makeObservations([1, -9999, -999], { missing: [-9999] })).toThrow("missing: [-9999,-999]")
    for (const values of [[-120, -99, -80], [300, 999, 500], [1e20, 3e20, 2e19], [0.1, 99, 2]]) {
      expect(makeObservations(values).calibration.values).toEqual(values)
    }
    expect(makeObservations([-9999, 1], { from: 1 }).calibration.values).toEqual([1])
  })

  it("refuses infinity and text", () => {
    expect(() => makeObservations([Infinity])).toThrow("infinite")
    expect(() => makeObservations(["1"] as never)).toThrow("has type string")
  })
})

it("refuses a time or name that occurs twice, unless they are replicates", () => {
  const twice = { times: ["1992-01-02", "1992-01-01", "1992-01-02"], values: [1, 2, 3] }
  expect(() => makeObservations(twice)).toThrow("At observation 2: observation 0 has this time too")
  expect(
    match({ start: "1992", step: "1 day", values: [7, 8] }, makeObservations(twice, { replicates: true })).calibration
  )
    .toMatchObject({ names: ["1992-01-01", "1992-01-02", "1992-01-02 (2)"], simulated: [7, 8, 8] })
  expect(() => makeObservations({ well: 1, WELL: 2 })).toThrow('"well" has this name too')
  const months = { times: ["1992-01-01", "1992-02-01", "1992-03-01", "1992-04-01", "1992-04-20"], values: range(5) }
  expect(() => makeObservations(months, { match: "monthlySum" })).toThrow("has this month too")
})

it.each([
  [{ sigam: 1 }, 'nearest name is "sigma"'],
  [{ validate: { form: 1 } }, 'nearest name is "from"'],
  [{ sigma: { relativ: 1 } }, 'nearest name is "relative"'],
  [{ match: "dailymeans" }, 'nearest name is "dailyMean"'],
  [{ transform: "ln" }, 'nearest name is "log"'],
  [{ sigma: { column: "sd" } }, "Only readObservations"],
  [{ match: "date" }, "needs times"],
  [{ zone: "UTC" }, "zone needs dates"],
  [{ missing: -9999 }, "must be a list"]
])("refuses the options %j", (options, message) => {
  expect(() => makeObservations([1, 2], options as never)).toThrow(message)
})
