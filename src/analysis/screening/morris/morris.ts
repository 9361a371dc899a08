import * as Effect from "effect/Effect"
import * as Scope from "effect/Scope"
import { makeEngine } from "../../../batch/Engine.ts"
import type { AllRunsFailed } from "../../../batch/failures.ts"
import { attempt } from "../../../core/errors/attempt.ts"
import { InvalidInput, LengthMismatch } from "../../../core/errors/errors.ts"
import type { Model } from "../../../core/model/model.ts"
import { evaluate, type ModelOutput } from "../evaluate.ts"
import { analysisOf } from "./analyze.ts"
import { layoutOf } from "./layout.ts"
import { sampleMorris } from "./sample.ts"
import type { MorrisOptions, MorrisResult } from "./types.ts"

/**
 * Ranks parameters by Morris's elementary effects. A failed run costs only the effects on either side of it. The
 * model's own error ends the analysis only when it is a fault of the set-up.
 */
export const morris = <E, R>(
  model: Model<ModelOutput, E, R>,
  options: MorrisOptions
): Effect.Effect<MorrisResult, E | InvalidInput | LengthMismatch | AllRunsFailed, R> =>
  Effect.gen(function*() {
    const design = yield* attempt(() => sampleMorris(options), InvalidInput, LengthMismatch)
    const analyze = yield* attempt(() => analysisOf(layoutOf(design), options), InvalidInput, LengthMismatch)
    const table = yield* Effect.scopedWith((scope) =>
      Effect.flatMap(
        Scope.extend(makeEngine(options, design.points.length), scope),
        (engine) => evaluate(engine, model, design.points)
      )
    )
    return analyze(table)
  })
