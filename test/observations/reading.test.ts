import { describe, expect, it } from "@effect/vitest"
import { Effect } from "effect"
import type { ObservedSeries, SeriesSource } from "effect-partialwrap/calibration"
import { readObservations, type ReadObservationsOptions, seriesReader } from "effect-partialwrap/calibration"
import { make, write } from "effect-partialwrap/dataset"
import { savedAs } from "../text/savedAs.ts"
import { match, simulated, withFiles } from "./support.ts"

const read = (text: string | Uint8Array, options: Partial<ReadObservationsOptions> = {}) =>
  withFiles({ "g.csv": text }, readObservations("g.csv", { time: "Date", value: "Q", ...options })) as Promise<
    ObservedSeries
  >

const gauge = "Date,Q\n1992-01-30,1.5\n1992-01-31,\n1992-02-01,2.5\n"
const expected = { times: [Date.UTC(1992, 0, 30), Date.UTC(1992, 1, 1)], values: [1.5, 2.5] }

describe("a table", () => {
  it("reads the same in every encoding", async () => {
    for (const content of savedAs(`Léguer\n\n${gauge}`)) {
      expect((await read(content)).calibration).toMatchObject(expected)
    }
  })

  it.each<[string, Partial<ReadObservationsOptions>?]>([
    ["DATE;q\n30.01.1992;1,5\n31.01.1992;NA\n01.02.1992;2,5\n"],
    ["Q\tDate\n2.5\t2/1/1992\n1.5\t1/30/1992\n"],
    ['Date,Q\n"Jan 30, 1992",1.5\n"Feb 1, 1992",2.5\n'],
    ["Date Q\n19920130 1.5\n19920131 -9999\n19920201 2.5\n", { missing: [-9999] }],
    ["Date;Q\n33633,0;1,5\n33635,0;2,5\n"],
    ["Date,Q,Remark\n1992-01-30,1.5,\n,,ice\n1992-02-01,2.5,\n"],
    ["Date Time Q\n30/01/1992 00:00 1.5\n01/02/1992 00:00 2.5\n", { time: ["Date", "Time"] }],
    ["1992 1 30 0 0 1.5\n1992 2 1 0 0 2.5\n", { time: [0, 1, 2, 3, 4], value: 5 }],
    ["D,M,Y,Q\n30,Jan,1992,1.5\n1,Feb,1992,2.5\n", { time: { year: "Y", month: "M", day: "D" } }],
    ["Y,M,D,Q\n92,1,30,1.5\n92,2,1,2.5\n", { time: { year: "Y", month: "M", day: "D" }, firstYear: 1950 }],
    ["Y,DOY,Q\n1992.0,30.0,1.5\n1992.0,32.0,2.5\n", { time: { year: "Y", dayOfYear: "DOY" } }],
    ["t,Q\n29,1.5\n31,2.5\n", { time: "t", timeFormat: "days since 1992-01-01" }],
    ["Q\n1.5\nNaN\n2.5\n", { time: undefined, start: "1992-01-30", step: "1 day" }]
  ])("reads %j", async (text, options) => expect((await read(text, options)).calibration).toMatchObject(expected))

  it.each<[string, string, Partial<ReadObservationsOptions>?]>([
    [gauge.replace("01-31", "02-30"), "UnreadableContent: g.csv, line 3: 1992-02-30T00:00:00 does not exist"],
    [gauge.replace("1992-02-01", "soon"), "g.csv, line 4: not a date"],
    [gauge.replace("1992-02-01", ""), "g.csv, line 4: not a date"],
    [gauge.replace("2.5", "-999"), "g.csv, line 4: -999 looks like a code for a gap. Set missing: [-999]"],
    [gauge.replace("02-01", "01-30"), "line 4: line 2 has this time too"],
    ["Date,Q\n01/02/1992,1\n", 'line 2: ambiguous: no date in the column tells the order. Set timeFormat: "dayFirst"'],
    ["Date,Q\n01/02/1992,1\n", '(found "01/02/1992")'],
    [gauge, "InvalidInput: g.csv has no observations to calibrate on", { from: "1993" }],
    [gauge, 'UnknownName: "Qobs" is not in the header of g.csv', { value: "Qobs" }],
    [gauge, 'The nearest name is "from"', { form: 1 } as never],
    [gauge, "Give value", { value: undefined }],
    [gauge, "units is an option for a netCDF variable", { units: "m" }],
    [gauge, "Give only one of", { name: "Q" }],
    [gauge, "cannot hold both", { time: "Q" }],
    [gauge, 'has the parts "year day"', { time: { year: 0, day: 1 } }],
    ["Y,M,Q\n1992,1,5\n", "name the parts", { time: ["Y", "M"] }],
    [gauge.replace("2.5", "inf"), "line 4: the value is infinite"],
    [gauge, "give sigma: { column }", { sigma: [1, 2, 3] as never }]
  ])("refuses %j with %s", (text, message, options) => expect(read(text, options)).rejects.toThrow(message))

  it("takes sigma, weight and group from columns, and keeps them with their rows", async () => {
    const text = "Well,Q,sd,w,kind\nb,2,0.5,3,deep\nc,,,1,\na,1,0.25,1,shallow\nd,,,0,future\n"
    const columns = { sigma: { column: "sd" }, weight: { column: "w" }, group: { column: "kind" } }
    const heads = await read(text, { time: undefined, name: "Well", ...columns })
    const { calibration, forecast } = match({ A: 2, B: 3, D: 7 }, heads)
    expect(calibration).toMatchObject({ names: ["b", "a"], groups: ["deep", "shallow"], residuals: [6, 4] })
    expect(forecast).toMatchObject({ names: ["d"], simulated: [7] })
  })

  it("reads long and wide tables alike", async () => {
    const long =
      "Site,Date,Q\n007,13/01/1992,1\nLow,02/01/1992,3\n007,02/01/1992,2\nLOW,03/01/1992,4\ndry,03/01/1992,\n"
    const wide = "Date,007,Q2,dry\n1992-01-02,2,3,NA\n1992-01-03,,4,NA\n1992-01-13,1,,NA\n"
    const output = Object.fromEntries(
      ["007", "low"].map((site) => [site, { start: "1992", step: "1 day", values: Array(13).fill(0) }])
    )
    const found = match(output, await read(long, { site: "Site" })).calibration
    expect(found.names).toEqual(["007 1992-01-02", "007 1992-01-13", "Low 1992-01-02", "Low 1992-01-03"])
    expect(found.observed).toEqual([2, 1, 3, 4])
    const columns = { value: { "007": "007", Low: "Q2", dry: "dry" }, header: true }
    expect(match(output, await read(wide, columns)).calibration).toEqual(found)
    await expect(read(long)).rejects.toThrow("Set site")
  })
})

