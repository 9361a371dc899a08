import { describe, expect, it } from "@effect/vitest"
import { Effect } from "effect"
import type { ReadObservationsOptions, SeriesSource } from "effect-partialwrap/calibration"
import { matchObservations, nse, readObservations, seriesReader } from "effect-partialwrap/calibration"
import * as NodePlatform from "effect-partialwrap/node"
import { spawnSync } from "node:child_process"
import { readFileSync, writeFileSync } from "node:fs"
import { join } from "node:path"
import { folderWith } from "../examples/support.ts"
import { sharedFile } from "./support.ts"

const compare = (outputFile: string, source: SeriesSource, gaugeFile: string, options: ReadObservationsOptions) =>
  Effect.all([seriesReader(source)(outputFile), readObservations(gaugeFile, options)]).pipe(
    Effect.flatMap(([output, gauge]) => matchObservations(output, gauge)),
    Effect.map(({ calibration }) => calibration),
    Effect.provide(NodePlatform.layer),
    Effect.runPromise
  )

/** Runs a script in a new folder. It leaves its files there, and its figures in `expected`. */
const withPandas = (script: string) => {
  const folder = folderWith()
  const prelude = "import json, numpy as np, pandas as pd, xarray as xr\nrandom = np.random.default_rng(1)\n"
  const { status, stderr, stdout } = spawnSync(
    "/usr/bin/python3",
    ["-c", `${prelude}${script}\nprint(json.dumps({ key: list(value) for key, value in expected.items() }))`],
    { cwd: folder, encoding: "utf8" }
  )
  if (status !== 0) throw new Error(`pandas did not run. On Debian: apt-get install python3-xarray\n${stderr}`)
  return { expected: JSON.parse(stdout) as Record<string, Array<number>>, file: (name: string) => join(folder, name) }
}

const expectClose = (found: ReadonlyArray<number>, expected: Array<number>) => {
  expect(expected.length).toBeGreaterThan(10)
  expect(found).toEqual(expected.map((value) => expect.closeTo(value, 9)))
}

