import { Command } from "@effect/platform"
import { expect, it } from "@effect/vitest"
import { Effect, Stream } from "effect"
import { exeWrapper } from "effect-partialwrap"
import { layer } from "effect-partialwrap/node"
import { execSync } from "node:child_process"
import { existsSync, readdirSync } from "node:fs"
import { join } from "node:path"
import { directOutput } from "../../../src/wrap/process/directOutput.ts"
import { folderWith, isAlive, textOf, until } from "../../support/machine.ts"
import { standard } from "../../wrap/standard.ts"
import { startStudy } from "../../wrap/study.ts"

const onLinux = it.scopedLive.runIf(process.platform === "linux")

onLinux(
  "starts processes the fast way, with the signals and descriptors that Node gives, and leaks none",
  () =>
    Effect.gen(function*() {
      const inherited = "ls /proc/$$/fd; grep -E 'SigIgn|SigBlk' /proc/self/status"
      const child = yield* Command.start(Command.make("sh", "-c", inherited))
      expect(directOutput.of(child)).toBeDefined()
      expect(yield* Stream.mkString(Stream.decodeText(child.stdout))).toBe(execSync(inherited, { encoding: "utf8" }))
      const cwd = yield* folderWith()
      // The first run starts the keeper of locks, whose pipe stays open.
      yield* Effect.flip(exeWrapper({ ...standard, cwd, command: "true" })([1]))
      const before = readdirSync("/proc/self/fd").length
      for (const command of ["true", "false", "./absent"]) {
        yield* Effect.replicateEffect(Effect.flip(exeWrapper({ ...standard, cwd, command })([1])), 20)
      }
      yield* until(() => readdirSync("/proc/self/fd").length <= before)
    }).pipe(Effect.provide(layer))
)

it.scopedLive("sees a change to process.env, a PATH of the command's own, and a script without #!", () =>
  Effect.gen(function*() {
    const folder = yield* folderWith({ "bin/uname": "#!/bin/sh\necho mine", bare: "echo bare" })
    process.env.PARTIALWRAP_LATE = "late"
    expect(yield* Command.string(Command.make("sh", "-c", "echo $PARTIALWRAP_LATE"))).toBe("late\n")
    expect(yield* Command.string(Command.env(Command.make("uname"), { PATH: join(folder, "bin") }))).toBe("mine\n")
    yield* Command.exitCode(Command.make("chmod", "+x", join(folder, "bare")))
    expect(yield* Command.string(Command.make(join(folder, "bare")))).toBe("bare\n")
  }).pipe(Effect.provide(layer)))

const stubborn = {
  "params.txt": "#JA0000#\n",
  model:
    `#!/bin/sh\n(trap '' TERM; exec sleep 100) &\ntrap 'touch warned; exit' TERM\necho $$ $! > ids.tmp; mv ids.tmp ids\nwait\n`
}

const signalled = (signal: NodeJS.Signals, options: object) =>
  Effect.gen(function*() {
    const cwd = yield* folderWith(stubborn)
    const { child, ended } = yield* startStudy({ cwd, values: [1], killAfter: 200, ...options })
    yield* until(() => existsSync(join(cwd, "ids")))
    const ids = textOf(cwd, "ids").trim().split(" ")
    expect(ids.map(isAlive)).toEqual([true, true])
    child.kill(signal)
    const end = yield* ended
    yield* until(() => !ids.some(isAlive))
    expect(existsSync(join(cwd, "warned"))).toBe(true)
    return { cwd, end }
  })

it.scopedLive.each([["SIGINT", false], ["SIGTERM", false], ["SIGINT", true]] as const)(
  "%s ends the whole group and cleans up (stock layer: %s)",
  ([signal, stock]) =>
    Effect.gen(function*() {
      const { cwd, end } = yield* signalled(signal, { stock })
      if (!stock) expect(end).toMatchObject({ signal, stderr: "" })
      expect(readdirSync(cwd)).toEqual(["ids", "model", "params.txt", "warned"])
      expect(textOf(cwd, "params.txt")).toBe("#JA0000#\n")
    }).pipe(Effect.provide(layer))
)

it.scopedLive.each([{}, { command: ["env", "./model"], env: { PATH: `${process.env.PATH}:/fallback` } }])(
  "models do not outlive a parent that gets SIGKILL (%#)",
  (options) =>
    Effect.map(signalled("SIGKILL", options), ({ end }) => expect(end.signal).toBe("SIGKILL")).pipe(
      Effect.provide(layer)
    )
)