describe("seriesReader", () => {
  const run = (text: string, source: SeriesSource) =>
    withFiles({ "out.7": text }, seriesReader(source)("out", { pid: 7 }))

  it("gives plain data", async () => {
    expect(await run(gauge, { time: "Date", value: "Q" })).toStrictEqual({
      times: [0, 1, 2].map((day) => Date.UTC(1992, 0, 30 + day)),
      dating: { calendar: "proleptic_gregorian", precision: "day", stamp: "start" },
      values: [1.5, NaN, 2.5]
    })
    expect(await run("time v\n33633 1\n33634 2\n", { time: "time", value: ["v"] }))
      .toStrictEqual({ v: { times: [33633, 33634], values: [1, 2] } })
    expect(await run("well,h\nA,1\nB,2\n", { name: "well", value: "h" })).toStrictEqual({ A: 1, B: 2 })
    expect(await run("1\n2\n", { value: 0, start: 10, step: 5 })).toStrictEqual({ times: [10, 15], values: [1, 2] })
  })

  it("reads the dates again when they change between runs", async () => {
    const reader = seriesReader({ time: "Date", value: "Q" })
    const files = { a: gauge, b: gauge.replace("02-01", "02-02") }
    const results = await withFiles(files, Effect.all([reader("a"), reader("b"), reader("a")]))
    expect(results.map(({ times }) => new Date(times[2]).getUTCDate())).toEqual([1, 2, 1])
  })

  it.each([
    "",
    "Date,Q\n",
    "Date,Q\n1992-01-30,1\n1992-0",
    "Date,Q\n01/02/1992,1\n",
    "no,luck\n1,2\n",
    "Date,Q\n1992-01-30,-9999\n"
  ])(
    "blames the file for %j",
    (text) => expect(run(text, { time: "Date", value: "Q" })).rejects.toThrow(/^UnreadableContent: out\.7/)
  )

  it("refuses bad options before any run", () => {
    expect(() => seriesReader({ value: 0 })).toThrow("time, name, or start")
    expect(() => seriesReader({ value: 0, start: "1992" })).toThrow("both start and step")
    expect(() => seriesReader({ value: 0, tim: 1 } as never)).toThrow('nearest name is "time"')
    expect(() => seriesReader({ value: 0, time: 1, timeFormat: "dmy" as never })).toThrow("timeFormat must be")
  })
})

