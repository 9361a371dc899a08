import { describe, expect, it } from "@effect/vitest"
import { Effect } from "effect"
import * as cf from "effect-partialwrap/cf"
import * as ds from "effect-partialwrap/dataset"
import { netcdfReader, netcdfWriter } from "effect-partialwrap/netcdf"
import * as NodePlatform from "effect-partialwrap/node"
import { execFileSync } from "node:child_process"
import { readFileSync } from "node:fs"
import { join } from "node:path"
import { folderWith } from "../support/machine.ts"
import { referenceCases } from "./cfReferenceCases.ts"
import { projectRoot, requireProgram, sharedFile } from "./support.ts"

const onNode = Effect.provide(NodePlatform.layer)
const caseOf = (name: string) => readFileSync(sharedFile(`cases/netcdf/${name}.cdl`), "utf8")

const generate = (cdl: string, kind: string) =>
  Effect.map(folderWith({ "in.cdl": cdl }), (folder) => {
    execFileSync(requireProgram("ncgen", "netcdf-bin"), ["-k", kind, "-o", "in.nc", "in.cdl"], { cwd: folder })
    return join(folder, "in.nc")
  })

const dump = (file: string) => execFileSync(requireProgram("ncdump", "netcdf-bin"), [file], { encoding: "utf8" })

const findFaults = (jobs: Array<object>): Array<string> =>
  JSON.parse(execFileSync(
    requireProgram("/usr/bin/python3", "python3-netcdf4"),
    [join(projectRoot, "test/real/cfRoundTrip.py")],
    { input: JSON.stringify(jobs), encoding: "utf8" }
  )).flat()

/** All but the first, all backwards, only the last, and the first between the last two. */
const partsOf = (length: number) => {
  const all = [...Array(length).keys()]
  return [all.slice(1), all.toReversed(), [length - 1], [length - 1, 0, length - 2]].filter(
    (positions) => positions.length > 0 && new Set(positions).size === positions.length && !positions.includes(-1)
  )
}

const cases = [
  ...["gathered", "hybrid"].map((name) => ({ name, cdl: caseOf(name) })),
  ...Object.entries(referenceCases).map(([name, body]) => ({ name, cdl: `netcdf x { ${body} }` }))
]

describe.each([["classic", "nc3"], ["nc4", "nc"]])("in %s", (kind, extension) => {
  it.scopedLive.each(cases)("$name keeps its names and links, whole and in parts", ({ cdl }) =>
    Effect.gen(function*() {
      const source = yield* generate(cdl, kind)
      const fields = yield* cf.read(source)
      const jobs: Array<object> = []
      const write = (fields: cf.Space | Array<cf.Space>, job: object) => {
        const written = `${source}.${jobs.length}.${extension}`
        jobs.push({ source, written, ...job })
        return cf.write(written, fields)
      }
      yield* write(fields, {})
      for (const field of fields) {
        yield* write(field, { field: field.ncvar })
        for (const [axis, dim] of field.dims.entries()) {
          for (const positions of partsOf(field.shape[axis])) {
            yield* write(field.subset({ [dim]: positions }), { field: field.ncvar, dim, positions })
          }
        }
      }
      expect(findFaults(jobs)).toEqual([])
    }).pipe(onNode))

  it.scopedLive("a double missing_value masks floats, and scaling leaves it", () =>
    Effect.gen(function*() {
      const file = yield* generate(caseOf("missing_value_double"), kind)
      for (const name of ["q", "k"]) {
        expect(yield* netcdfReader(name)(file)).toEqual([1, NaN, 3])
        expect(yield* cf.fieldReader(name)(file)).toEqual([1, NaN, 3])
        expect((yield* ds.read(file)).variables[name].data!.toList()).toEqual([1, null, 3])
      }
      yield* netcdfWriter([{ name: "k", mode: "scale" }])(file, [2], { pid: 1 })
      expect(dump(`${file}.1`)).toContain("k = 2, -999.9, 6 ;")
    }).pipe(onNode))

  it.scopedLive.each([
    { name: "k", x: 11, message: /^k in .*value 11 .*valid_range \(0, 10\)/ },
    { name: "z", x: 0, message: /^z in .*value 0 .*_FillValue/ }
  ])("$name = $x is refused", ({ message, name, x }) =>
    Effect.gen(function*() {
      const file = yield* generate(caseOf("parameters"), kind)
      const before = readFileSync(file)
      const error = yield* Effect.flip(netcdfWriter([name])(file, [x]))
      expect([error._tag, error.message]).toEqual(["InvalidInput", expect.stringMatching(message)])
      expect(readFileSync(file)).toEqual(before)
    }).pipe(onNode))
})

it.scopedLive("files of libncarg-data keep their names and links", () =>
  Effect.gen(function*() {
    const folder = yield* folderWith()
    const names = ["cdf/vinth2p.nc", "cdf/uv300.nc", "nug/tas_rotated_grid_EUR11.nc", "nug/tos_ocean_bipolar_grid.nc"]
    const jobs = names.map((name, at) => ({ source: `/usr/share/ncarg/data/${name}`, written: `${folder}/${at}.nc` }))
    for (const { source, written } of jobs) yield* cf.write(written, yield* cf.read(source))
    expect(findFaults(jobs)).toEqual([])
  }).pipe(onNode))
