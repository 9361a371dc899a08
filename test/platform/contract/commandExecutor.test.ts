import { Command, type CommandExecutor } from "@effect/platform"
import { describe, expect, it } from "@effect/vitest"
import { Effect, Exit, Fiber, Option, Scope, Stream } from "effect"
import { bytes, failure, inSandbox, type Make, platforms, programs, type Sandbox, type Services } from "./platforms.ts"

const awkward = [
  "",
  " two  words ",
  "it's",
  '"quoted"',
  "$HOME ${x} $(echo no) `echo no`",
  "back\\slash\\n\\",
  "line\nbreak\n",
  "\t\r",
  "* ? [a] ~ # ! & | ; < > ( ) %s",
  "-n",
  "a=b",
  "水 🌧"
]

const collect = (stream: CommandExecutor.Process["stdout"]) =>
  Effect.map(Stream.runCollect(stream), (parts) => Buffer.concat([...parts]))

const run = (command: Command.Command) =>
  Effect.scoped(
    Effect.flatMap(
      Command.start(command),
      (child) =>
        Effect.all(
          {
            code: child.exitCode,
            stdout: Effect.map(collect(child.stdout), String),
            stderr: Effect.map(collect(child.stderr), String)
          },
          { concurrency: "unbounded" }
        )
    )
  )

const startReady = (command: Command.Command) =>
  Effect.tap(Command.start(command), (child) => Stream.runHead(child.stdout))

const deathBy = (signal: string) => ({
  _tag: "SystemError",
  description: `Process interrupted due to receipt of signal: ${signal}`
})

