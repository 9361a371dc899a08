import { describe, expect, it } from "@effect/vitest"
import { Effect, Either } from "effect"
import { exeWrapper } from "effect-partialwrap"
import { layer, Memory } from "effect-partialwrap/memory"
import { copyFile, netcdfReader, netcdfWriter, readVariable, writeBatchNetcdf } from "effect-partialwrap/netcdf"
import { folder, headerOf, inMemory, listIn, make, makeSample, messageOf } from "./samples.ts"

describe.each(["classic", "netcdf4"] as const)("%s", (format) => {
  it.effect("sets, scales and shifts in a copy", () =>
    inMemory(Effect.gen(function*() {
      yield* makeSample("p.nc", format)
      const write = netcdfWriter([
        "k",
        { name: "tas", select: { time: 1, land: [2, 0] }, each: true },
        { name: "lai", mode: "scale" },
        { name: "lai", mode: "add", select: [0] }
      ])
      for (const factor of [5, 10]) yield* write("p.nc", [3, 110, 120, factor, 0.5], { pid: 7 })
      expect(yield* netcdfReader("lai")("p.nc", { pid: 7 })).toEqual([10.5, 20, NaN, 40])
      expect(yield* netcdfReader("tas", { select: [1] })("p.nc.7")).toEqual([120, 105.5, 110, 107])
      expect([yield* listIn("p.nc.7", "k"), yield* listIn("p.nc", "k")]).toEqual([3, 0.25])
    })))

  it.effect("changes a large variable part by part", () =>
    inMemory(Effect.gen(function*() {
      const [rows, columns] = [5, 500_000]
      yield* make("p.nc", format, function*(output) {
        yield* output.defineDimension("y", rows)
        yield* output.defineDimension("x", columns)
        yield* output.defineVariable("v", { dtype: "int8", dimensions: ["y", "x"] })
        yield* output.write("v", [[1], [2], [3], [4], [5]], { select: { y: { step: -1 } } })
      })
      const steps = Float64Array.from({ length: 2 * columns }, (_, at) => at % 7)
      const write = netcdfWriter([
        { name: "v", mode: "scale" },
        { name: "v", mode: "add", select: [[3, 0], { step: -1 }], each: true }
      ])
      yield* write("p.nc", Float64Array.from({ length: 1 + steps.length }, (_, at) => steps[at - 1] ?? 10), { pid: 1 })
      const added = (y: number, x: number) => y % 3 === 0 ? steps[(y === 3 ? columns : 2 * columns) - 1 - x] : 0
      const isWrong = (value: number, at: number) => {
        const y = Math.floor(at / columns)
        return value !== 10 * (rows - y) + added(y, at % columns)
      }
      expect(((yield* readVariable("p.nc.1", "v")).data as Int8Array).findIndex(isWrong)).toBe(-1)
      const twice = netcdfWriter([{ name: "v", mode: "add", select: [[0, 1, 0]] }])
      expect(yield* messageOf(twice("p.nc", [1], { pid: 1 }))).toContain("An index of y is given twice")
    })))

  it.effect("names no temporary file, whatever fails", () =>
    inMemory(Effect.gen(function*() {
      yield* makeSample("p.nc", format)
      for (const operation of ["open", "create", "read", "write", "rename"] as const) {
        for (const work of [netcdfWriter(["k"], { templateFile: "p.nc" })("out.nc", [1]), copyFile("p.nc", "out.nc")]) {
          const fault = Memory.injectFault({ operation, path: /partialwrap-new/ })
          const outcome = yield* Effect.either(Effect.scoped(Effect.zipRight(fault, work)))
          if (Either.isRight(outcome)) expect(operation).toBe("read")
          else expect(outcome.left.message).toMatch(/^Could not \w+ out.nc: (?!.*partialwrap)/)
        }
      }
    })))

  it.effect("saves a batch", () =>
    inMemory(Effect.gen(function*() {
      const first = { q: [1, 2], ok: true, "m/s": 3, at: new Date(5000), n: 7n }
      yield* writeBatchNetcdf("b.nc", [[1], [2]], [Either.right(first), Either.left(new Error("blew up"))], {
        names: ["a"],
        format
      })
      const read = (name: string) => listIn("b.nc", name, { strings: true })
      expect(yield* Effect.forEach(["a", "q", "ok", "m_s", "at", "error"], read))
        .toEqual([[1, 2], [[1, 2], [null, null]], [1, null], [3, null], [5000, null], ["", "blew up"]])
      expect(yield* read("n")).toEqual([format === "classic" ? 7 : 7n, null])
      expect((yield* headerOf("b.nc")).variables.m_s.attributes.long_name).toBe("m/s")
      yield* writeBatchNetcdf("b.nc", [], [], { format })
      expect(yield* read("run")).toEqual([])
    })))
})

it.effect("changes nothing when a parameter cannot be written", () =>
  inMemory(Effect.gen(function*() {
    yield* makeSample("p.nc")
    const refused = [
      [netcdfWriter(["k", "tas"])("p.nc", [1, 1e6]), /tas in p.nc.*does not fit int16/],
      [netcdfWriter(["k"])("p.nc", [1, 2]), /must have length 1/],
      [netcdfWriter(["k"])("p.nc", [NaN]), /finite/],
      [netcdfWriter([{ name: "tas", select: [2] }])("p.nc", [1]), /no index of dimension time/],
      [netcdfWriter([{ name: "k", mode: "scale" }])("p.nc", [2]), /template/]
    ] as const
    for (const [write, message] of refused) expect(yield* messageOf(write)).toMatch(message)
    expect([yield* listIn("p.nc", "k"), yield* folder]).toEqual([0.25, ["p.nc"]])
  })))

it.effect("drives a program", () =>
  Effect.gen(function*() {
    yield* makeSample("default.nc")
    const model = exeWrapper({
      command: ["./model"],
      parameterFile: "p.nc",
      parameterWriter: netcdfWriter([{ name: "k", mode: "scale" }], { templateFile: "default.nc" }),
      outputFile: "out.nc",
      outputReader: netcdfReader("k")
    })
    expect([yield* model([4]), yield* model([8])]).toEqual([[1], [2]])
  }).pipe(Effect.provide(layer({ programs: { model: ({ readBytes, write }) => write("out.nc", readBytes("p.nc")) } }))))
