// The input files of models/river.mjs, and synthetic gauge records to calibrate on.
import { FileSystem } from "@effect/platform/FileSystem"
import { exeWrapper } from "effect-partialwrap"
import { createNetcdf, netcdfReader, netcdfWriter } from "effect-partialwrap/netcdf"
import * as Effect from "effect/Effect"
import { join } from "node:path"
import { modelFile } from "../programs.ts"

export const command = [process.execPath, modelFile("river.mjs")]
export const truth = { capacity: 180, shape: 2.5, residence: 6 }

const days = Array.from({ length: 4 * 365 }, (_, day) => day)
const LEAP_DAY = "29.02.1992"
const areas = { 4711: 120, 4712: 260, 4713: 845 }

/** Uniform numbers from Lehmer's generator, the same on every run. */
const uniform = (state: number) => () => (state = state * 48_271 % 2_147_483_647) / 2_147_483_647

type Variables = Record<
  string,
  { dimensions: Array<string>; attributes: Record<string, string>; values: Array<number> }
>

const save = (file: string, sizes: Record<string, number>, variables: Variables) =>
  Effect.scoped(Effect.gen(function*() {
    const output = yield* createNetcdf(file, { format: "classic" })
    for (const [name, size] of Object.entries(sizes)) yield* output.defineDimension(name, size)
    for (const [name, { values, ...definition }] of Object.entries(variables)) {
      yield* output.defineVariable(name, { dtype: "float64", ...definition })
      yield* output.write(name, values)
    }
    yield* output.commit
  }))

/** Writes params.nc, and forcing.nc with random weather for 1990 to 1993. */
export const writeInputs = (folder: string) => {
  const random = uniform(20_260_101)
  const along = (dimensions: Array<string>, units: string, values: Array<number>, more = {}) => ({
    dimensions,
    attributes: { units, ...more },
    values
  })
  const rain = days.flatMap(() => Object.keys(areas).map(() => random() < 0.4 ? -7 * Math.log(random()) : 0))
  return Effect.zipRight(
    save(
      join(folder, "params.nc"),
      {},
      { capacity: along([], "mm", [100]), shape: along([], "1", [1]), residence: along([], "days", [10]) }
    ),
    save(
      join(folder, "forcing.nc"),
      { time: days.length, gauge: Object.keys(areas).length },
      {
        time: along(["time"], "hours since 1990-1-1", days.map((day) => 24 * day + 12), { calendar: "noleap" }),
        gauge: along(["gauge"], "1", Object.keys(areas).map(Number), { long_name: "gauge" }),
        area: along(["gauge"], "km2", Object.values(areas)),
        rain: along(["time", "gauge"], "mm/day", rain),
        evaporation: along(["time"], "mm/day", days.map((day) => 2 - 1.6 * Math.cos(2 * Math.PI * day / 365)))
      }
    )
  )
}

/** The dates of the model's days, which skip 29 February. */
const listDates = () =>
  Array.from({ length: days.length + 1 }, (_, day) => new Date(Date.UTC(1990, 0, 1 + day)))
    .map((date) => date.toISOString().slice(0, 10).split("-").reverse().join("."))
    .filter((date) => date !== LEAP_DAY)

/** Writes gauges.csv as an agency would: the discharge of `truth` at two gauges in L/s, off by up to 3 %. */
export const writeGauges = (folder: string) =>
  Effect.gen(function*() {
    const byPosition = exeWrapper({
      command,
      cwd: folder,
      parameterFile: "params.nc",
      parameterWriter: netcdfWriter(Object.keys(truth)),
      outputFile: "discharge.nc",
      outputReader: netcdfReader("discharge"),
      isolate: { link: ["forcing.nc"] }
    })
    const flows = yield* byPosition(truth)
    const random = uniform(19_920_101)
    const gauges = Object.keys(areas)
    const rows = ["4712", "4713"].flatMap((gauge) =>
      listDates().flatMap((date, day) => {
        const liters = flows[day * gauges.length + gauges.indexOf(gauge)] * (970 + 60 * random())
        // A real gauge has a leap day too.
        const dates = date === "28.02.1992" ? [date, LEAP_DAY] : [date]
        return dates.map((written) => `${gauge};${written};${liters.toFixed(1).replace(".", ",")}\n`)
      })
    )
    const fs = yield* FileSystem
    yield* fs.writeFileString(join(folder, "gauges.csv"), `Gauge;Date;Q (l/s)\n${rows.join("")}`)
  })
