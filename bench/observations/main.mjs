// Matching a run with 100,000 observations, against pandas and numpy, and with ten times as many, in CPU time.
import { Effect } from "effect"
import { makeObservations, residualModel } from "effect-partialwrap/calibration"
import { contestant, interleave, printMedians, python, ratio, target } from "../support.mjs"

const SIZE = 100_000
const REPEATS = 5
const HOUR = 3_600_000
const dating = { calendar: "proleptic_gregorian", precision: "time", stamp: "start" }

const pandas = contestant(python, [
  "-uc",
  `
import sys, time, numpy, pandas
hours = pandas.date_range('1970-01-01', periods=${SIZE}, freq='60min')
quarters = pandas.date_range('1970-01-01', periods=4 * ${SIZE}, freq='15min')
observed = pandas.Series(numpy.ones(${SIZE}), hours)
simulate = lambda: pandas.Series(numpy.ones(len(quarters)), quarters.to_numpy().copy())
ways = {
    'exact': lambda: simulate().reindex(hours) - observed,
    'interpolate': lambda: numpy.interp(hours.asi8 + 1e11, quarters.asi8, simulate()) - observed,
    'dailyMean': lambda: simulate().resample('D').mean() - 1,
}
for line in sys.stdin:
    start = time.process_time()
    for _ in range(${REPEATS}): ways[line.strip()]()
    print(1000 * (time.process_time() - start) / ${REPEATS})
`
])

/** A series as seriesReader gives it. */
const series = (length, step, first = 0) => ({
  times: Array.from({ length }, (_, at) => first + at * step),
  values: Array.from({ length }, (_, at) => 2 + Math.sin(at)),
  dating
})

/** Hourly observations against an output for every quarter of an hour. */
const prepare = (match, size) => {
  const output = series(4 * size, HOUR / 4)
  const gauge = makeObservations(series(size - size % 24, HOUR, match === "interpolate" ? 1e5 : 0), { match })
  const model = residualModel(() => Effect.succeed(output), gauge)
  return () => {
    const start = process.cpuUsage()
    for (let run = 0; run < REPEATS; run++) Effect.runSync(model([]))
    const { system, user } = process.cpuUsage(start)
    return (system + user) / 1000 / REPEATS
  }
}

for (const match of ["exact", "interpolate", "dailyMean"]) {
  const samples = await interleave(
    { pandas: () => pandas.ask(match), ours: prepare(match, SIZE), tenfold: prepare(match, 10 * SIZE) },
    { rounds: Number(process.env.ROUNDS ?? 5), warmUp: 1 }
  )
  printMedians({ [`${match}: a run`]: samples.ours }, "ms")
  target(`${match}: time / pandas`, ratio(samples.ours, samples.pandas), { atMost: 3 })
  target(`${match}: time for ten times as many / time`, ratio(samples.tenfold, samples.ours), { atMost: 15 })
}
pandas.end()