describe.each(platforms)("CommandExecutor on $name", ({ layer }) => {
  type Body = (tools: Sandbox & { make: Make }) => Effect.Effect<void, unknown, Services | Scope.Scope>
  const test = (name: string, body: Body) =>
    it.live(name, () =>
      inSandbox(layer, (sandbox) =>
        Effect.gen(function*() {
          for (const [program, [script]] of Object.entries(programs)) {
            yield* sandbox.fs.writeFileString(sandbox.at(program), `#!/bin/sh\n${script}\n`, { mode: 0o755 })
          }
          yield* body({ ...sandbox, make: (program, ...args) => Command.make(sandbox.at(program), ...args) })
        })))

  test("passes arguments untouched", ({ make }) =>
    Effect.gen(function*() {
      const args = [...awkward, "x".repeat(100_000)]
      expect((yield* run(make("args", ...args))).stdout.split("\0")).toEqual([...args, ""])
    }))

  test("passes variables untouched, and to that run only", ({ make }) =>
    Effect.gen(function*() {
      for (const VALUE of awkward) expect((yield* run(Command.env(make("value"), { VALUE }))).stdout).toBe(VALUE)
      expect((yield* run(make("value"))).stdout).toBe("unset")
    }))

  test("runs in folders with awkward names, and in that run only", ({ at, fs, make }) =>
    Effect.gen(function*() {
      for (const name of awkward.slice(1)) {
        yield* fs.makeDirectory(at(name))
        expect((yield* run(Command.workingDirectory(make("where"), at(name)))).stdout).toBe(`${at(name)}\n`)
      }
      expect((yield* run(make("where"))).stdout).toBe(`${yield* fs.realPath(".")}\n`)
    }))

  test("finds a relative command and its files in the working folder", ({ at, folder, fs }) =>
    Effect.gen(function*() {
      yield* fs.writeFileString(at("in"), "1.5")
      expect(yield* Command.exitCode(Command.workingDirectory(Command.make("./duplicate", "in", "out"), folder))).toBe(
        0
      )
      expect(yield* fs.readFileString(at("out"))).toBe("1.5")
    }))

  test("reports exit codes as they are, even those that shells use", ({ make }) =>
    Effect.gen(function*() {
      for (const code of [0, 1, 126, 127, 137, 143, 255]) {
        expect(yield* Command.exitCode(make("quit", `${code}`))).toBe(code)
      }
    }))

  test("tells death by signal from an exit code", ({ make }) =>
    Effect.gen(function*() {
      for (const name of ["KILL", "TERM", "INT", "HUP"]) {
        expect(yield* Effect.flip(Command.exitCode(make("die", name)))).toMatchObject(deathBy(`SIG${name}`))
      }
    }))

  test("fails to start without the executable or the folder", ({ at, make }) =>
    Effect.gen(function*() {
      const commands = [
        Command.make(at("absent")),
        Command.make("partialwrap-absent-program"),
        Command.workingDirectory(make("where"), at("absent"))
      ]
      for (const command of commands) expect(yield* failure(Command.start(command))).toBe("NotFound ENOENT")
    }))

  test("keeps stdout and stderr apart, byte for byte", ({ make }) =>
    Effect.gen(function*() {
      expect(yield* run(make("both"))).toEqual({ code: 3, stdout: "out", stderr: "err" })
      expect([...yield* collect(Command.stream(make("binary")))]).toEqual([0, 255, 13, 10, 128])
    }))

  test("delivers large output on both streams", ({ make }) =>
    Effect.gen(function*() {
      const { code, stderr, stdout } = yield* run(make("flood", "8000000"))
      expect([code, stdout.length, stderr.length]).toEqual([0, 8e6, 8e6])
    }))

  test("feeds stdin from a stream, an empty stream or the sink", ({ make }) =>
    Effect.gen(function*() {
      const large = "0123456789".repeat(100_000)
      expect((yield* run(Command.feed(make("pass"), large))).stdout === large).toBe(true)
      expect(yield* run(Command.stdin(make("pass"), Stream.empty))).toEqual({ code: 0, stdout: "", stderr: "" })
      const child = yield* Command.start(make("pass"))
      const output = yield* Effect.fork(collect(child.stdout))
      yield* Stream.run(Stream.make(bytes("a"), bytes("b")), child.stdin)
      expect(String(yield* Fiber.join(output))).toBe("ab")
    }))

  test("pipes commands", ({ make }) =>
    Effect.gen(function*() {
      const piped = make("pass").pipe(Command.pipeTo(make("upper")), Command.pipeTo(make("pass")), Command.feed("a\nb"))
      expect(yield* Command.lines(piped)).toEqual(["A", "B"])
    }))

  const lines: Array<[line: string, code: number, stdout: string]> = [
    [
      `./args 'a b' "c $VALUE" d\\ e $VALUE '$VALUE' "" "\\$\\a" # note`,
      0,
      "a b\0c 1 2\0d e\x001\x002\0$VALUE\0\0$\\a\0"
    ],
    ["VALUE='x y' ./value; ./value", 0, "x y1 2"],
    ["./quit 2 && echo no || echo yes", 0, "yes\n"],
    ["./both > log 2>&1; echo more >> log; ./pass < log | ./upper", 0, "OUTERRMORE\n"],
    ["./both 2>/dev/null", 3, "out"],
    ["./die KILL; exit", 137, ""],
    ["exec ./quit 4; echo no", 4, ""],
    ["./absent", 127, ""]
  ]
  test("runs shell lines", ({ folder }) =>
    Effect.gen(function*() {
      for (const [line, code, stdout] of lines) {
        for (const command of [Command.runInShell(Command.make(line), true), Command.make("sh", "-c", line)]) {
          const placed = command.pipe(Command.workingDirectory(folder), Command.env({ VALUE: "1 2" }))
          expect(yield* run(placed), line).toMatchObject({ code, stdout })
        }
      }
    }))

  test("joins a shell command's arguments with spaces", ({ make }) =>
    Effect.gen(function*() {
      expect((yield* run(Command.runInShell(make("args", "a b", "c"), true))).stdout).toBe("a\0b\0c\0")
    }))

  test("kills with SIGTERM and waits for the exit", ({ make }) =>
    Effect.gen(function*() {
      const child = yield* startReady(make("wait"))
      expect(yield* child.isRunning).toBe(true)
      yield* child.kill()
      expect((yield* Effect.flip(child.kill()))._tag).toBe("SystemError")
      expect(yield* child.isRunning).toBe(false)
      expect(yield* Effect.flip(child.exitCode)).toMatchObject(deathBy("SIGTERM"))
    }))

  test("needs SIGKILL for a program that ignores SIGTERM", ({ make }) =>
    Effect.gen(function*() {
      const child = yield* startReady(make("stubborn"))
      const ended = yield* Effect.timeoutOption(child.kill("SIGTERM"), 50)
      yield* child.kill("SIGKILL")
      expect(ended).toEqual(Option.none())
      expect(yield* Effect.flip(child.exitCode)).toMatchObject(deathBy("SIGKILL"))
    }))

  test("ends a process when its scope closes, and no other", ({ make }) =>
    Effect.gen(function*() {
      const scope = yield* Scope.make()
      const [ended, other] = yield* Effect.all([
        Scope.extend(startReady(make("wait")), scope),
        startReady(make("wait"))
      ])
      yield* Scope.close(scope, Exit.void)
      expect([yield* ended.isRunning, yield* other.isRunning]).toEqual([false, true])
      expect(ended.pid).not.toBe(other.pid)
    }))

  test("keeps concurrent runs apart", ({ make }) =>
    Effect.gen(function*() {
      const labels = Array.from({ length: 24 }, (_, i) => `run ${i}`)
      const results = yield* Effect.forEach(labels, (label) => run(make("args", label)), { concurrency: 8 })
      expect(results.map(({ stdout }) => stdout)).toEqual(labels.map((label) => `${label}\0`))
    }))
})
