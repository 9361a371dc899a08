import { expect, it } from "@effect/vitest"
import { Effect, Logger, LogLevel } from "effect"
import { exeWrapper } from "effect-partialwrap"
import { layer } from "effect-partialwrap/memory"
import { standard, sum } from "./standard.ts"

const machine = Effect.provide(layer({ programs: { model: sum } }))

it.effect("gives each run a span under the caller's", () =>
  Effect.gen(function*() {
    const model = exeWrapper({ ...standard, outputReader: () => Effect.currentSpan })
    const span = yield* Effect.withSpan(model([1, 2]), "study")
    expect(span).toMatchObject({
      name: "exeWrapper.run",
      status: { _tag: "Ended" },
      parent: { value: { name: "study" } }
    })
    expect(Object.fromEntries(span.attributes)).toEqual({ command: ["./model"], x: [1, 2] })
  }).pipe(machine))

it.effect("logs the start and the end of a run at the debug level", () =>
  Effect.gen(function*() {
    const lines: Array<string> = []
    const logger = Logger.replace(
      Logger.defaultLogger,
      Logger.make(({ message }) => lines.push([message].flat().join(" ")))
    )
    const run = Effect.provide(exeWrapper(standard)([1]), logger)
    yield* run
    expect(lines).toEqual([])
    yield* Logger.withMinimumLogLevel(run, LogLevel.Debug)
    expect(lines).toEqual([expect.stringMatching(/^Started \.\/model as process \d+/), "The run finished"])
  }).pipe(machine))
