import { FileSystem } from "@effect/platform"
import { describe, expect, it } from "@effect/vitest"
import { Console, Data, Effect, Exit, Fiber, TestClock } from "effect"
import {
  exeMaskWrapper,
  exeWrapper,
  type RunFailure,
  standardOutputReader,
  subParamsJa,
  subParamsNames
} from "effect-partialwrap"
import { layer, Memory, type MemoryOptions, type Program } from "effect-partialwrap/memory"
import { standard, sum } from "./standard.ts"

const machine = (model: Program, files: MemoryOptions["files"] = {}) =>
  Effect.provide(layer({ programs: { model }, files }))
const echo: Program = ({ read, write }) => write("out.txt", read("params.txt"))
class Mine extends Data.TaggedError("Mine") {}

describe("options", () => {
  it.effect("passes cwd, env and arguments, and leaves nothing", () =>
    Effect.gen(function*() {
      const env = { CASE: "wet" }
      expect(yield* exeWrapper({ ...standard, cwd: "case", env })(Float64Array.of(1, 2))).toBe(3)
      expect(yield* Memory.calls).toEqual([{ command: "./model", args: [], cwd: "/project/case", env }])
      expect(yield* Memory.files).toEqual({})
    }).pipe(machine(sum, { "case/": "" })))

  it.effect("follows the pid protocol and keeps files on request", () =>
    Effect.gen(function*() {
      expect(yield* exeWrapper({ ...standard, pid: true })([4])).toBe(4)
      expect(yield* exeWrapper({ ...standard, pid: true, keepOutputFile: true, keepParameterFile: true })([5])).toBe(5)
      const [pid] = (yield* Memory.calls)[1].args
      expect(Number(pid)).toSatisfy((value: number) => Number.isInteger(value) && value > 0 && value < 2 ** 31)
      expect(yield* Memory.files).toEqual({ [`params.txt.${pid}`]: "5.00000000000000e+00\n", [`out.txt.${pid}`]: "5" })
    }).pipe(machine(sum)))

  it.effect("calls the writer and the reader with their files, arguments and options", () =>
    Effect.gen(function*() {
      const written: Array<unknown> = []
      const result = yield* exeWrapper({
        command: "model",
        cwd: "case",
        parameterFile: ["a", "b"],
        parameterWriter: (...args) => void written.push(...args),
        writerArgs: [1, "two"],
        writerOptions: { three: 3 },
        outputFile: ["c", "d"],
        outputReader: async (...args) => args,
        readerArgs: [4],
        readerOptions: { five: 5 }
      })([7])
      expect(written).toEqual([["case/a", "case/b"], [7], 1, "two", { pid: undefined, three: 3 }])
      expect(result).toEqual([["case/c", "case/d"], 4, { pid: undefined, five: 5 }])
    }).pipe(machine(({ write }) => ["c", "d"].forEach((name) => write(name, "")), { "case/": "" })))

  it.effect("reads the result from the standard output", () =>
    Effect.gen(function*() {
      expect(yield* exeWrapper({ ...standard, stdoutFile: "out.txt" })([1])).toBe(2.5)
      expect(yield* Memory.files).toEqual({})
    }).pipe(machine(() => ({ stdout: "2.5\n" }))))

  it.effect("shows the output with debug only", () =>
    Effect.gen(function*() {
      const shown: Array<string> = []
      const unsafe = { log: (line) => shown.push(`out ${line}`), error: (line) => shown.push(`err ${line}`) }
      const console = yield* Effect.consoleWith((real) =>
        Effect.succeed({ ...real, unsafe: { ...real.unsafe, ...unsafe } })
      )
      for (const debug of [false, true]) yield* Console.withConsole(exeWrapper({ ...standard, debug })([1]), console)
      expect(shown.sort()).toEqual(["err careful", "out step 1", "out step 2"])
    }).pipe(machine((context) => {
      for (const part of ["step", " 1\nste", "p 2"]) context.stdout(part)
      context.stderr("careful\n")
      return sum(context)
    })))

  it.effect("holds masked parameters at x0", () =>
    Effect.gen(function*() {
      const model = exeMaskWrapper({ ...standard, x0: [1, 20, 300], mask: [true, false, 1], onError: () => -1 })
      expect(yield* model([2, 4])).toBe(26)
      expect(yield* Effect.flip(model([2]))).toMatchObject({ _tag: "LengthMismatch", expected: 2, actual: 1 })
    }).pipe(machine(sum)))

  it.effect("takes x as it was at the call", () =>
    Effect.gen(function*() {
      const x = [1]
      const run = exeWrapper(standard)(x)
      x[0] = 2
      expect(yield* run).toBe(1)
    }).pipe(machine(sum)))

  it.effect.each([
    [{ command: [] }, "command is empty"],
    [{ command: ["model", "a\0"] }, "NUL"],
    [{ outputFile: "." }, "must name a file"],
    [{ timeout: "soon" }, "timeout must be a duration"],
    [{ timeout: NaN }, "timeout must be a duration"],
    [{ retry: -1 }, "retry must be"],
    [{ env: { "A=B": "" } }, "env"]
  ])("refuses %j", ([options, message]) =>
    Effect.gen(function*() {
      const error = yield* Effect.flip(exeWrapper({ ...standard, ...options })([1]))
      expect(error).toMatchObject({ _tag: "InvalidInput", message: expect.stringContaining(message) })
    }).pipe(machine(sum)))
})

