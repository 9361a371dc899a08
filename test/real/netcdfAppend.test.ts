import { expect } from "@effect/vitest"
import { Effect } from "effect"
import { appendNetcdf, netcdfWriter, readVariable } from "effect-partialwrap/netcdf"
import * as NodePlatform from "effect-partialwrap/node"
import { execFileSync } from "node:child_process"
import { readdirSync, statSync, truncateSync, writeFileSync } from "node:fs"
import { basename, dirname, join } from "node:path"
import { watchWrites } from "../data/netcdf/watchWrites.ts"
import { describeOn } from "../support/describeOn.ts"
import { folderWith, startScript, until } from "../support/machine.ts"
import { continueSeries, recordsFor } from "./netcdfSeries.ts"
import { projectRoot, requireProgram } from "./support.ts"

const ncdump = requireProgram("ncdump", "netcdf-bin")
const script = new URL("netcdfAppend.script.ts", import.meta.url)

type Step = [action: "make" | "append" | "check" | "count chunks", file: string, argument: string | number]

/** The length of the series after each step. It throws if netCDF4 finds a wrong value. */
const python = (...steps: Array<Step>): Array<number> =>
  JSON.parse(execFileSync("/usr/bin/python3", [join(projectRoot, "test/real/netcdfAppend.py")], {
    input: JSON.stringify(steps),
    encoding: "utf8",
    stdio: "pipe"
  }))

const makeSeries = (kind: string, count: number) =>
  Effect.map(folderWith(), (folder) => {
    const file = join(folder, `${kind}.nc`)
    return { file, length: python(["make", file, kind], ["append", file, count])[1] }
  })

const classicKinds = ["NETCDF3_CLASSIC", "NETCDF3_64BIT_OFFSET", "NETCDF3_64BIT_DATA"]
const hdf5Kinds = ["NETCDF4", "NETCDF4 unfilled over time", "NETCDF4 deflated over time", "NETCDF4_CLASSIC deflated"]
const foreignKinds = ["h5py earliest", "h5py latest", "h5py with free lists"]
const someKinds = ["NETCDF3_CLASSIC", "NETCDF4", "NETCDF4 deflated over time"]

describeOn(NodePlatform.layer, "appendNetcdf", (test) => {
  test.each([...classicKinds, ...hdf5Kinds, ...foreignKinds])(
    "takes turns with Python on %s",
    (kind) =>
      Effect.gen(function*() {
        const { file, length: start } = yield* makeSeries(kind, 1)
        let length = start
        // The longest turns give the indexes a third level.
        for (const [counts, theirs] of [[[1, 1, 2, 30, 1], 3], [[1, 1500], 700], [[1, 7, 1, 200], 1]] as const) {
          for (const count of counts) expect(yield* continueSeries(file, count)).toBe(length += count)
          const steps = python(["count chunks", file, 0], ["append", file, theirs], ["count chunks", file, 0])
          expect(steps).toEqual([length, length += theirs, length])
        }
        yield* netcdfWriter([{ name: "time", select: [2] }])(file, [-5])
        expect(execFileSync(ncdump, ["-v", "time", file], { encoding: "utf8" })).toContain("time = 0, 1, -5, 3,")
      })
  )

  test.each([...someKinds, "h5py latest"])(
    "leaves %s fit for Python after each of its writes",
    (kind) =>
      Effect.gen(function*() {
        // The index of `across` has full leaves in its middle after some of these appends.
        const { file } = yield* makeSeries(kind, 61)
        for (const count of [1, 1, 1, 2, 70]) {
          const [length] = python(["check", file, 0])
          const { states } = yield* watchWrites(file, continueSeries(file, count))
          const sampled = states.filter((_, at) => at >= states.length - 40 || at % 8 === 0)
          const files = sampled.map(({ bytes }, at) => {
            writeFileSync(`${file}.${at}`, bytes)
            return `${file}.${at}`
          })
          const lengths = python(...files.map((one): Step => ["check", one, 0]))
          expect(new Set(lengths)).toEqual(new Set([length, length + count]))
          expect(python(...files.map((one): Step => ["append", one, 140]))).toEqual(lengths.map((one) => one + 140))
        }
      })
  )

  test("completes a record that a kill left in only some variables", () =>
    Effect.gen(function*() {
      const { file } = yield* makeSeries("NETCDF4 with headers far apart", 2)
      const noteFile = join(dirname(file), `.${basename(file)}.partialwrap-append`)
      const { states } = yield* watchWrites(file, continueSeries(file, 1), noteFile)
      const { bytes, note } = states[states.findLastIndex(({ note }) => note !== undefined) - 1]
      writeFileSync(file, bytes)
      writeFileSync(noteFile, note!)
      expect(() => python(["check", file, 0])).toThrow("AssertionError: v in")
      yield* appendNetcdf(file, {})
      expect(python(["check", file, 0])).toEqual([3])
    }))

  test.each(someKinds)("loses no record of %s to SIGKILL", (kind) =>
    Effect.gen(function*() {
      const { file } = yield* makeSeries(kind, 2)
      for (let round = 0; round < Number(process.env.KILLS ?? 8); round++) {
        const { child, ended, output } = yield* startScript(script, file)
        yield* until(() => output.stdout.includes("\n"))
        yield* Effect.sleep(round * 7 % 40)
        child.kill("SIGKILL")
        yield* ended
        const reported = Number(output.stdout.trim().split("\n").at(-1))
        expect([reported, reported + 1]).toContain(python(["check", file, 0])[0])
      }
      yield* continueSeries(file, 1)
      expect(readdirSync(dirname(file))).toEqual([basename(file)])
    }))

  test.each(["NETCDF3_CLASSIC", "NETCDF4_CLASSIC deflated over time"])(
    "loses no record of %s to other processes",
    (kind) =>
      Effect.gen(function*() {
        const { file } = yield* makeSeries(kind, 1)
        const writers = yield* Effect.forEach([1, 101, 201], (first) => startScript(script, file, `${first}`, "100"))
        for (const { ended } of writers) expect(yield* ended).toMatchObject({ code: 0, stderr: "" })
        const times = (yield* readVariable(file, "time")).toNumbers()
        expect(times.toSorted((a, b) => a - b)).toEqual(recordsFor(["time"], 0, 301).time)
        expect((yield* readVariable(file, "v")).toList()).toEqual(
          times.flatMap((time) => recordsFor(["v"], time, 1).v as never)
        )
      })
  )

  test.each(someKinds)("lets %s be read meanwhile", (kind) =>
    Effect.gen(function*() {
      const { file } = yield* makeSeries(kind, 2)
      const { output } = yield* startScript(script, file)
      yield* until(() => output.stdout.includes("\n"))
      const lengths = new Set<number>()
      while (lengths.size < 40) {
        const values = yield* readVariable(file, "v")
        expect(values.toList()).toEqual(recordsFor(["v"], 0, values.shape[0]).v)
        lengths.add(values.shape[0])
      }
    }))

  test("goes on past 4 GiB", () =>
    Effect.gen(function*() {
      const { file } = yield* makeSeries("NETCDF4 deflated over time", 3)
      // A hole stands in for the values.
      truncateSync(file, 2 ** 32 - 100)
      for (const count of [1, 100, 1]) yield* continueSeries(file, count)
      expect(statSync(file).size).toBeGreaterThan(2 ** 32)
      expect(python(["append", file, 5])).toEqual([110])
      expect(yield* appendNetcdf(file, {})).toBe(110)
    }))
})