describe("netCDF", () => {
  const time = {
    dims: ["time"],
    data: [58.5, 59.5],
    attributes: { units: "days since 1992-01-01", calendar: "noleap" }
  }
  const rivers = {
    time,
    gauge: { dims: ["gauge"], data: [4711, 4712, 4713] },
    q: { dims: ["time", "gauge"], data: [[1, 2, 3], [4, 5, NaN]], attributes: { units: "m3 s-1" } }
  }
  const within = <A, E extends Error & { _tag: string }, R>(variables: object, effect: Effect.Effect<A, E, R>) =>
    withFiles({}, Effect.zipRight(write("f.nc", make({ variables: variables as never })), effect))
  const days = () => read("Date,Q\n1992-02-28,1\n1992-03-01,1\n")

  it("follows the time axis and its calendar, by slice or by site", async () => {
    const one = await within(rivers, seriesReader({ variable: "q", slice: { gauge: 4712 }, units: "L/s" })("f.nc"))
    expect(simulated(one, await days())).toEqual([2000, 5000])
    const turned = { ...rivers, q: { dims: ["gauge", "time"], data: [[1, 4], [2, 5], [3, NaN]] } }
    for (const variables of [rivers, turned]) {
      const all = await within(variables, seriesReader({ variable: "q", site: "gauge" })("f.nc"))
      const observed = await within(variables, readObservations("f.nc", { variable: "q", site: "gauge" }))
      expect(match(all, observed).calibration).toMatchObject({ observed: [1, 4, 2, 5, 3], simulated: [1, 4, 2, 5, 3] })
      expect(match(all, observed).calibration.times[1]).toBe(Date.UTC(1992, 2, 1, 12))
    }
  })

  it("gives a mean that is dated by the end of its cell to that cell", async () => {
    const variables = {
      time: { ...time, data: [59, 60], attributes: { ...time.attributes, bounds: "edges" } },
      edges: { dims: ["time", "two"], data: [[58, 59], [59, 60]] },
      q: { dims: ["time"], data: [7, 8] }
    }
    expect(simulated(await within(variables, seriesReader({ variable: "q" })("f.nc")), await days())).toEqual([7, 8])
  })

  it("reads values by name, and at the model's own time", async () => {
    const wells = { well: { dims: ["well"], data: ["A", "B"] }, h: { dims: ["well"], data: [1, 2] } }
    expect(await within(wells, seriesReader({ variable: "h", name: "well" })("f.nc"))).toEqual({ A: 1, B: 2 })
    const circuit = { t: { dims: ["t"], data: [0, 0.5] }, v: { dims: ["t"], data: [1, 2] } }
    expect(await within(circuit, seriesReader({ variable: "v", time: "t" })("f.nc")))
      .toEqual({ times: [0, 0.5], values: [1, 2] })
  })

  it("refuses a dimension that is left over, and blames the file for a time that was never written", async () => {
    await expect(within(rivers, seriesReader({ variable: "q" })("f.nc"))).rejects.toThrow(/^InvalidInput.*along gauge/)
    const stopped = { ...rivers, time: { ...time, data: [58.5, 9.969209968386869e36] } }
    await expect(within(stopped, seriesReader({ variable: "q", site: "gauge" })("f.nc")))
      .rejects.toThrow(/^UnreadableContent: f.nc.*not a date/)
  })
})
