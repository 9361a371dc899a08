import { FileSystem } from "@effect/platform"
import { expect, it } from "@effect/vitest"
import { Effect, Either, Fiber, Schema, type Utils } from "effect"
import * as P from "effect-partialwrap"
import { layer, Memory } from "effect-partialwrap/memory"

const file = "runs/j.jsonl"
type Step = Utils.YieldWrap<Effect.Effect<unknown, unknown, unknown>>
const test = (name: string, body: () => Generator<Step, void, never>) =>
  it.effect(name, () => (Effect.gen(body) as Effect.Effect<void>).pipe(Effect.scoped, Effect.provide(layer({}))))
const runs = Effect.map(P.readJournal(file), ({ runs }) => runs)
const first = (x: ArrayLike<number>) => Effect.succeed(x[0])
const settle = Effect.repeatN(Effect.yieldNow(), 20)

test("tells 0 from -0, and takes all NaNs as one", function*() {
  const model = yield* P.withJournal(first, { file })
  const otherNaN = new Float64Array(Uint32Array.of(1, 0xfff80000).buffer)
  for (const x of [[0], [-0], [NaN], otherNaN, [0]]) expect(yield* model(x)).toBe(x[0])
  expect(yield* runs).toHaveLength(3)
})

test("shares a running vector, survives its first caller, and gives each a copy", function*() {
  const gate = yield* Effect.makeLatch()
  let starts = 0
  const model = yield* P.withJournal(() => (starts++, Effect.as(gate.await, { q: [1] })), { file })
  const leader = yield* Effect.fork(model([1]))
  yield* settle
  const others = yield* Effect.fork(Effect.all([model([1]), model([1])], { concurrency: 2 }))
  yield* settle
  expect(starts).toBe(1)
  yield* Fiber.interrupt(leader)
  expect(yield* runs).toEqual([])
  yield* gate.open
  const [a, b] = yield* Fiber.join(others)
  a.q.push(2)
  expect([b, yield* model([1]), starts]).toEqual([{ q: [1] }, { q: [1] }, 2])
})

test("records a result although the caller is interrupted during the append", function*() {
  const fs = yield* FileSystem.FileSystem
  const gate = yield* Effect.makeLatch(true)
  const open: typeof fs.open = (...args) =>
    Effect.map(fs.open(...args), (handle) => ({ ...handle, writeAll: (data) => gate.whenOpen(handle.writeAll(data)) }))
  const model = yield* Effect.provideService(P.withJournal(first, { file }), FileSystem.FileSystem, { ...fs, open })
  yield* gate.close
  const caller = yield* Effect.fork(model([1]))
  yield* settle
  yield* Fiber.interruptFork(caller)
  yield* settle
  yield* gate.open
  yield* Fiber.await(caller)
  expect(yield* runs).toHaveLength(1)
})

test("runs failures again, or replays them on request", function*() {
  let calls = 0
  const flaky = () => ++calls < 3 ? Effect.fail({ _tag: "Diverged", step: calls, at: new Date() }) : Effect.succeed(5)
  const once = (replayFailures?: P.JournalOptions["replayFailures"]) =>
    Effect.scoped(Effect.flatMap(P.withJournal(flaky, { file, replayFailures }), (f) => Effect.merge(f([1]))))
  yield* once()
  expect(yield* once()).toMatchObject({ _tag: "Diverged", step: 2 })
  expect(yield* once(true)).toMatchObject({
    _tag: "ReplayedFailure",
    failure: { tag: "Diverged", details: { step: 2 } }
  })
  expect(yield* once(({ tag }) => tag === "RunFailed")).toBe(5)
  expect([yield* once(true), calls]).toEqual([5, 3])
})

test("refuses results that would come back different, and hands them over", function*() {
  const circular: Array<unknown> = []
  circular.push(circular)
  const results = [new Date(), undefined, { a: [new Map()] }, new Array(2), circular, () => 1, Buffer.of(1)]
  const model = yield* P.withJournal((x) => Effect.succeed(results[x[0]]), { file })
  for (const [index, result] of results.entries()) {
    const error = yield* Effect.flip(model([index]))
    expect(error.message).toMatch(/schema/)
    expect((error as P.ResultNotRecorded).result).toBe(result)
  }
  expect(yield* runs).toEqual([])
})

