import { describe, expect, it } from "@effect/vitest"
import { Effect } from "effect"
import { exeWrapper, type RunOptions, StartFailed } from "effect-partialwrap"
import { layer as memory, Memory } from "effect-partialwrap/memory"
import { toSyncFunction } from "effect-partialwrap/node"
import { closeSync, openSync, realpathSync, symlinkSync } from "node:fs"
import { join, relative } from "node:path"
import { describeOn } from "../support/describeOn.ts"
import { folderWith, realLayers, textOf } from "../support/machine.ts"
import { standard, sum } from "./standard.ts"

const copies = { model: "#!/bin/sh\ncp params.txt out.txt\n" }

/** The model's `NAME=value` lines, with no shell in between to correct them. */
const environmentWith = (options: Partial<RunOptions>) =>
  exeWrapper({
    ...standard,
    command: "env",
    stdoutFile: "out.txt",
    outputReader: (file: string) => textOf(file).split("\n"),
    ...options
  })([1])

const holdOpen = (file: string) =>
  Effect.acquireRelease(Effect.sync(() => openSync(file, "r+")), (fd) => Effect.sync(() => closeSync(fd)))

const refusals: Array<[string, Partial<RunOptions>, RegExp]> = [
  ["ENOTDIR", { command: "./model/model" }, /not a folder/],
  ["ELOOP", { command: "./loop" }, /circle/],
  ["ENAMETOOLONG", { command: `./${"m".repeat(5000)}` }, /too long/],
  ["E2BIG", { command: ["true", "x".repeat(3_000_000)] }, /in a file/],
  ["ETXTBSY", {}, /open for writing/],
  ["ETXTBSY under a shell", { shell: true }, /busy/]
]

const refusingFolder = Effect.tap(folderWith(copies), (cwd) => {
  symlinkSync("loop", join(cwd, "loop"))
  return holdOpen(join(cwd, "model"))
})

describe.runIf(process.platform === "linux").each(realLayers)(
  "starting on %s",
  (name, layer) =>
    describeOn(layer, "a program", (test) => {
      test.each(refusals)("is StartFailed on %s", ([, options, remedy]) =>
        Effect.gen(function*() {
          const model = exeWrapper({ ...standard, cwd: yield* refusingFolder, ...options })
          const error = yield* Effect.flip(model([1]))
          expect(error._tag).toBe("StartFailed")
          expect(error.message).toMatch(remedy)
          if (name === "/node") expect(() => toSyncFunction(model)([1])).toThrow(StartFailed)
        }))

      test("that is busy for a moment is tried again", () =>
        Effect.gen(function*() {
          const cwd = yield* folderWith(copies)
          const parameterWriter = (file: string, x: Array<number>) =>
            Effect.tap(standard.parameterWriter(file, x), () => {
              const fd = openSync(join(cwd, "model"), "r+")
              setTimeout(() => closeSync(fd), 40)
            })
          expect(yield* exeWrapper({ ...standard, cwd, parameterWriter })([3])).toBe(3)
        }))

      test("has its folder as its only PWD, unless env has one", () =>
        Effect.gen(function*() {
          const cwd = realpathSync(yield* folderWith())
          const folders = (options: Partial<RunOptions>) =>
            Effect.map(environmentWith(options), (lines) => lines.filter((line) => line.startsWith("PWD=")))
          expect(yield* folders({ cwd: relative(".", cwd) })).toEqual([`PWD=${cwd}`])
          expect(yield* folders({ cwd, env: { PWD: "mine" } })).toEqual(["PWD=mine"])
          expect(yield* folders({ cwd, isolate: { root: "runs" } })).toEqual([
            expect.stringContaining(`PWD=${cwd}/runs/`)
          ])
        }))

      test("sees each change to process.env", () =>
        Effect.gen(function*() {
          const cwd = yield* folderWith()
          const long = "é".repeat(5000)
          const seen = Effect.map(
            environmentWith({ cwd, env: { CHANGING_OWN: long } }),
            (lines) => lines.filter((line) => line.startsWith("CHANGING")).sort()
          )
          for (const value of ["one", "two", undefined, "three", undefined]) {
            if (value === undefined) delete process.env.CHANGING
            else process.env.CHANGING = value
            expect(yield* seen).toEqual([...value ? [`CHANGING=${value}`] : [], `CHANGING_OWN=${long}`])
          }
        }))
    })
)

it.effect("a program in memory gets only the user's variables", () =>
  Effect.gen(function*() {
    yield* exeWrapper({ ...standard, env: { A: "1" } })([1])
    expect((yield* Memory.calls).map(({ env }) => env)).toEqual([{ A: "1" }])
  }).pipe(Effect.provide(memory({ programs: { model: sum } }))))
