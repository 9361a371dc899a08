import { describe, expect, it } from "@effect/vitest"
import { Console, Effect, Either, Fiber, Stream, TestClock } from "effect"
import { exeWrapper, makeProgressFeed, type Progress, runBatch, streamBatch } from "effect-partialwrap"
import { layer, Memory } from "effect-partialwrap/memory"
import { Platform } from "../../src/core/hooks/Hook.ts"
import { statusLine } from "../../src/core/hooks/statusLine.ts"
import { standard, sum } from "../wrap/standard.ts"

/** Takes |x| seconds, and fails below 0. */
const sleeper = (x: ArrayLike<number>) =>
  Effect.delay(x[0] < 0 ? Effect.fail(`bad ${x[0]}`) : Effect.succeed(x[0]), Math.abs(x[0]) * 1000)
const vectors = (...values: Array<number>) => values.map((value) => [value])
const inTime = <A, E, R>(batch: Effect.Effect<A, E, R>) =>
  Effect.flatMap(Effect.fork(batch), (fiber) => Effect.andThen(TestClock.adjust("1 day"), Fiber.join(fiber)))

describe("runBatch", () => {
  function* refilled() {
    const x = new Float64Array(1)
    for (x[0] of [3, -1, 2]) yield x
  }

  it.effect.each(
    [
      ["an array", () => vectors(3, -1, 2)],
      ["a generator that refills one array", refilled],
      ["a Stream", () => Stream.rechunk(Stream.fromIterable(vectors(3, -1, 2)), 2)]
    ] as const
  )(
    "gives results and failures in the order of %s",
    ([, xs]) =>
      Effect.map(
        inTime(runBatch(sleeper, xs(), { concurrency: 8 })),
        (results) => expect(results).toEqual([Either.right(3), Either.left("bad -1"), Either.right(2)])
      )
  )

  it.effect("takes no vectors", () => Effect.map(runBatch(sleeper, []), (results) => expect(results).toEqual([])))

  it.effect("keeps the other slots going beside a slow run, and never passes the bound", () =>
    Effect.gen(function*() {
      const events: Array<Progress> = []
      const xs = vectors(100, ...Array(200).fill(1))
      yield* inTime(runBatch(sleeper, xs, { concurrency: 3, progress: (event) => void events.push(event) }))
      expect(Math.max(...events.map(({ running }) => running))).toBe(3)
      expect(events.at(-1)).toMatchObject({ done: 201, elapsedSeconds: 100, finished: true })
    }))

  it.effect("stops at the first failure, with the runs that had ended", () =>
    Effect.gen(function*() {
      const stopped = yield* inTime(
        Effect.flip(runBatch(sleeper, vectors(9, 1, -2, 1), { concurrency: 2, stopOnFailure: true }))
      )
      expect(stopped).toMatchObject({ _tag: "BatchStopped", cause: "bad -2", done: 2, failed: 1 })
      expect(stopped.runs.map(({ index }) => index)).toEqual([1, 2])
    }))

  it.effect("stops past a failure rate, but not on a few early failures", () =>
    Effect.gen(function*() {
      const options = { maxFailureRate: 0.5, minRuns: 4 }
      expect(yield* inTime(runBatch(sleeper, vectors(-1, -1, 1, 1, 1), options))).toHaveLength(5)
      expect(yield* inTime(Effect.flip(runBatch(sleeper, vectors(-1, -1, -1, 1, 1), options)))).toMatchObject({
        done: 4,
        failed: 3
      })
    }))

  it.effect.each([{ concurrency: 0 }, { concurrency: 1.5 }, { maxFailureRate: 20 }])(
    "refuses %j",
    (options) =>
      Effect.map(Effect.flip(runBatch(sleeper, [[1]], options)), ({ _tag }) => expect(_tag).toBe("InvalidInput"))
  )
})

