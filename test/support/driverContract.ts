// What must hold for a driver's process, in whichever way it runs its models.
import { describe, expect, it } from "@effect/vitest"
import { Effect } from "effect"
import { layer } from "effect-partialwrap/node"
import { existsSync, readdirSync, realpathSync, writeFileSync } from "node:fs"
import { join } from "node:path"
import { awaitIds, startDriver, type Way } from "./drivers.ts"
import { folderWith, isAlive, textOf, until } from "./machine.ts"

export const template = "#JA0000#\n"
export const folderFor = (body: string) => folderWith({ "params.txt": template, model: `#!/bin/sh\n${body}\n` })

const stubborn = `sh -c 'trap "" TERM; echo $$ >> ids; exec sleep 60'`
/** In a group of its own, an orphan in a session of its own, and the same without the tag but with a parent. */
const strays = `timeout 60 ${stubborn} &\n(setsid ${stubborn} &)\nenv -i setsid ${stubborn} &\nwait`
const awaitGo = "echo $$ > ids; until [ -e go ]; do sleep 0.01; done"

export const expectRestored = (cwd: string) => {
  expect(textOf(cwd, "params.txt")).toBe(template)
  expect(readdirSync(cwd).filter((name) => name.includes("params.txt") || name.includes("out.txt"))).toEqual([
    "params.txt"
  ])
}

/** Node 23 took away the only way to hear a signal while the main thread is blocked. */
export const hearsSignals = (way: Way) => way !== "stock" && (way !== "sync" || parseInt(process.versions.node) < 23)

export const describeDriver = (way: Way) =>
  describe.runIf(process.platform === "linux")(`a driver on ${way}`, () => {
    const test = (title: string, body: () => Generator<never, void>, applies = true) =>
      applies && it.scopedLive(title, () => Effect.provide(Effect.gen(body), layer))

    test("ends descendants outside the group on a timeout", function*() {
      const cwd = yield* folderFor(strays)
      const { ended } = yield* startDriver(way, cwd, { timeout: 1000, killAfter: 100 })
      const ids = yield* awaitIds(cwd, 3)
      expect((yield* ended).stdout).toContain('["RunTimedOut"]')
      expect(ids.filter(isAlive)).toEqual([])
    })

    test("ends them when it is killed", function*() {
      const cwd = yield* folderFor(strays)
      const { child } = yield* startDriver(way, cwd)
      const ids = yield* awaitIds(cwd, 3)
      child.kill("SIGKILL")
      yield* Effect.timeout(until(() => !ids.some(isAlive)), "15 seconds")
    }, way !== "stock")

    test("ends what a finished program left in its session, but not a daemon", function*() {
      const cwd = yield* folderFor(`exec > /dev/null 2>&1
        timeout 60 ${stubborn} & until [ -s ids ]; do sleep 0.01; done
        setsid ${stubborn} & until [ $(wc -l < ids) = 2 ]; do sleep 0.01; done; cp params.txt out.txt`)
      const { ended } = yield* startDriver(way, cwd)
      const ids = yield* awaitIds(cwd, 2)
      expect((yield* ended).stdout).toContain("[1]")
      yield* Effect.sleep(200)
      expect(ids.map(isAlive)).toEqual([false, true])
    })

    for (const lines of [10, 200_000]) {
      test(`accepts a run that wrote ${lines} lines while the driver was suspended past the timeout`, function*() {
        const cwd = yield* folderFor(`${awaitGo}; seq ${lines}`)
        const { child, ended } = yield* startDriver(way, cwd, { timeout: 1000, stdoutFile: "out.txt" })
        yield* awaitIds(cwd)
        yield* Effect.sleep(100)
        child.kill("SIGSTOP")
        writeFileSync(join(cwd, "go"), "")
        yield* Effect.sleep(1100)
        child.kill("SIGCONT")
        expect((yield* ended).stdout).toContain(`[${lines}]`)
      })
    }

    test("restores the files and ends all descendants under a hail of signals", function*() {
      const cwd = yield* folderFor(strays)
      const { child, ended } = yield* startDriver(way, cwd, { killAfter: "1 hour" })
      const ids = yield* awaitIds(cwd, 3)
      let count = 0
      const send = Effect.sync(() => child.kill((["SIGINT", "SIGINT", "SIGHUP", "SIGTERM"] as const)[count++ % 4]))
      yield* Effect.forkScoped(Effect.forever(Effect.zipRight(send, Effect.sleep(1))))
      expect((yield* ended).stderr).toBe("")
      expectRestored(cwd)
      expect(ids.filter(isAlive)).toEqual([])
    }, hearsSignals(way))

    test("restores the files when its output is closed before SIGHUP is through", function*() {
      const cwd = yield* folderFor(`trap 'touch warned' TERM; ${awaitGo}; sleep 60`)
      const { child, ended } = yield* startDriver(way, cwd, { chatters: true, killAfter: 300 })
      yield* awaitIds(cwd)
      child.kill("SIGHUP")
      yield* until(() => existsSync(join(cwd, "warned")))
      child.stdout.destroy()
      expect((yield* ended).signal).toBe("SIGHUP")
      expectRestored(cwd)
    }, hearsSignals(way))

    test("lets a finished run reach its journal", function*() {
      const cwd = yield* folderFor("echo $$ > ids; cp params.txt out.txt")
      const { child, ended } = yield* startDriver(way, cwd, { slowJournal: true, values: [7, 8] })
      yield* until(() => existsSync(join(cwd, "appending")))
      child.kill("SIGHUP")
      expect((yield* ended).signal).toBe("SIGHUP")
      expect(textOf(cwd, "journal").trim().split("\n").slice(1).map((line) => JSON.parse(line).x)).toEqual([[7]])
    }, hearsSignals(way) && !way.endsWith("sync"))

    test("gives the program its folder as PWD, and reports a refused start", function*() {
      const cwd = yield* folderWith({ "params.txt": template })
      const settings = { command: ["printenv", "PWD"], stdoutFile: "out.txt", keepOutputFile: true }
      yield* (yield* startDriver(way, cwd, settings)).ended
      expect(textOf(cwd, "out.txt")).toBe(`${realpathSync(cwd)}\n`)
      const { ended } = yield* startDriver(way, cwd, { command: "./params.txt/model" })
      expect((yield* ended).stdout).toContain('["StartFailed"]')
    })
  })
