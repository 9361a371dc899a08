import { expect } from "@effect/vitest"
import { Effect } from "effect"
import { copyFile, NdArray, type NetcdfFormat } from "effect-partialwrap/netcdf"
import * as NodePlatform from "effect-partialwrap/node"
import { execFileSync } from "node:child_process"
import { existsSync, readdirSync } from "node:fs"
import { basename, join } from "node:path"
import { update } from "../../src/data/netcdf/hdf5/write/index.ts"
import { describeOn } from "../support/describeOn.ts"
import { folderWith } from "../support/machine.ts"
import { classicCdl, netcdf4Cdl } from "./netcdfWriteCases.ts"
import { projectRoot, requireProgram } from "./support.ts"

const NCARG = "/usr/share/ncarg/data"
const [ncdump, ncgen] = ["ncdump", "ncgen"].map((name) => requireProgram(name, "netcdf-bin"))

const run = (program: string, args: Array<string>, input = "") =>
  execFileSync(program, args, { input, encoding: "utf8", maxBuffer: 2 ** 28 })

const python = (args: Array<string>, input?: string) => run("/usr/bin/python3", args, input)

const dump = (file: string, ...options: Array<string>) =>
  run(ncdump, [...options, "-n", "file", file]).replace(/^\s*:_(NCProperties|SuperblockVersion) = .*\n/gm, "")

const generate = (file: string, kind: string, cdl: string) => {
  run(ncgen, ["-k", kind, "-o", file], `netcdf file {${cdl}\n}`)
  return file
}

/** What netCDF4 finds wrong when it compares each copy with its original and then appends to it. */
const faultsOf = (pairs: Array<[original: string, copy: string]>): unknown =>
  JSON.parse(python([join(projectRoot, "test/real/netcdfWrite.py")], JSON.stringify(pairs)))

const kinds: Record<NetcdfFormat, string> = {
  "classic": "classic",
  "64bit-offset": "64-bit offset",
  "cdf5": "cdf5",
  "netcdf4": "netCDF-4",
  "netcdf4-classic": "netCDF-4 classic model"
}

/** ncdump breaks text after its line ends in the classic model only. */
const unbroken = (cdl: string) => cdl.replaceAll(/\\n",\n\t+"/g, "\\n")

const range = (start: number, count = 1, step = 1) => ({ start, count, step })

