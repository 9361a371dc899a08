import { afterAll, beforeAll, expect, it } from "@effect/vitest"
import { openNetcdf } from "effect-partialwrap/netcdf"
import { layer } from "effect-partialwrap/node"
import * as View from "effect-partialwrap/view"
import * as Effect from "effect/Effect"
import { execFileSync } from "node:child_process"
import { mkdtempSync, rmSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"

const script = `
import itertools, json, sys
import cftime, netCDF4, numpy as np
random = np.random.default_rng(1)
values = np.ma.masked_where(random.random((4, 5, 6)) < 0.3, random.integers(-500, 500, (4, 5, 6)) / 4)
values[1, 2, :] = values[:, 3, 2] = values[2, :, 2] = np.ma.masked
for name, kind in (("classic", "NETCDF3_CLASSIC"), ("groups", "NETCDF4")):
    with netCDF4.Dataset(f"{sys.argv[1]}/{name}.nc", "w", format=kind) as file:
        for dimension, length in zip("tyx", values.shape): file.createDimension(dimension, length)
        packed = name == "groups"
        variable = file.createVariable("land/Qle" if packed else "Qle", "i2" if packed else "f4", tuple("tyx"), fill_value=-9999)
        variable.units = "W m-2"
        if packed: variable.scale_factor = 0.25
        variable[:] = values
slices = []
for choices in itertools.product([2, "all", "mean", "std", "min", "max", "ptp", "sum", "median", "var"], repeat=3):
    part = values[tuple(slice(2, 3) if choice == 2 else slice(None) for choice in choices)]
    for axis in (2, 1, 0):
        if choices[axis] not in (2, "all"): part = getattr(np.ma, choices[axis])(part, axis=axis, keepdims=True)
    part = np.ma.array(part).squeeze()
    slices.append([choices, np.shape(part), np.ma.ravel(part).tolist()])
numbers = [[x, "%.3g" % x] for x in random.normal(size=300) * 10.0 ** random.integers(-12, 12, 300)]
dates = [[x, calendar, cftime.num2date(x, "hours since 1500-01-01", calendar).strftime("%Y-%m-%d %H:%M:%S")]
    for calendar in ("standard", "proleptic_gregorian", "julian", "noleap", "all_leap", "360_day")
    for x in random.integers(0, 2**32, 50) / 512]
print(json.dumps(dict(values=values.tolist(), slices=slices, numbers=numbers, dates=dates)))
`

let folder: string
let oracle: {
  values: Array<Array<Array<number | null>>>
  slices: Array<[choices: Array<View.DimChoice>, shape: Array<number>, values: Array<number | null>]>
  numbers: Array<[number, string]>
  dates: Array<[number, string, string]>
}

beforeAll(() => {
  folder = mkdtempSync(join(tmpdir(), "view-"))
  oracle = JSON.parse(
    execFileSync(process.env.PYTHON ?? "/usr/bin/python3", ["-c", script, folder], { encoding: "utf8" })
  )
}, 60_000)
afterAll(() => rmSync(folder, { recursive: true }))

const near = (value: number) => expect.closeTo(value, 11 - Math.log10(1 + Math.abs(value)))

const expectAsNumpy = (actual: View.NdArray, [choices, shape, values]: typeof oracle.slices[number]) =>
  expect({ shape: actual.shape, values: actual.toNumbers() }, `${choices}`)
    .toEqual({ shape, values: values.map((value) => value === null ? NaN : near(value)) })

it("getSlice agrees with numpy on every combination of choices", () => {
  expect(oracle.slices).toHaveLength(1000)
  const filled = oracle.values.flat(2).map((value) => value ?? -9999)
  const unmarked = View.NdArray.from(filled, { dtype: "float32", shape: [4, 5, 6] })
  for (const slice of oracle.slices) {
    expectAsNumpy(View.getSlice(slice[0], oracle.values), slice)
    expectAsNumpy(View.getSlice(slice[0], unmarked, { miss: -9999 }), slice)
  }
})

it.scoped("readSlice agrees with numpy in a classic file and in a packed variable of a netCDF-4 group", () =>
  Effect.gen(function*() {
    const files = yield* Effect.forEach(["classic.nc", "groups.nc"], (name) => openNetcdf(join(folder, name)))
    const labels = View.listVariables(files)
    expect(labels).toEqual(["file0000/Qle (t=4,y=5,x=6)", "file0001/land/Qle (t=4,y=5,x=6)"])
    expect(View.zipDimNameLength(files[0].variables.Qle)).toEqual(["t=4", "y=5", "x=6"])
    expect(View.setAxisLabel(files[0].variables.Qle, "Qle")).toBe("Qle (W m-2)")
    for (const label of labels) {
      const variable = View.selvar(files, View.vardim2var(label).name)
      expect(View.setAxisLabel(variable)).toBe("Qle (W m-2)")
      for (const slice of oracle.slices) expectAsNumpy(yield* View.readSlice(slice[0], variable), slice)
    }
  }).pipe(Effect.provide(layer)))

it("the read-outs write numbers as Python does, and dates as cftime does", () => {
  const axis = { limits: [0, 1] } as const
  const text = (x: number, xTime?: View.TimeUnits) =>
    /\((.*?),/.exec(View.formatCoordScatter(x, 0, { left: axis, right: axis, xTime }))![1]
  expect(oracle.numbers.map(([x]) => [x, text(x)])).toEqual(oracle.numbers)
  expect(
    oracle.dates.map(([x, calendar]) => [x, calendar, text(x, View.parseTimeUnits("hours since 1500-01-01", calendar))])
  )
    .toEqual(oracle.dates)
})
