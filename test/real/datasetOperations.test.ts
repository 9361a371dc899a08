import { expect } from "@effect/vitest"
import { Effect } from "effect"
import * as ds from "effect-partialwrap/dataset"
import * as NodePlatform from "effect-partialwrap/node"
import { execFileSync } from "node:child_process"
import { existsSync } from "node:fs"
import { describeOn } from "../support/describeOn.ts"

const FOLDER = "/usr/share/ncarg/data/cdf"

const read = (name: string, variables?: Array<string>) => ds.read(`${FOLDER}/${name}`, { variables })
const cycle = (length: number, period: number) => Array.from({ length }, (_, at) => at % period)
const reports = ["95031800_sao.cdf", "95031801_sao.cdf", "95031802_sao.cdf"]

/** Each case: the variable to compare, xarray's expression, and ours. */
const cases = {
  "an index, a list and a range": [
    "T",
    "read('vinth2p.nc').isel(time=-1, lev=[5, 0, 17], lon=slice(100, 3, -7))",
    Effect.flatMap(read("vinth2p.nc"), ds.select({ time: -1, lev: [5, 0, 17], lon: { start: 100, stop: 3, step: -7 } }))
  ],
  "a mask, with missing values": [
    "t",
    "read('Tstorm.cdf').isel(timestep=np.arange(64) % 8 == 1, lat=[0, 20])",
    Effect.flatMap(read("Tstorm.cdf"), ds.select({ timestep: cycle(64, 8).map((at) => at === 1), lat: [0, 20] }))
  ],
  "a merge of station reports": [
    "T",
    `xr.concat([read(name)[['T']] for name in ${JSON.stringify(reports)}], 'report')`,
    Effect.flatMap(Effect.forEach(reports, (name) => read(name, ["T"])), ds.merge("report"))
  ],
  "a merge along a new dimension": [
    "u",
    "xr.concat([read('Ustorm.cdf'), read('U500storm.cdf')], 'level', data_vars=['u'])",
    Effect.flatMap(Effect.all([read("Ustorm.cdf"), read("U500storm.cdf")]), ds.merge("level", { variables: ["u"] }))
  ],
  "monthly means": [
    "fice",
    "groups(read('fice.nc').fice, 'time', 12).mean('time')",
    Effect.flatMap(read("fice.nc"), ds.groupBy("time", cycle(120, 12), "mean"))
  ],
  ...Object.fromEntries((["mean", "median", "std", "max"] as const).map((method) => [`the ${method} around gaps`, [
    "t",
    `groups(read('Tstorm.cdf').t, 'lon', 5).${method}('lon').transpose('timestep', 'lat', 'label')`,
    Effect.flatMap(read("Tstorm.cdf"), ds.groupBy("lon", cycle(36, 5), method))
  ]]))
} as const

const script = `
import json, sys, warnings, numpy as np, xarray as xr
warnings.simplefilter('ignore')
def read(name): return xr.load_dataset('${FOLDER}/' + name, decode_times=False)
def groups(array, dim, period):
    return array.astype('f8').groupby(xr.DataArray(np.arange(array.sizes[dim]) % period, dims=dim, name='label'))
def answer(name, expression):
    result = eval(expression)
    values = (result[name] if isinstance(result, xr.Dataset) else result).values
    return dict(shape=values.shape, cells=[None if cell != cell else cell for cell in values.ravel().tolist()])
print(json.dumps([answer(*case) for case in json.load(sys.stdin)]))`

describeOn(NodePlatform.layer, "operations on the files of libncarg-data", (test) => {
  test("agree with xarray", () =>
    Effect.gen(function*() {
      if (!existsSync(FOLDER)) throw new Error(`Missing ${FOLDER}. On Debian: apt-get install libncarg-data`)
      const input = JSON.stringify(Object.values(cases).map(([name, expression]) => [name, expression]))
      const output = execFileSync("/usr/bin/python3", ["-c", script], { input, encoding: "utf8", maxBuffer: 2 ** 27 })
      const answers: Array<{ shape: Array<number>; cells: Array<number | null> }> = JSON.parse(output)
      for (const [at, [title, [name, , ours]]] of Object.entries(cases).entries()) {
        const { cells, shape } = answers[at]
        const data = (yield* ours).variables[name].data!
        expect(data.shape, title).toEqual(shape)
        expect(cells.some((cell) => cell !== null), title).toBe(true)
        const wrong = data.toNumbers().findIndex((value, cell) =>
          cells[cell] === null ? !Number.isNaN(value) : !(Math.abs(value - cells[cell]) <= 1e-10)
        )
        expect(wrong, `${title}: xarray has ${cells[wrong]}`).toBe(-1)
      }
    }))
})
