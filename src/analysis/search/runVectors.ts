import * as Effect from "effect/Effect"
import * as Either from "effect/Either"
import type { BatchRun, Engine } from "../../batch/Engine.ts"
import { endsAnalysis } from "../../batch/failures.ts"
import { sourceOfIterable } from "../../batch/source.ts"
import type { Model } from "../../core/model/model.ts"

/** The results in order. An error that says nothing about the parameters ends the search at once. */
export const runVectors = <A, E, R>(
  engine: Engine,
  model: Model<A, E, R>,
  xs: ReadonlyArray<ReadonlyArray<number>>
): Effect.Effect<Array<Either.Either<A, E>>, E, R> =>
  Effect.suspend(() => {
    const results = Array<Either.Either<A, E>>(xs.length)
    const store = ({ index, result }: BatchRun<A, E>): Effect.Effect<void, E> => {
      // Copied, since a model may fill one array again and again.
      results[index] = Either.map(result, (value) => (value as { slice?: () => A } | undefined)?.slice?.() ?? value)
      return Either.isLeft(result) && endsAnalysis(result.left) ? Effect.fail(result.left) : Effect.void
    }
    return Effect.as(engine.runEach(model, sourceOfIterable(xs), store), results)
  })
