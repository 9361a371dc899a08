import { expect, it } from "@effect/vitest"
import { Effect } from "effect"
import * as Wrap from "effect-partialwrap"
import { layer, Memory } from "effect-partialwrap/memory"
import { namelistWriter, pestTemplateWriter, templateWriter } from "effect-partialwrap/model-files"
import { netcdfWriter } from "effect-partialwrap/netcdf"

const files = { "in": "&g k = 0.5 / #JA0000# {{k}}\n", "in.tpl": "ptf ~\n~k   ~\n", "out": "1\n", "out.1234": "2\n" }

it.effect.each([
  (pid) => Wrap.subParamsJa("in", [1], pid),
  (pid) => Wrap.subParamsNames("in", [1], ["k"], pid),
  (pid) => Wrap.subParamsNamesCase("in", [1], ["k"], pid),
  (pid) => Wrap.standardParameterWriter("in", [1], pid),
  (pid) => Wrap.standardParameterWriterBoundsMask("in", [1], [0], [2], [1], pid),
  (pid) => namelistWriter(["k"])("in", [1], pid),
  (pid) => templateWriter(["k"])("in", [1], pid),
  (pid) => pestTemplateWriter("in.tpl", ["k"])("in", [1], pid),
  (pid) => netcdfWriter(["k"])("in", [1], pid)
])("a writer refuses Python's positional pid, and changes no file (%#)", (write) =>
  Effect.gen(function*() {
    for (const pid of [1234, "1234"]) {
      expect(yield* Effect.flip(write(pid))).toMatchObject({
        _tag: "InvalidInput",
        message: expect.stringContaining("{ pid: 1234 }")
      })
    }
    expect(yield* Memory.files).toEqual(files)
  }).pipe(Effect.provide(layer({ files }))))

it.effect("a reader does not take another run's file for that of the pid, but passes over an index", () =>
  Effect.gen(function*() {
    expect((yield* Effect.flip(Wrap.standardOutputReader("out", 1234))).message).toContain("{ pid: 1234 }")
    expect(yield* Effect.forEach(["out", "out.1234"], Wrap.standardOutputReader)).toEqual([1, 2])
  }).pipe(Effect.provide(layer({ files }))))