describeOn(NodePlatform.layer, "netCDF files that we write", (test) => {
  for (const format of [undefined, "netcdf4"] as const) {
    test(`hold what those of libncarg-data hold, in ${format ?? "their own format"}`, () =>
      Effect.gen(function*() {
        if (!existsSync(NCARG)) throw new Error(`Missing ${NCARG}. On Debian: apt-get install libncarg-data`)
        const folder = yield* folderWith()
        const pairs = readdirSync(NCARG, { recursive: true, encoding: "utf8" })
          .filter((name) => /\.(nc|cdf)$/.test(name))
          .map((name, at): [string, string] => [join(NCARG, name), join(folder, `${at}-${basename(name)}`)])
        expect(pairs.length).toBeGreaterThan(80)
        for (const [original, copy] of pairs) {
          yield* copyFile(original, copy, { format })
          expect(run(ncdump, ["-k", copy]).trim()).toBe(format ? kinds[format] : run(ncdump, ["-k", original]).trim())
          expect.soft(unbroken(dump(copy, "-h")), original).toBe(unbroken(dump(original, "-h")))
        }
        expect(faultsOf(pairs)).toEqual([])
      }))
  }

  test("keep everything from any format to any other", () =>
    Effect.gen(function*() {
      const folder = yield* folderWith()
      const pairs: Array<[string, string]> = []
      for (const [from, kind] of Object.entries(kinds)) {
        const original = generate(join(folder, `${from}.nc`), kind, classicCdl)
        for (const format of Object.keys(kinds) as Array<NetcdfFormat>) {
          const copy = join(folder, `${from} to ${format}.nc`)
          yield* copyFile(original, copy, { format })
          expect(run(ncdump, ["-k", copy]).trim()).toBe(kinds[format])
          expect(unbroken(dump(copy)), copy).toBe(unbroken(dump(original)))
          pairs.push([original, copy])
        }
      }
      expect(faultsOf(pairs)).toEqual([])
    }))

  for (const [topic, cdl] of Object.entries(netcdf4Cdl)) {
    test(`keep the ${topic} of netCDF-4`, () =>
      Effect.gen(function*() {
        const folder = yield* folderWith()
        const [original, copy] = [generate(join(folder, "original.nc"), "nc4", cdl), join(folder, "copy.nc")]
        yield* copyFile(original, copy)
        expect(dump(copy, "-s")).toBe(dump(original, "-s"))
        expect(faultsOf([[original, copy]])).toEqual([])
      }))
  }

  test("are updated as netCDF4 updates them", () =>
    Effect.gen(function*() {
      const folder = yield* folderWith()
      const [ours, theirs] = [join(folder, "ours.nc"), join(folder, "theirs.nc")]
      const cdl = (big: bigint) => `types: compound pair { int a; float b; };
        dimensions: t = UNLIMITED; n = 3;
        variables:
          pair kept; string names(t); int n(t); double scalar; short unwritten(n);
          float packed(t, n); packed:_DeflateLevel = 6; packed:_Shuffle = "true"; packed:_Fletcher32 = "true";
            packed:_FillValue = -9.f;
        data: kept = {1, 2.5}; names = "old"; n = 1; packed = 1, 2, 3;
        group: inner { variables: int64 big(n); big:_Endianness = "big"; data: big = 1, 2, ${big}; }`
      generate(ours, "nc4", cdl(3n))
      // netCDF4 1.6 would swap the bytes of this change.
      generate(theirs, "nc4", cdl(2n ** 53n + 1n))
      yield* Effect.scoped(Effect.gen(function*() {
        const sink = yield* update(ours)
        yield* sink.write(["packed"], [range(2), range(0, 2, 2)], NdArray.from([[7, 8]], { dtype: "float32" }))
        yield* sink.write(["names"], [range(0, 2, 2)], NdArray.from(["neu ☃", "last"]))
        yield* sink.write(["n"], [range(1)], NdArray.from([5], { dtype: "int32" }))
        yield* sink.write(["scalar"], [], NdArray.from(0.1))
        yield* sink.write(["unwritten"], [range(1)], NdArray.from([4], { dtype: "int16" }))
        yield* sink.write(["inner", "big"], [range(2)], NdArray.from([2n ** 53n + 1n]))
        yield* sink.finish
      }))
      const changes = `import netCDF4, sys
with netCDF4.Dataset(sys.argv[1], "a") as f:
    f["packed"][2, ::2] = [7, 8]; f["names"][0] = "neu ☃"; f["names"][2] = "last"; f["n"][1] = 5
    f["scalar"][...] = 0.1; f["unwritten"][1] = 4`
      python(["-c", changes, theirs])
      expect(dump(ours, "-s")).toBe(dump(theirs, "-s"))
      expect(faultsOf([[theirs, ours]])).toEqual([])
    }))

  test("get fill values in the gaps of a variable that was made without filling", () =>
    Effect.gen(function*() {
      const file = generate(
        join(yield* folderWith(), "file.nc"),
        "nc4",
        `dimensions: t = UNLIMITED; n = 2; variables: int v(t, n); v:_NoFill = "true"; data: v = 1, 2;`
      )
      yield* Effect.scoped(Effect.gen(function*() {
        const sink = yield* update(file)
        yield* sink.write(["v"], [range(2), range(0)], NdArray.from([[5]], { dtype: "int32" }))
        yield* sink.finish
      }))
      expect(dump(file).replaceAll(/\s/g, "")).toContain("v=1,2,_,_,5,_;")
    }))
})
