import * as Effect from "effect/Effect"
import * as Scope from "effect/Scope"
import { type EngineOptions, makeEngine } from "../../../batch/Engine.ts"
import type { AllRunsFailed } from "../../../batch/failures.ts"
import { attempt } from "../../../core/errors/attempt.ts"
import { InvalidInput, LengthMismatch } from "../../../core/errors/errors.ts"
import type { Model } from "../../../core/model/model.ts"
import { confidenceOf } from "../../../numerics/statistics.ts"
import { describeFailures, evaluate, type ModelOutput } from "../evaluate.ts"
import { resultOf, type SobolAnalysisOptions } from "./analyze.ts"
import { sampleSobol, type SobolDesignOptions } from "./sample.ts"
import type { SobolResult } from "./types.ts"

/** The options of `sobol`. */
export interface SobolOptions extends SobolDesignOptions, SobolAnalysisOptions, EngineOptions {}

/**
 * The share of a model's variance that each parameter causes, alone and with others (Sobol', 2001). Failed runs leave
 * out only the terms that need them. A fault of the set-up, such as a missing program, fails it at once.
 */
export const sobol = <E, R>(
  model: Model<ModelOutput, E, R>,
  options: SobolOptions
): Effect.Effect<SobolResult, E | InvalidInput | LengthMismatch | AllRunsFailed, R> =>
  Effect.gen(function*() {
    const confidence = yield* attempt(() => confidenceOf(options.confidence), InvalidInput)
    const design = yield* attempt(() => sampleSobol(options), InvalidInput, LengthMismatch)
    const runs = design.points.length
    // The engine's scope stays apart from one that the model may need.
    const table = yield* Effect.scopedWith((scope) =>
      Effect.flatMap(Scope.extend(makeEngine(options, runs), scope), (engine) => evaluate(engine, model, design.points))
    )
    if (table.failures.length > 0) yield* Effect.logWarning(`sobol: ${describeFailures(table.failures, runs)}`)
    return resultOf(design, table, confidence)
  })