describe("streamBatch", () => {
  it.effect("emits runs as they end, and those under way before an error of the input", () =>
    Effect.gen(function*() {
      const seen: Array<number> = []
      const xs = Stream.concat(Stream.make([5], [1]), Stream.fail("unreadable"))
      const runs = Stream.runForEach(
        streamBatch(sleeper, xs, { concurrency: 4 }),
        ({ index }) => Effect.sync(() => seen.push(index))
      )
      expect(yield* inTime(Effect.flip(runs))).toBe("unreadable")
      expect(seen).toEqual([1, 0])
    }))

  it.effect("emits every run before a stop, and waits for a slow consumer", () =>
    Effect.gen(function*() {
      let [started, consumed, lead] = [0, 0, 0]
      const model = () => ++started === 5000 ? Effect.fail("last") : Effect.void
      const runs = streamBatch(model, Stream.forever(Stream.make([0])), { stopOnFailure: true })
      yield* Effect.flip(
        Stream.runForEach(runs, () => Effect.map(Effect.yieldNow(), () => lead = Math.max(lead, started - ++consumed)))
      )
      expect(consumed).toBe(5000)
      expect(lead).toBeLessThan(600)
    }))

  it.effect("ends the runs, removes their files and closes the generator when it is left", () =>
    Effect.gen(function*() {
      let isClosed = false
      function* endless() {
        try {
          for (let value = 0;; value++) yield [value]
        } finally {
          isClosed = true
        }
      }
      const runs = streamBatch(exeWrapper({ ...standard, isolate: true }), endless(), { concurrency: 4 })
      expect(yield* inTime(Stream.runCount(Stream.take(runs, 6)))).toBe(6)
      expect([isClosed, yield* Memory.files]).toEqual([true, {}])
    }).pipe(
      Effect.provide(layer({ programs: { model: (context) => Effect.delay(Effect.sync(() => sum(context)), 1000) } }))
    ))
})

describe("progress", () => {
  it.effect("is a Stream of events with the rate and the time left", () =>
    Effect.gen(function*() {
      const feed = yield* makeProgressFeed
      yield* inTime(runBatch(sleeper, vectors(2, -2, 2, 2), { progress: feed.report }))
      const events = [...yield* Stream.runCollect(feed.events)]
      expect(events.find(({ done }) => done === 2)).toMatchObject({ failed: 1, total: 4, rate: 0.5, secondsLeft: 4 })
      expect(events.map(({ finished }) => finished)).toEqual([...Array(8).fill(false), true])
    }))

  it.effect("forgets the instant answers of a journal", () =>
    Effect.gen(function*() {
      let left: number | undefined
      const progress = (event: Progress) => void (event.done === 550 && (left = event.secondsLeft))
      yield* inTime(runBatch(sleeper, vectors(...Array(500).fill(0), ...Array(60).fill(10)), { progress }))
      expect(left).toBe(100)
    }))

  const batch = inTime(runBatch(sleeper, vectors(60, -60), { progress: true }))

  it.effect("prints plain lines without a terminal", () =>
    Effect.gen(function*() {
      const lines: Array<string> = []
      yield* Effect.consoleWith((real) =>
        Console.withConsole(batch, { ...real, unsafe: { ...real.unsafe, error: (line) => lines.push(line) } })
      )
      expect(lines[1]).toBe("1/2 runs, 0 running, 60.0 s/run, 1:00 left")
      expect(lines.at(-1)).toBe("2/2 runs, 1 failed, 60.0 s/run, took 2:00")
    }))

  it.effect("draws one line that fits on a terminal", () =>
    Effect.gen(function*() {
      const draws: Array<string> = []
      const platform = statusLine.offer({}, { columns: () => 30, write: (text) => void draws.push(text) })
      yield* Effect.provideService(batch, Platform, platform)
      expect(draws[1]).toBe(`\r${"█".repeat(10)}${"░".repeat(10)} 1/2 runs\x1b[K`)
      expect(draws.join("").indexOf("\n")).toBe(draws.join("").length - 1)
    }))
})