test("keeps other results through a schema", function*() {
  class Peak extends Schema.Class<Peak>("Peak")({ at: Schema.Date, q: Schema.Number }) {}
  const peak = new Peak({ at: new Date(5), q: NaN })
  const study = Effect.flatMap(P.withJournal(() => Effect.succeed(peak), { file, schema: Peak }), (f) => f([1]))
  yield* Effect.scoped(study)
  expect(yield* Effect.scoped(study)).toStrictEqual(peak)
  expect((yield* runs).map(({ result }) => Either.merge(result))).toEqual([{ at: peak.at.toISOString(), q: NaN }])
})

test("takes back half a line when the disk fills, and goes on later", function*() {
  const fs = yield* FileSystem.FileSystem
  const open: typeof fs.open = (...args) =>
    Effect.map(fs.open(...args), (handle) => ({
      ...handle,
      writeAll: (data) => Effect.andThen(handle.writeAll(data.subarray(0, 9)), handle.writeAll(data.subarray(9)))
    }))
  const model = yield* Effect.provideService(P.withJournal(first, { file }), FileSystem.FileSystem, { ...fs, open })
  yield* Effect.forEach([1, 2, 3], (value) => model([value]), { concurrency: 3 })
  const before = yield* Memory.files
  yield* Memory.injectFault({ operation: "write", nth: 2, code: "ENOSPC" })
  expect(yield* Effect.flip(model([4]))).toMatchObject({ result: 4, cause: { reason: "DiskFull" } })
  expect(yield* Memory.files).toEqual(before)
  yield* model([4])
  expect(yield* runs).toHaveLength(4)
})

test("flushes only with sync", function*() {
  const careful = yield* P.withJournal(first, { file, sync: true })
  const quick = yield* P.withJournal(first, { file: "other" })
  yield* Memory.injectFault({ operation: "sync" })
  expect(yield* quick([1])).toBe(1)
  expect((yield* Effect.flip(careful([1])))._tag).toBe("ResultNotRecorded")
})

test("refuses a second writer, another length, and use after the scope", function*() {
  const closed = yield* Effect.scoped(Effect.tap(P.withJournal(first, { file }), (f) => f([1, 2])))
  expect((yield* Effect.flip(closed([1, 2]))).message).toMatch(/closed/)
  expect((yield* Effect.flip(P.withJournal(first, { file, identity: "b" })))._tag).toBe("JournalMismatch")
  const model = yield* P.withJournal(first, { file })
  expect((yield* Effect.flip(model([1])))._tag).toBe("LengthMismatch")
  yield* (yield* FileSystem.FileSystem).symlink(file, "link")
  expect((yield* Effect.flip(P.withJournal(first, { file: "link" })))._tag).toBe("JournalInUse")
})

test("tells models apart by what decides their results", function*() {
  const exe = (options: object) =>
    P.exeWrapper({
      command: ["./a"],
      env: { KEY: "secret" },
      parameterFile: "p",
      parameterWriter: P.standardParameterWriter,
      outputFile: "o",
      outputReader: P.standardOutputReader,
      ...options
    })
  const scaled = (x: Array<number>, by: ArrayLike<number>) => x[0] * by[0]
  const open = (model: P.Model<unknown, unknown, unknown>, identity?: string) =>
    Effect.scoped(P.withJournal(model, { file, identity }))
  yield* open(exe({}))
  yield* open(exe({ timeout: 5, isolate: true, retry: 2, cwd: undefined }))
  expect((yield* Memory.files)[file]).not.toContain("secret")
  const others = [
    ...[{ command: "./b" }, { cwd: "b" }, { env: {} }, { outputReader: () => 1 }, { readerArgs: [1] }].map(exe),
    exe({ onError: () => 1 }),
    P.withMask(exe({}), { x0: [1, 2], mask: [1, 0] }),
    P.withMask(exe({}), { x0: [1, 3], mask: [1, 0] }),
    P.withMask(exe({}), { x0: [1, 3], mask: [0, 1] }),
    ...[[1], [2], Float64Array.of(1), Float64Array.of(2)].map((by) => P.functionWrapper(scaled, by)),
    first,
    () => Effect.succeed(2)
  ]
  const errors = (yield* Effect.forEach(others, (model) => Effect.flip(open(model)))) as Array<P.JournalMismatch>
  expect(new Set(errors.map(({ identity }) => identity)).size).toBe(others.length)
  yield* open(first, /identity: "(.*)"/.exec(errors[0].message)![1])
})
