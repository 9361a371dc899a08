import { Effect } from "effect"
import { appendNetcdf, openNetcdf } from "effect-partialwrap/netcdf"

const SITES = 6
const range = (start: number, count: number) => Array.from({ length: count }, (_, at) => start + at)
const valueAt = (time: number, site: number) => (time * SITES + site) * 7919 % 100_003

/** The records from `start` on that netcdfAppend.py expects, for those of its variables that are named. */
export const recordsFor = (names: ReadonlyArray<string>, start: number, count: number) => {
  const [time, sites] = [range(start, count), range(0, SITES)]
  const all = {
    time,
    v: time.map((at) => sites.map((site) => valueAt(at, site))),
    across: sites.map((site) => time.map((at) => valueAt(at, site))),
    note: time.map((at) => `é${at}`)
  }
  return Object.fromEntries(Object.entries(all).filter(([name]) => names.includes(name)))
}

/** Continues the series in a file. */
export const continueSeries = (file: string, count: number) =>
  Effect.flatMap(
    Effect.scoped(openNetcdf(file)),
    ({ dimensions, variables }) => appendNetcdf(file, recordsFor(Object.keys(variables), dimensions.time.size, count))
  )
