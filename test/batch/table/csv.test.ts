import { expect, it } from "@effect/vitest"
import { Effect, Either, FastCheck } from "effect"
import { formatBatchCsv, writeBatchCsv } from "effect-partialwrap"
import { NdArray } from "effect-partialwrap/array"
import { layer, Memory } from "effect-partialwrap/memory"

it("spreads arrays and records over columns, and leaves a failed run's empty", () => {
  const results = [Either.left(new Error("no\n  luck, again")), Either.right({ k: 1n, flow: Float64Array.of(2, 3) })]
  expect(formatBatchCsv([[0.1], [-0]], results, { names: ["k"] })).toBe(
    'run,k,value.k,flow[0],flow[1],error\n0,0.1,,,,"no | luck, again"\n1,-0,1,2,3,\n'
  )
})

it("spreads an NdArray like nested arrays", () => {
  const results = [Either.right(NdArray.from([[1, 2], [null, 4]])), Either.right({ peak: NdArray.from(5) })]
  expect(formatBatchCsv([[], []], results)).toBe(
    "run,value[0][0],value[0][1],value[1][0],value[1][1],peak,error\n0,1,2,,4,,\n1,,,,,5,\n"
  )
})

it("shows that a run failed even if its error has no text", () => {
  expect(formatBatchCsv([[]], [Either.left("")])).toBe("run,error\n0,failed\n")
})

it("keeps text from running as a formula", () => {
  expect(formatBatchCsv([[-1]], [Either.right('=1+"2"')], { names: ["@a"] })).toBe(
    'run,\'@a,value,error\n0,-1,"\'=1+""2""",\n'
  )
})

it("writes numbers exactly", () => {
  const isExact = (value: number) => Object.is(Number(formatBatchCsv([[]], [Either.right(value)]).split(",")[3]), value)
  FastCheck.assert(FastCheck.property(FastCheck.double(), isExact), { seed: 1 })
})

it.effect("writes a file, and none for parts that do not belong together", () =>
  Effect.gen(function*() {
    yield* writeBatchCsv("runs.csv", [[1]], [Either.right(2)])
    expect((yield* Effect.flip(writeBatchCsv("runs.csv", [[1]], [])))._tag).toBe("LengthMismatch")
    expect((yield* Effect.flip(writeBatchCsv("runs.csv", [[1]], [Either.right(2)], { names: ["run"] })))._tag).toBe(
      "InvalidInput"
    )
    expect(yield* Memory.files).toEqual({ "runs.csv": "run,x0,value,error\n0,1,2,\n" })
  }).pipe(Effect.provide(layer())))
