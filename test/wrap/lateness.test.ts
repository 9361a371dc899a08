import { CommandExecutor } from "@effect/platform"
import { describe, expect } from "@effect/vitest"
import { Effect, Fiber, Stream } from "effect"
import { exeWrapper } from "effect-partialwrap"
import { spawn } from "node:child_process"
import { writeFileSync } from "node:fs"
import { join } from "node:path"
import { describeOn } from "../support/describeOn.ts"
import { awaitIds } from "../support/drivers.ts"
import { folderWith, isAlive, realLayers } from "../support/machine.ts"
import { standard } from "./standard.ts"

const TIMEOUT = 500

/** Lets the model go on, and blocks the event loop past its timeout, as another run's synchronous reader would. */
const runWhileBlocked = (body: string) =>
  Effect.gen(function*() {
    const cwd = yield* folderWith({
      model: `#!/bin/sh\necho $$ > ids; until [ -e go ]; do sleep 0.01; done; ${body}\n`
    })
    const fiber = yield* Effect.fork(Effect.merge(exeWrapper({ ...standard, cwd, timeout: TIMEOUT })([4])))
    yield* awaitIds(cwd)
    yield* Effect.sleep(30)
    // From here the loop goes on to its timers before it looks for news.
    yield* Effect.promise(() => new Promise(setImmediate))
    writeFileSync(join(cwd, "go"), "")
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, TIMEOUT + 100)
    return yield* Fiber.join(fiber)
  })

describe.each(realLayers)("on %s", (_, layer) =>
  describeOn(layer, "a timeout", (test) => {
    test.each([
      ["has ended", "cp params.txt out.txt", 4],
      ["has failed", "echo why >&2; exit 3", expect.objectContaining({ exitCode: 3, stderr: "why\n" })],
      ["waits with a full pipe", "seq 300000; sleep 0.05; cp params.txt out.txt", 4],
      ["is late", "exec sleep 60", expect.objectContaining({ _tag: "RunTimedOut" })]
    ])(
      "that fires late tells a program that %s",
      ([, body, expected]) => Effect.map(runWhileBlocked(body), (outcome) => expect(outcome).toEqual(expected))
    )

    test("still ends a program that never stops writing", () =>
      Effect.map(runWhileBlocked("exec yes"), (outcome) => expect(outcome).toMatchObject({ _tag: "RunTimedOut" })))

    test("signals no process of this machine for an executor that invents its ids", () =>
      Effect.gen(function*() {
        const cwd = yield* folderWith()
        spawn("sh", ["-c", "setsid sh -c 'echo $$ > ids; exec sleep 60' &"], { cwd, stdio: "ignore" })
        const [pid] = yield* awaitIds(cwd)
        const invented = { pid, exitCode: Effect.never, isRunning: Effect.succeed(true), kill: () => Effect.void }
        const executor = CommandExecutor.makeExecutor(() =>
          Effect.succeed(
            { ...invented, stdout: Stream.empty, stderr: Stream.empty } as unknown as CommandExecutor.Process
          )
        )
        const run = Effect.flip(exeWrapper({ ...standard, cwd, timeout: 20, killAfter: 20 })([1]))
        expect((yield* Effect.provideService(run, CommandExecutor.CommandExecutor, executor))._tag).toBe("RunTimedOut")
        expect(isAlive(pid)).toBe(true)
      }))
  }))
