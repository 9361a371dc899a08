// Checked by the compiler in `npm run typecheck`.
import { expectTypeOf } from "@effect/vitest"
import { Data, Effect } from "effect"
import {
  type FunctionFailed,
  mapModel,
  type Model,
  type NamedModel,
  namedModel,
  type NameError
} from "effect-partialwrap"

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
