import { expect, it } from "@effect/vitest"
import { Effect } from "effect"
import * as cf from "effect-partialwrap/cf"
import * as ds from "effect-partialwrap/dataset"
import { layer } from "effect-partialwrap/memory"
import { timeUnitsOf } from "effect-partialwrap/view"

const UNITS = "days since 2000-01-01"

it.each(Object.entries({
  "360_day": ["360", "360d", "360_days", "360-day", "360 Day\0", "THIRTY_DAY_MONTHS", "uniform30day"],
  noleap: ["365", "365d", "365_DAYS", "NO_LEAP", "no leap"],
  all_leap: ["366", "366_days", "allleap"],
  proleptic_gregorian: ["proleptic gregorian", "gregorian_proleptic", "ISO8601"]
}))("reads the other spellings of %s", (main, spellings) => {
  for (const spelling of spellings) expect(cf.parseTimeUnits(UNITS, spelling)?.calendar).toBe(main)
})

it.each(["364", "365.25", "3600", "none", "leap"])("refuses the calendar %s", (name) => {
  expect(() => cf.parseTimeUnits(UNITS, name)).toThrow("is not known")
})

it.effect.each(["360", 360])("takes the calendar %j wherever one is read", (calendar) =>
  Effect.gen(function*() {
    const made = (calendar: string | number, data: Array<number>) =>
      ds.make({
        variables: {
          time: { dims: ["time"], data, attributes: { units: UNITS, calendar } },
          v: { dims: ["time"], data }
        }
      })
    const dataset = made(calendar, [59, 60])
    expect(cf.fromDataset(dataset)[0].slice({ time: "2000-02-30" }).coord("time")!.varray.toList()).toEqual([59])
    expect(timeUnitsOf(dataset.variables.time)?.calendar).toBe("360_day")
    expect((yield* ds.merge([dataset, made("360_day", [61])], "time")).variables.time.shape).toEqual([3])
    // Day 30 is the first of February.
    yield* ds.write("a.nc3", made(calendar, [30]))
    const { variables } = yield* ds.read("a.nc3", { jd: true })
    expect(variables.time.data!.toList()).toEqual([2_451_575.5])
  }).pipe(Effect.provide(layer({}))))
