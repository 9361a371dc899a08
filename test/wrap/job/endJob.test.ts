import { CommandExecutor, FileSystem } from "@effect/platform"
import { expect, it } from "@effect/vitest"
import { Effect, Fiber, Logger, LogLevel } from "effect"
import { layer } from "effect-partialwrap/node"
import { appendFileSync, existsSync, readdirSync, symlinkSync, writeFileSync } from "node:fs"
import { setTimeout } from "node:timers/promises"
import { endJob } from "../../../src/wrap/job/endJob.ts"
import { folderWith, until } from "../../support/machine.ts"

const SPOOL = "partialwrap-run-job-abc123"
/** As version 1 stores it. */
const lease = (silence: number) => `partialwrap-lease 1 tasks=2 tick=10 silence=${silence}\n`

const spoolWith = (files: Record<string, string>) =>
  Effect.map(
    folderWith(Object.fromEntries(Object.entries(files).map(([name, text]) => [`${SPOOL}/${name}`, text]))),
    (folder) => `${folder}/${SPOOL}`
  )
const end = (job: string) =>
  Effect.flatMap(
    Effect.all([FileSystem.FileSystem, CommandExecutor.CommandExecutor]),
    ([fs, executor]) => Logger.withMinimumLogLevel(endJob(fs, executor, { job }), LogLevel.None)
  )

it.scopedLive.each<Record<string, string>>([
  { lease: lease(1e9), "ticket.0": "", "ticket.1": "" },
  { revoked: lease(1e9), "withdrawn.0": "", "ticket.1": "" },
  { lease: lease(1e9), "end.0": "", "end.1": "" },
  { "started.0": "" },
  { lease: lease(50), "started.0": "", "started.1": "" }
])("removes the folder of a job that cannot write: %j", (files) =>
  Effect.gen(function*() {
    const spool = yield* spoolWith(files)
    yield* end(spool)
    expect(existsSync(spool)).toBe(false)
    yield* end(spool)
  }).pipe(Effect.provide(layer)))

it.scopedLive("waits for as long as a task has a pulse, also when called again", () =>
  Effect.gen(function*() {
    const spool = yield* spoolWith({ lease: lease(400), "started.0": "", "ticket.1": "" })
    const first = yield* Effect.fork(end(spool))
    yield* until(() => existsSync(`${spool}/withdrawn.1`))
    yield* Fiber.interrupt(first)
    const second = yield* Effect.fork(end(spool))
    for (let tick = 0; tick < 20; tick++) {
      appendFileSync(`${spool}/pulse.0`, ".")
      yield* Effect.promise(() => setTimeout(50))
    }
    expect(readdirSync(spool).sort()).toEqual(["pulse.0", "revoked", "started.0", "withdrawn.1"])
    writeFileSync(`${spool}/end.0`, "")
    yield* Fiber.join(second)
    expect(existsSync(spool)).toBe(false)
  }).pipe(Effect.provide(layer)))

it.scopedLive("leaves alone what is not a spool folder", () =>
  Effect.gen(function*() {
    const folder = yield* folderWith({ "data/lease": lease(0) })
    symlinkSync(`${folder}/data`, `${folder}/${SPOOL}`)
    for (const path of ["data", SPOOL, `${SPOOL}/`, `${SPOOL}/..`]) yield* end(`${folder}/${path}`)
    expect(readdirSync(`${folder}/${SPOOL}`)).toEqual(["lease"])
  }).pipe(Effect.provide(layer)))

it.scopedLive("refuses a lease of another version", () =>
  Effect.gen(function*() {
    const spool = yield* spoolWith({ lease: "partialwrap-lease 2\n" })
    expect((yield* Effect.flip(end(spool))).message).toMatch(/another version.*Cancel the job/)
    expect(existsSync(spool)).toBe(true)
  }).pipe(Effect.provide(layer)))
