// Checked by the compiler in `npm run typecheck`.
import { expectTypeOf } from "@effect/vitest"
import { Data, Effect } from "effect"
import {
  exeWrapper,
  type FunctionFailed,
  mapModel,
  type Model,
  type NamedModel,
  namedModel,
  type NameError,
  runBatch,
  subParamsNames,
  withJournal,
  withMask
} from "effect-partialwrap"
import { leastSquares, minimize, samplePosterior } from "effect-partialwrap/calibration"
import { namelistWriter } from "effect-partialwrap/model-files"
import { eee, morris, sobol } from "effect-partialwrap/screening"
import { standard } from "../wrap/standard.ts"

class Dry extends Data.TaggedError("Dry") {}
declare const plain: Model<Array<number>, Dry, "Disk">

const parameters = { a: { lower: 0, upper: 1, log: false }, b: { tiedTo: "a", factor: 2 }, c: { value: 3 } }
const named = namedModel(parameters, ({ a, b, c }) => [a, b, c])

expectTypeOf(named).toEqualTypeOf<NamedModel<"a" | "b" | "c", Array<number>, FunctionFailed | NameError>>()
expectTypeOf(mapModel(named, String)).toEqualTypeOf<NamedModel<"a" | "b" | "c", string, FunctionFailed | NameError>>()
expectTypeOf(mapModel(plain, async (x) => x[0])).toEqualTypeOf<Model<number, Dry | FunctionFailed, "Disk">>()
expectTypeOf(mapModel(([a, b]) => Effect.succeed(a + b), (sum) => sum)).toEqualTypeOf<Model<number, FunctionFailed>>()
expectTypeOf(mapModel((x: number[]) => Effect.succeed(x), (x) => x)).toEqualTypeOf<
  Model<Array<number>, FunctionFailed>
>()
expectTypeOf(mapModel(([a]) => a > 0 ? Effect.succeed(a) : Effect.fail(new Dry()), (a) => a))
  .toEqualTypeOf<Model<number, Dry | FunctionFailed>>()
expectTypeOf(mapModel(([a]) => a > 0 ? Effect.succeed(a) : new Dry(), (a) => a))
  .toEqualTypeOf<Model<number, Dry | FunctionFailed>>()
expectTypeOf(mapModel(() => Effect.fail(new Dry()), (a) => a)).toEqualTypeOf<Model<never, Dry | FunctionFailed>>()

named({ a: 1 })
// @ts-expect-error a misspelt name
named({ aa: 1 })

const exe = exeWrapper({ ...standard, parameterWriter: namelistWriter(parameters) })
type Name = "a" | "b" | "c"
expectTypeOf(exe.names).toEqualTypeOf<ReadonlyArray<Name>>()
expectTypeOf(exeWrapper({ ...standard, parameters }).names).toEqualTypeOf<ReadonlyArray<Name>>()
expectTypeOf(exeWrapper({ ...standard, parameterWriter: subParamsNames, writerArgs: [parameters] }).names)
  .toEqualTypeOf<ReadonlyArray<Name>>()
expectTypeOf(exeWrapper({ ...standard, parameterWriter: subParamsNames, writerArgs: [["k"]] }).names)
  .toEqualTypeOf<ReadonlyArray<"k">>()
expectTypeOf(withMask(exe, { x0: [], mask: [] }).names).toEqualTypeOf<ReadonlyArray<Name>>()

export const study = Effect.gen(function*() {
  const journaled = yield* withJournal(exe, { file: "runs.jsonl" })
  expectTypeOf(journaled.names).toEqualTypeOf<ReadonlyArray<Name>>()

  const best = yield* minimize(journaled, { parameters, constraints: ({ a, b }) => [a - b], maximize: true })
  const fit = yield* leastSquares(named, { parameters, x0: best.parameters })
  expectTypeOf(fit.parameters).toEqualTypeOf<Readonly<Record<Name, number>>>()
  expectTypeOf(fit.byName.a.standardError).toBeNumber()
  expectTypeOf((yield* samplePosterior(exe, { parameters })).byName.a.median).toBeNumber()
  expectTypeOf((yield* morris(exe, { parameters })).parameterNames).toEqualTypeOf<ReadonlyArray<Name>>()
  expectTypeOf((yield* sobol(exe, { parameters })).names).toEqualTypeOf<ReadonlyArray<Name>>()
  expectTypeOf((yield* eee(exe, { parameters })).names).toEqualTypeOf<ReadonlyArray<Name>>()
  yield* exe(fit.parameters)
  yield* runBatch(exe, [{ a: 1 }], { parameters })
  yield* minimize(([a, b]) => Effect.succeed(a + b), { lower: [0, 0], upper: [1, 1] })
  yield* runBatch((x: number[]) => Effect.succeed(x.map(String)), [[1]])

  // @ts-expect-error a misspelt name
  expectTypeOf(fit.parameters.aa)
  // @ts-expect-error a misspelt name
  yield* minimize(exe, { parameters, constraints: ({ aa }) => [aa] })
  // @ts-expect-error a misspelt key
  yield* minimize(exe, { parameters: { a: { lower: 0, upper: 1, logg: true } } })
})
