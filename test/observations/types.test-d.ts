import * as Effect from "effect/Effect"
import { expectTypeOf } from "vitest"
import { leastSquares, makeObservations, type ObservedSeries, readObservations } from "../../src/calibration.ts"
import { residualModel, scoreModel, seriesReader, type TimeSeries } from "../../src/calibration.ts"
import { namedModel } from "../../src/index.ts"

const resultOf = <A, E, R>(_: Effect.Effect<A, E, R>): A => undefined as A

const time = "Date"
expectTypeOf(resultOf(readObservations("f", { time, value: "Q" }))).toEqualTypeOf<ObservedSeries>()
expectTypeOf(resultOf(readObservations("f", { variable: "Q" }))).toEqualTypeOf<ObservedSeries>()
expectTypeOf(resultOf(readObservations("f", { time, value: ["a", "b"] })))
  .toEqualTypeOf<Record<"a" | "b", ObservedSeries>>()
expectTypeOf(resultOf(readObservations("f", { time, value: { up: "Q1" }, site: "Site" })))
  .toEqualTypeOf<Record<"up", Record<string, ObservedSeries>>>()
// @ts-expect-error A misspelt option.
readObservations("f", { time, value: "Q", sigam: 1 })

expectTypeOf(resultOf(seriesReader({ time, value: "q" })("f"))).toEqualTypeOf<TimeSeries>()
expectTypeOf(resultOf(seriesReader({ name: "well", value: "h" })("f"))).toEqualTypeOf<Record<string, number>>()

const gauge = makeObservations([1, 2])
const parameters = { a: { lower: 0, upper: 1 }, b: { lower: 0, upper: 1 } }
const line = namedModel(parameters, ({ a, b }) => [a, a + b])
expectTypeOf(residualModel(line, gauge).names).toEqualTypeOf<ReadonlyArray<"a" | "b">>()
expectTypeOf(resultOf(leastSquares(residualModel(line, gauge), { parameters })).parameters.a).toEqualTypeOf<number>()
expectTypeOf(resultOf(scoreModel(([a, b]) => Effect.succeed([a, b]), gauge, "kge")([1, 2]))).toEqualTypeOf<number>()