describe("the Léguer", () => {
  const file = sharedFile("cases/leguer/leguer-1991-1992.csv")
  const simulation = { time: "Date", value: "Qsim (mm/day)" }
  const days = readFileSync(file, "utf8").trim().split("\n").slice(1).map((line) => {
    const [date, , , , flow] = line.split(",")
    const [y, m, d] = date.split("-")
    return { date, y, m, d, flow, time: Date.parse(date) }
  })
  const month = (m: string) => "JanFebMarAprMayJunJulAugSepOctNovDec".slice(3 * +m - 3, 3 * +m)
  const dayOfYear = (time: number, y: string) => (time - Date.UTC(+y, 0, 0)) / 864e5

  it.each<[string, string, (day: (typeof days)[0]) => string, Partial<ReadObservationsOptions>?]>([
    ["ISO dates", "Date,Q", ({ date, flow }) => `${date},${flow}`],
    ["semicolons, day first", "Date;Q", ({ d, flow, m, y }) => `${d}/${m}/${y};${flow.replace(".", ",")}`],
    ["tabs, month first", "DATE\tq", ({ d, flow, m, y }) => `${+m}/${+d}/${y} 12:00 AM\t${flow}`],
    ["dots below a title", "Le Léguer\n\nDate Q", ({ d, flow, m, y }) => `${d}.${m}.${y}  ${flow}`],
    ["two-digit years", "Date,Q", ({ d, flow, m, y }) => `${d}-${month(m)}-${y.slice(2)},${flow}`, { firstYear: 1950 }],
    ["month names", "Q,Date", ({ d, flow, m, y }) => `${flow},"${month(m)} ${+d}, ${y}"`],
    ["compact dates", "Date,Q", ({ d, flow, m, y }) => `${y}${m}${d},${flow}`],
    ["serial days", "Date,Q", ({ flow, time }) => `${time / 864e5 + 25_569},${flow}`],
    ["midnight in a zone", "Date,Q", ({ date, flow }) => `${date}T00:00:00+01:00,${flow}`],
    ["24:00", "Date,Q", ({ date, flow }) => `${date} 24:00,${flow}`],
    ["three columns", "Y M D Q", ({ d, flow, m, y }) => `${y} ${+m} ${+d} ${flow}`, { time: ["Y", "M", "D"] }],
    ["the day of the year", "Y,J,Q", ({ flow, time, y }) => `${y},${dayOfYear(time, y)},${flow}`, {
      time: { year: "Y", dayOfYear: "J" }
    }]
  ])("gives the published efficiency, saved with %s", async (_, header, write, options) => {
    for (const rows of [days, days.toReversed()]) {
      const gauge = join(folderWith(), "gauge.csv")
      const text = `${header}\n${rows.map(write).join("\n")}\n`
      writeFileSync(gauge, rows === days ? text : Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le"))
      const source = { time: "Date", value: "Q", from: "1992-01-01", ...options }
      const { observed, simulated } = await compare(file, simulation, gauge, source)
      expect([observed.length, nse(simulated, observed).toFixed(3)]).toEqual([365, "0.919"])
    }
  })

  it("has the monthly means of pandas on both sides, without the month that lacks a day", async () => {
    const { expected } = withPandas(`
table = pd.read_csv(${JSON.stringify(file)}, index_col=0, parse_dates=True)
means = table.resample('MS').mean()[:'1992-11']
expected = { 'observed': means['Qobs (mm/day)'], 'simulated': means['Qsim (mm/day)'] }`)
    const found = await compare(file, simulation, file, { time: "Date", value: "Qobs (mm/day)", match: "monthlyMean" })
    expectClose(found.observed, expected.observed)
    expectClose(found.simulated, expected.simulated)
  })
})

it("has the means and sums of pandas, also for steps that end at their time and days in another zone", async () => {
  const { expected, file } = withPandas(`
hours = pd.date_range('1991-11-29', '1993-03-02', freq='60min', name='t')
q = pd.Series(random.gamma(2, size=len(hours)), hours, name='q')
q.to_csv('out.csv')
pd.Series(1, pd.date_range('1991-12-01', '1993-02-28', name='t'), name='q').to_csv('daily.csv')
pd.Series(1, pd.period_range('1991-12', '1993-02', freq='M', name='t'), name='q').to_csv('monthly.csv')
period = slice('1991-12', '1993-02')
expected = { name + how.title(): q.resample(rule).agg(how)[period]
             for name, rule in [('daily', 'D'), ('monthly', 'MS')] for how in ['mean', 'sum'] }
expected['ended'] = q.resample('D', closed='right').sum()[period]
expected['zoned'] = q.tz_localize('UTC').tz_convert('Etc/GMT+5').resample('D').mean()[period]
paris = q.tz_localize('UTC').tz_convert('Europe/Paris').resample('D').sum()[period]
paris.to_csv('paris.csv')
expected['paris'] = paris`)
  const columns = { time: "t", value: "q" }
  const simulate = async (gauge: string, options: object, source = {}) =>
    (await compare(file("out.csv"), { ...columns, ...source }, file(gauge), { ...columns, ...options })).simulated
  for (const match of ["dailyMean", "dailySum", "monthlyMean", "monthlySum"]) {
    expectClose(await simulate(match.replace(/Mean|Sum/, ".csv"), { match }), expected[match])
  }
  expectClose(await simulate("daily.csv", { match: "dailySum" }, { stamp: "end" }), expected.ended)
  expectClose(await simulate("daily.csv", { match: "dailyMean", zone: "-05:00" }, { zone: "UTC" }), expected.zoned)
  expectClose(await simulate("paris.csv", { match: "dailySum" }, { zone: "UTC" }), expected.paris)
})

it("interpolates as numpy does", async () => {
  const { expected, file } = withPandas(`
t = np.cumsum(random.exponential(1e-6, 2000))
v = random.normal(size=len(t))
asked = np.sort(np.append(random.uniform(t[0], t[-1], 500), t[[0, 700, -1]]))
np.savetxt('out.txt', random.permutation(np.c_[t, v]))
np.savetxt('scope.txt', np.c_[asked, asked])
expected = { 'v': np.interp(asked, t, v) }`)
  const columns = { time: 0, value: 1 }
  const found = await compare(file("out.txt"), columns, file("scope.txt"), { ...columns, match: "interpolate" })
  expectClose(found.simulated, expected.v)
})

it.each(["standard", "noleap", "360_day"])("has the monthly means of xarray in the %s calendar", async (calendar) => {
  const { expected, file } = withPandas(`
time = xr.cftime_range('1991-12-01 03:00', periods=2000, freq='6H', calendar='${calendar}')
q = xr.DataArray(random.gamma(2, size=(2, len(time))), { 'gauge': ['Upper', 'Lower'], 'time': time }, name='q')
q.to_netcdf('out.nc', encoding={ 'time': { 'units': 'days since 1900-01-01', 'dtype': 'float64' } })
months = pd.period_range('1992-01', '1992-12', freq='M', name='t')
pd.DataFrame({ 'lower': 1, 'upper': 2 }, months).to_csv('gauges.csv')
expected = { 'q': q.resample(time='MS').mean().sel(time='1992', gauge=['Lower', 'Upper']).values.ravel() }`)
  const gauges = { time: "t", value: ["lower", "upper"], match: "monthlyMean" } as const
  const found = await compare(file("out.nc"), { variable: "q", site: "gauge" }, file("gauges.csv"), gauges)
  expectClose(found.simulated, expected.q)
})
