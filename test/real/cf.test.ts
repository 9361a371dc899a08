import { describe, expect, it } from "@effect/vitest"
import { Effect } from "effect"
import * as cf from "effect-partialwrap/cf"
import * as NodePlatform from "effect-partialwrap/node"
import { execFileSync } from "node:child_process"
import { existsSync, readdirSync } from "node:fs"
import { join } from "node:path"
import { folderWith } from "../support/machine.ts"
import { requireProgram } from "./support.ts"

const DATA = "/usr/share/ncarg/data"
if (!existsSync(DATA)) throw new Error(`Missing ${DATA}. On Debian: apt-get install libncarg-data`)

const files = ["cdf", "nug"].flatMap((folder) =>
  readdirSync(join(DATA, folder)).filter((name) => /\.(nc|cdf)$/.test(name)).map((name) => join(DATA, folder, name))
)

/** Each has a file, a variable, our conditions, and the same in xarray for the array `v`. */
const selections: Array<[string, string, cf.Conditions, string]> = [
  [
    "nug/tas_rectilinear_grid_2D.nc",
    "tas",
    { time: cf.inside("2005-03", "2005-05"), lat: cf.inside(35, 50), lon: cf.inside(-10, 10) },
    "v.assign_coords(lon=(v.lon + 180) % 360 - 180).sortby('lon').sel(time=slice('2005-03', '2005-05'), lat=slice(35, 50), lon=slice(-10, 10))"
  ],
  ["nug/tas_mod1_hist_rectilin_grid_2D.nc", "tas", { time: "1992" }, "v.sel(time='1992')"],
  ["nug/tas_mod3_rcp85_rectilin_grid_2D.nc", "tas", { time: cf.gt("2089") }, "v.sel(time=slice('2090', None))"],
  [
    "cdf/vinth2p.nc",
    "T",
    { time: "0049-12-17", lev: cf.gt(900), lat: cf.nearest(48.6), lon: [0, 45] },
    "v.sel(time='0049-12-17', lev=slice(900, None), lon=[0, 45]).sel(lat=48.6, method='nearest')"
  ],
  [
    "nug/rectilinear_grid_3D.nc",
    "t",
    { lev: 85_000, lat: cf.inside(-5, 5), lon: cf.ge(170) },
    "v.sel(lev=85000, lon=slice(170, None)).where(abs(v.lat) <= 5, drop=True)"
  ],
  [
    "cdf/uv300.nc",
    "U",
    { lat: cf.lt(-80), lon: cf.inside(170, -170) },
    "v.assign_coords(lon=v.lon % 360).sortby('lon').sel(lat=slice(None, -80), lon=slice(170, 190))"
  ],
  [
    "nug/tas_rotated_grid_EUR11.nc",
    "tas",
    { grid_lat: cf.inside(0, 0.5), rlon: cf.inside(-1, 1) },
    "v.sel(rlat=slice(0, 0.5), rlon=slice(-1, 1))"
  ],
  ["cdf/Pstorm.cdf", "p", { timestep: [0, 12], lat: cf.le(22.5) }, "v.sel(timestep=[0, 12], lat=slice(None, 22.5))"]
]

const XARRAY = `
import json, sys, warnings, xarray
warnings.simplefilter("ignore")
def listed(values): return [None if x != x else x for x in values.astype(float).ravel().tolist()]
def described(v): return {"values": listed(v.values), "axes": {name: listed(c.values) for name, c in v.coords.items() if c.dtype.kind in "fi"}}
opened = lambda file, name: xarray.open_dataset(file, use_cftime=True)[name]
print(json.dumps([[described(eval(code, {"v": opened(file, name)})), described(opened(ours, name))] for file, name, code, ours in json.load(sys.stdin)]))
`

type Described = { values: Array<number | null>; axes: Record<string, Array<number>> }

describe("the files of libncarg-data", () => {
  it.scopedLive("give the selections that xarray gives, which xarray reads back", () =>
    Effect.gen(function*() {
      const folder = yield* folderWith()
      const fields = yield* Effect.forEach(
        selections,
        ([file, name, conditions], at) =>
          cf.read1(join(DATA, file), name).pipe(
            Effect.flatMap(cf.slice(conditions)),
            Effect.tap(cf.write(join(folder, `${at}.nc`)))
          )
      )
      const input = JSON.stringify(
        selections.map(([file, name, , code], at) => [join(DATA, file), name, code, join(folder, `${at}.nc`)])
      )
      const answers: Array<[Described, Described]> = JSON.parse(
        execFileSync(requireProgram("/usr/bin/python3", "python3-xarray"), ["-c", XARRAY], { input, encoding: "utf8" })
      )
      for (const [at, [expected, written]] of answers.entries()) {
        const values = (yield* fields[at].array).toNumbers().map((value) => Number.isNaN(value) ? null : value)
        expect(values, selections[at][0]).toEqual(expected.values)
        expect(written, selections[at][0]).toEqual(expected)
      }
    }).pipe(Effect.provide(NodePlatform.layer)))

  it.scopedLive("keep the cells that ncks keeps across the seam", () =>
    Effect.gen(function*() {
      const [file, cut] = [join(DATA, "nug/tas_rectilinear_grid_2D.nc"), join(yield* folderWith(), "cut.nc")]
      execFileSync(requireProgram("ncks", "nco"), ["-d", "lon,340.,20.", "-d", "lat,-5.,5.", file, cut])
      const ours = (yield* cf.read1(file)).slice({ lon: cf.inside(340, 20), lat: cf.inside(-5, 5) })
      const theirs = yield* cf.read1(cut)
      expect(yield* ours.array).toEqual(yield* theirs.array)
      const [mine, other] = [ours, theirs].map((field) =>
        field.coord("lon")!.bounds!.varray.toNumbers().map((lon) => (lon + 360) % 360)
      )
      expect(mine).toEqual(other)
    }).pipe(Effect.provide(NodePlatform.layer)))

  it.scopedLive("all read as fields, and a corner of them writes back", () =>
    Effect.gen(function*() {
      const folder = yield* folderWith()
      expect(files.length).toBeGreaterThan(80)
      for (const file of files) {
        const fields = yield* cf.read(file)
        expect(fields.length, file).toBeGreaterThan(0)
        for (const field of fields) expect(`${field.summary()}${field.dump()}`).toContain("Space.shape")
        const corners = [...new Set([fields[0], fields.at(-1)!])].map((field) =>
          field.subset(field.dims.map(() => ({ stop: 2 })))
        )
        const copy = join(folder, corners.some(({ ncvar }) => ncvar?.includes("/")) ? "copy.nc" : "copy.nc3")
        yield* cf.write(copy, corners)
        const back = yield* cf.read(copy)
        expect.soft(back.length, file).toBe(corners.length)
        for (const [at, field] of back.entries()) expect.soft(yield* field.differences(corners[at]), file).toEqual([])
      }
    }).pipe(Effect.provide(NodePlatform.layer)))
})