describe("failures", () => {
  const failures: Array<[string, Program, object]> = [
    ["an exit code", () => ({ exitCode: 3, stdout: "day 7", stderr: "diverged" }), {
      _tag: "RunFailed",
      exitCode: 3,
      stdout: "day 7",
      message: expect.stringMatching(/\.\/model exited with code 3.*x = \[1, 2\].*day 7.*diverged/s)
    }],
    ["a signal", () => ({ signal: "SIGSEGV" }), { _tag: "RunFailed", exitCode: undefined, signal: "SIGSEGV" }],
    ["no output", () => 0, { _tag: "OutputMissing", file: "out.txt" }],
    ["bad output", ({ write }) => write("out.txt", "\n****\n"), {
      _tag: "OutputUnreadable",
      file: "out.txt",
      line: 2,
      text: "****"
    }]
  ]

  it.effect.each(failures)("reports %s, and onError covers it", ([, program, expected]) =>
    Effect.gen(function*() {
      expect(yield* Effect.flip(exeWrapper(standard)([1, 2]))).toMatchObject({ ...expected, x: [1, 2] })
      const fallback = exeWrapper({ ...standard, onError: (failure: RunFailure) => Effect.succeed(failure) })
      expect(yield* fallback([1, 2])).toMatchObject(expected)
      expect(yield* Memory.files).toEqual({})
    }).pipe(machine(program)))

  it.effect("gives onError the pid, and lets it run the model again", () =>
    Effect.gen(function*() {
      const pid = yield* exeWrapper({ ...standard, pid: true, onError: (failure) => failure.pid })([1])
      expect([String(pid)]).toEqual((yield* Memory.calls)[0].args)
      const again = exeWrapper({ ...standard, onError: () => Effect.flip(exeWrapper(standard)([2])) })
      expect(yield* again([1])).toMatchObject({ x: [2] })
    }).pipe(machine(() => 1)))

  it.effect("never hides a mistake in the set-up or a fault of the machine", () =>
    Effect.gen(function*() {
      const tagWith = (options: object) =>
        Effect.map(
          Effect.flip(exeWrapper({ ...standard, onError: () => 0, retry: 2, ...options })([1])),
          (error) => error._tag
        )
      expect(yield* tagWith({ command: "./modle" })).toBe("StartFailed")
      expect(yield* tagWith({ command: "./modle", shell: true })).toBe("StartFailed")
      expect(yield* tagWith({ parameterWriter: subParamsNames, writerArgs: [["alpah"]] })).toBe("UnknownName")
      expect(yield* tagWith({ parameterWriter: () => Promise.reject("no") })).toBe("FunctionFailed")
      expect(yield* tagWith({ parameterWriter: () => Effect.fail(new Mine()) })).toBe("Mine")
      expect(yield* Memory.calls).toEqual([])
      expect(yield* tagWith({ outputReader: () => standardOutputReader("observed.txt") })).toBe("UnreadableContent")
      expect(yield* tagWith({ outputReader: () => standardOutputReader("absent.txt") })).toBe("FileError")
      yield* Memory.injectFault({ operation: "read", path: "out.txt", code: "EMFILE" })
      expect(yield* tagWith({})).toBe("FileError")
      expect(yield* Memory.calls).toHaveLength(3)
    }).pipe(Effect.scoped, machine(sum, { "params.txt": "alpha = 1\n", "observed.txt": "?" })))

  it.effect("passes a reader's own error on, or hands it to onError as unreadable output", () =>
    Effect.gen(function*() {
      const options = { ...standard, outputReader: () => Effect.fail(new Mine()) }
      expect(yield* Effect.flip(exeWrapper(options)([1]))).toBeInstanceOf(Mine)
      const failure = yield* exeWrapper({ ...options, onError: Effect.succeed })([1])
      expect(failure).toMatchObject({ _tag: "OutputUnreadable", cause: new Mine(), x: [1] })
      const thrown = yield* Effect.flip(exeWrapper({ ...standard, outputReader: () => JSON.parse("{") })([1]))
      expect(thrown).toMatchObject({ _tag: "OutputUnreadable", file: "out.txt", cause: expect.any(SyntaxError) })
    }).pipe(machine(sum)))
})

