import { FileSystem } from "@effect/platform"
import { SystemError } from "@effect/platform/Error"
import { expect, it } from "@effect/vitest"
import { Effect, Fiber, Scope } from "effect"
import { exeWrapper, standardOutputReader } from "effect-partialwrap"
import * as InMemory from "effect-partialwrap/memory"
import { layer } from "effect-partialwrap/node"
import { loadz, savez, updatez } from "effect-partialwrap/npz"
import { readdirSync, readlinkSync, rmSync, symlinkSync } from "node:fs"
import { Claim } from "../../../src/core/files/Claim.ts"
import { lockFiles, lockForWriting, tryLockFile, withFileLock } from "../../../src/core/files/lock.ts"
import { folderWith, startScript, until } from "../../support/machine.ts"

const holding = (files: Array<string>, work: Effect.Effect<unknown> = Effect.void) =>
  Effect.flatMap(
    FileSystem.FileSystem,
    (fs) => Effect.scoped(Effect.andThen(Effect.uninterruptibleMask((restore) => lockFiles(fs, files, restore)), work))
  )

/** A fiber that has run as far as it can. */
const started = <A, E, R>(effect: Effect.Effect<A, E, R>) => Effect.tap(Effect.fork(effect), () => Effect.sleep(20))

it.live("does not deadlock when two runs name the same files in opposite orders", () =>
  Effect.gen(function*() {
    const release = yield* Effect.makeLatch()
    // The first makes the others queue, so that each would get its first file and then wait for the other's.
    const fibers = [
      yield* started(holding(["/a", "/b"], release.await)),
      yield* started(holding(["/a", "/b"])),
      yield* started(holding(["/b", "/a"]))
    ]
    yield* release.open
    expect(yield* Effect.isSuccess(Effect.timeout(Fiber.joinAll(fibers), "5 seconds"))).toBe(true)
  }).pipe(Effect.provide(InMemory.layer())))

it.scoped("refuses a file in use without taking a place in its queue, and tells letter cases apart", () =>
  Effect.gen(function*() {
    const fs = yield* FileSystem.FileSystem
    const scope = yield* Effect.scope
    yield* Effect.scoped(Effect.gen(function*() {
      expect(yield* tryLockFile(fs, "/a")).toBeInstanceOf(Claim)
      expect(yield* Scope.extend(tryLockFile(fs, "/a"), scope)).toBe("this process")
      expect(yield* tryLockFile(fs, "/A")).toBeInstanceOf(Claim)
    }))
    expect(yield* tryLockFile(fs, "/a")).toBeInstanceOf(Claim)
  }).pipe(Effect.provide(InMemory.layer())))

it.live("lets writes wait for each other whatever the letter case", () =>
  Effect.gen(function*() {
    const second = yield* Effect.scoped(Effect.gen(function*() {
      yield* lockForWriting("a.npz")
      const waiting = yield* started(Effect.scoped(lockForWriting("A.npz")))
      expect(waiting.unsafePoll()).toBeNull()
      return waiting
    }))
    yield* Fiber.join(second)
  }).pipe(Effect.provide(InMemory.layer())))

const updating = new URL("../../data/npz/update.script.ts", import.meta.url)

it.scopedLive("loses no update from three processes, one of which goes through a link to the file", () =>
  Effect.gen(function*() {
    const folder = yield* folderWith()
    symlinkSync("a.npz", `${folder}/link.npz`)
    const scripts = yield* Effect.forEach(
      ["link.npz", "a", "a.npz"],
      (name, at) => startScript(updating, `${folder}/${name}`, `p${at}_`, "25")
    )
    yield* until(() => scripts.every(({ output }) => output.stdout.includes("ready")))
    for (const { child } of scripts) child.stdin.end("go\n")
    for (const { ended } of scripts) expect(yield* ended).toMatchObject({ code: 0, stderr: "" })
    expect(Object.keys(yield* loadz(`${folder}/a.npz`))).toHaveLength(75)
    expect(readdirSync(folder).sort()).toEqual(["a.npz", "link.npz"])
  }).pipe(Effect.provide(layer)))

it.scopedLive("makes the file that a chain of links points to, under that file's lock", () =>
  Effect.gen(function*() {
    const folder = yield* folderWith({ "runs/note": "" })
    symlinkSync("runs/latest.npz", `${folder}/link.npz`)
    symlinkSync("../a.npz", `${folder}/runs/latest.npz`)
    const names = ["link", "a", "runs/latest"]
    yield* Effect.forEach(names, (name, at) => updatez(`${folder}/${name}`, { [`x${at}`]: at }), { concurrency: 3 })
    expect(Object.keys(yield* loadz(`${folder}/a.npz`)).sort()).toEqual(["x0", "x1", "x2"])
    expect(readlinkSync(`${folder}/link.npz`)).toBe("runs/latest.npz")
  }).pipe(Effect.provide(layer)))

it.scopedLive("waits for a process that holds the lock, and goes on when it is killed", () =>
  Effect.gen(function*() {
    const file = `${yield* folderWith()}/a.npz`
    yield* savez(file, { old: 1 })
    const holder = yield* startScript(new URL("hold.script.ts", import.meta.url), file)
    yield* until(() => holder.output.stdout.includes("holding"))
    const waiting = yield* started(updatez(file, { added: 2 }))
    expect(waiting.unsafePoll()).toBeNull()
    holder.child.kill("SIGKILL")
    yield* Fiber.join(waiting)
    expect(Object.keys(yield* loadz(file))).toEqual(["old", "added"])
  }).pipe(Effect.provide(layer)))

it.scopedLive("prepares a change again if the lock was taken meanwhile, and commits only that one", () =>
  Effect.gen(function*() {
    const folder = yield* folderWith()
    const lock = `${folder}/.a.partialwrap-write`
    const committed: Array<number> = []
    let attempts = 0
    const prepare = Effect.sync(() => {
      const attempt = ++attempts
      // As if another process had taken it over, and finished.
      if (attempt === 1) rmSync(lock)
      return Effect.sync(() => committed.push(attempt))
    })
    yield* withFileLock(`${folder}/a`, prepare)
    expect(committed).toEqual([2])
  }).pipe(Effect.provide(layer)))

it.scopedLive("lets a run save its own parameter file, whose lock it holds", () =>
  Effect.gen(function*() {
    const model = exeWrapper({
      command: "test -s p.npz && echo 7 > out",
      shell: true,
      cwd: yield* folderWith(),
      parameterFile: "p.npz",
      parameterWriter: (file, x) => savez(file, { x }),
      outputFile: "out",
      outputReader: standardOutputReader
    })
    expect(yield* Effect.timeout(model([1]), "20 seconds")).toBe(7)
  }).pipe(Effect.provide(layer)))

it.scopedLive("writes where no lock file may be made, and names the user's file when the folder is missing", () =>
  Effect.gen(function*() {
    const folder = yield* folderWith()
    const denied = new SystemError({ reason: "PermissionDenied", module: "FileSystem", method: "writeFile" })
    const strict = { ...yield* FileSystem.FileSystem, writeFileString: () => Effect.fail(denied) }
    yield* Effect.provideService(updatez(`${folder}/a`, { x: 1 }), FileSystem.FileSystem, strict)
    expect(Object.keys(yield* loadz(`${folder}/a.npz`))).toEqual(["x"])
    const file = `${folder}/none/a.npz`
    expect(yield* Effect.flip(updatez(file, { x: 1 }))).toMatchObject({ file, reason: "NotFound" })
  }).pipe(Effect.provide(layer)))
