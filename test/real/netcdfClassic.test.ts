import { describe, expect, it } from "@effect/vitest"
import { Effect } from "effect"
import { execFileSync } from "node:child_process"
import { readFileSync } from "node:fs"
import { NdArray } from "../../src/data/array/NdArray.ts"
import { classic } from "../../src/data/netcdf/classic/index.ts"
import { create, formats, load, schema, update } from "../data/netcdf/classic/support.ts"
import { folderWith, realLayers } from "../support/machine.ts"
import { requireProgram } from "./support.ts"

const onDisk = Effect.provide(realLayers[0][1])
const python = (script: string, ...args: Array<string>) =>
  execFileSync(process.env.PYTHON ?? "/usr/bin/python3", ["-c", `import netCDF4, sys\n${script}`, ...args], {
    encoding: "utf8"
  })

const descriptions = {
  mixed: `dimensions: time = unlimited; x = 3;
    variables: short s(time, x); s:_FillValue = -9s; s:range = 1s, 2s, 3s; char c(x); c:units = "°C"; double d;
      byte b(time); float f(time, x); int unwritten(x); :title = "mixed";
    data: s = 1, 2, 3, 4, 5, 6; c = "abc"; d = 0.1; b = -1, 1; f = 1.5, 2.5, 3.5, 4.5, 5.5, 6.5;`,
  lone:
    `dimensions: time = unlimited; x = 3; variables: byte k(x); short s(time, x); data: s = 1, 2, 3, 4, 5, 6, 7, 8, 9;`,
  noRecords: `dimensions: time = unlimited; variables: short s(time); int i(time); int k;`
}

describe.each(formats)("the %s format", (format) => {
  for (const [name, description] of Object.entries(descriptions)) {
    it.scoped(`is written byte for byte as by ncgen: ${name}`, () =>
      onDisk(Effect.gen(function*() {
        const folder = yield* folderWith({ "a.cdl": `netcdf a { ${description} }` })
        const kind = { classic: "nc3", "64bit-offset": "nc6", cdf5: "nc5" }[format]
        execFileSync(requireProgram("ncgen", "netcdf-bin"), ["-k", kind, "-o", "a.nc", "a.cdl"], { cwd: folder })
        const { root, values } = yield* load(`${folder}/a.nc`)
        expect(values.s.toNumbers()).toEqual(Array.from({ length: 3 * root.dimensions.time.size }, (_, at) => at + 1))
        const writes = Object.entries(values).filter(([key]) => key !== "unwritten" && key !== "k")
        yield* create(`${folder}/b.nc`, format, root, writes)
        expect(readFileSync(`${folder}/b.nc`, "hex")).toBe(readFileSync(`${folder}/a.nc`, "hex"))
      })))
  }

  it.scoped("takes records from netCDF4 and from us in turn", () =>
    onDisk(Effect.gen(function*() {
      const file = `${yield* folderWith()}/a.nc`
      const short = (value: number) => NdArray.from([value], { dtype: "int16" })
      yield* create(file, format, schema({ time: 0 }, { a: ["int16", ["time"]], b: ["float32", ["time"]] }), [[
        "a",
        short(1)
      ]])
      python("with netCDF4.Dataset(sys.argv[1], 'a') as f: f['b'][1] = 2; f.note = 'moves the values'", file)
      yield* update(file, [["a", short(4), [{ start: 3, count: 1, step: 1 }]]])
      expect(python("f = netCDF4.Dataset(sys.argv[1]); print(f['a'][:].tolist(), f['b'][:].tolist())", file))
        .toBe("[1, None, None, 4] [None, 2.0, None, None]\n")
    })))

  it.scoped("is read and updated past 4 GiB, in a sparse file", () =>
    onDisk(Effect.gen(function*() {
      const file = `${yield* folderWith()}/a.nc`
      const kind = { classic: "CLASSIC", "64bit-offset": "64BIT_OFFSET", cdf5: "64BIT_DATA" }[format]
      python(
        `with netCDF4.Dataset(sys.argv[1], 'w', format='NETCDF3_${kind}') as f:
          f.set_fill_off(); f.createDimension('x', 30000); f.createVariable('v', 'f8', ('x', 'x'))[-1, -1] = 7`,
        file
      )
      const at = (start: number) => [{ start: 29_999, count: 1, step: 1 }, { start, count: 1, step: 1 }]
      const { read } = yield* classic.open(file)
      expect((yield* read(["v"], at(29_999))).toList()).toEqual([[7]])
      yield* update(file, [["v", NdArray.from([[6]]), at(29_998)]])
      expect(python("print(netCDF4.Dataset(sys.argv[1])['v'][-1, -2:].tolist())", file)).toBe("[6.0, 7.0]\n")
    })))
})