describe("nothing lost, nothing stale", () => {
  const template = { "params.txt": "#JA0000#\n" }
  const templated = { ...standard, parameterWriter: subParamsJa }
  const slow: Program = (context) => Effect.andThen(Effect.sleep("1 hour"), () => echo(context))

  it.effect("fills a template twice in a row", () =>
    Effect.gen(function*() {
      expect(yield* Effect.forEach([[1], [2]], exeWrapper(templated))).toEqual([1, 2])
      expect(yield* Memory.files).toEqual(template)
    }).pipe(machine(echo, template)))

  it.effect("neither reads nor loses an old output", () =>
    Effect.gen(function*() {
      for (const keepOutputFile of [false, true]) {
        expect((yield* Effect.flip(exeWrapper({ ...standard, keepOutputFile })([1])))._tag).toBe("OutputMissing")
        expect(yield* Memory.files).toEqual({ "out.txt": "99" })
      }
    }).pipe(machine(() => 0, { "out.txt": "99" })))

  it.effect("keeps the filled template on request, but not a half-written one", () =>
    Effect.gen(function*() {
      const parameterWriter = (file: string) =>
        Effect.flatMap(FileSystem.FileSystem, (fs) => Effect.andThen(fs.writeFileString(file, "half"), new Mine()))
      yield* Effect.flip(exeWrapper({ ...standard, parameterWriter, keepParameterFile: true })([1]))
      expect(yield* Memory.files).toEqual(template)
      yield* exeWrapper({ ...templated, keepParameterFile: true })([1])
      expect(yield* Memory.files).toEqual({ "params.txt": "1.00000000000000e+00\n" })
    }).pipe(machine(echo, template)))

  it.effect("cleans up after an interruption, without onError", () =>
    Effect.gen(function*() {
      const model = exeWrapper({ ...templated, onError: () => 0 })
      const [running, waiting] = yield* Effect.forEach([[1], [2]], (x) => Effect.fork(model(x)))
      yield* TestClock.adjust("1 minute")
      expect((yield* Memory.files)["params.txt"]).toBe("1.00000000000000e+00\n")
      expect(Exit.isInterrupted(yield* Fiber.interrupt(waiting))).toBe(true)
      expect(Exit.isInterrupted(yield* Fiber.interrupt(running))).toBe(true)
      expect(yield* Memory.files).toEqual(template)
    }).pipe(machine(slow, template)))

  it.effect("takes turns on shared files however they are spelt, and only on those", () =>
    Effect.gen(function*() {
      const runs = yield* Effect.fork(Effect.all([
        exeWrapper(templated)([1]),
        exeWrapper({ ...templated, cwd: "/project/other/.." })([2]),
        exeWrapper({ ...standard, cwd: "other" })([3])
      ], { concurrency: 3 }))
      yield* TestClock.adjust("1 minute")
      expect(yield* Memory.calls).toHaveLength(2)
      yield* TestClock.adjust("2 hours")
      expect(yield* runs).toEqual([1, 2, 3])
    }).pipe(machine(slow, { ...template, "other/": "" })))

  it.effect.each(["create", "write", "rename", "remove", "open", "read"] as const)(
    "loses no file and returns no wrong number when any one %s fails",
    (operation) =>
      Effect.forEach(Array.from({ length: 12 }, (_, index) => index + 1), (nth) =>
        Effect.gen(function*() {
          const model = exeWrapper(templated)
          const first = yield* Effect.scoped(
            Effect.andThen(Memory.injectFault({ operation, nth }), Effect.either(model([1])))
          )
          if (first._tag === "Right") expect(first.right).toBe(1)
          expect(yield* model([2])).toBe(2)
          expect(yield* Memory.files).toEqual({ ...template, "out.txt": "99" })
        }).pipe(machine(echo, { ...template, "out.txt": "99" })))
  )

  describe("after a hard kill", () => {
    const wreck = Effect.gen(function*() {
      yield* Effect.forkScoped(exeWrapper(templated)([1]))
      yield* TestClock.adjust("1 minute")
      return yield* Memory.files
    }).pipe(Effect.scoped, machine(slow, template))

    it.effect("recovers the template", () =>
      Effect.flatMap(wreck, (files) =>
        Effect.gen(function*() {
          expect(yield* exeWrapper(templated)([2])).toBe(2)
          expect(yield* Memory.files).toEqual(template)
        }).pipe(machine(echo, files))))

    it.effect("does not overwrite an edit made since", () =>
      Effect.flatMap(wreck, (files) =>
        Effect.gen(function*() {
          const before = yield* Memory.files
          expect((yield* Effect.flip(exeWrapper(templated)([2]))).message).toContain("was changed after a run")
          expect(yield* Memory.files).toEqual(before)
        }).pipe(machine(echo, { ...files, "params.txt": "#JA0000# ! edited\n" }))))
  })
})
