import * as Effect from "effect/Effect"
import type { EngineOptions } from "../../../batch/Engine.ts"
import type { AllRunsFailed } from "../../../batch/failures.ts"
import type { InvalidInput, LengthMismatch } from "../../../core/errors/errors.ts"
import { confidenceOf } from "../../../numerics/statistics.ts"
import { getLabels } from "../../../parameters/labels.ts"
import type { ModelInput } from "../../../parameters/named.ts"
import type { WithParameters } from "../../../parameters/options.ts"
import { analysing } from "../../evaluator/Evaluator.ts"
import { describeFailures } from "../../evaluator/Ledger.ts"
import { type ModelOutput, withScreener } from "../rows.ts"
import { type SobolAnalysisOptions, summariseSobol } from "./analyze.ts"
import { designSobol, type SobolDesignOptions } from "./sample.ts"
import type { SobolResult } from "./types.ts"

/** The options of `sobol`. */
export interface SobolOptions extends SobolDesignOptions, SobolAnalysisOptions, EngineOptions {}

/**
 * The share of a model's variance that each parameter causes, alone and with others (Sobol', 2001). Failed runs leave
 * out only the terms that need them. A fault of the set-up, such as a missing program, fails it at once.
 */
export const sobol = <E, R, Name extends string = string>(
  model: ModelInput<ModelOutput, E, R>,
  options: SobolOptions | WithParameters<SobolOptions, Name>
): Effect.Effect<SobolResult<Name>, E | InvalidInput | LengthMismatch | AllRunsFailed, R> =>
  Effect.gen(function*() {
    const confidence = yield* analysing(() => confidenceOf(options.confidence))
    const design = yield* analysing(() => designSobol<Name>(options))
    const { points } = design
    const task = { analysis: "sobol", options, labels: getLabels(points[0]), total: points.length } as const
    const table = yield* withScreener(model, task, ({ run }) => run(points))
    const { failures, runs } = table.ledger
    if (failures.length > 0) yield* Effect.logWarning(`sobol: ${describeFailures(failures, runs)}`)
    return summariseSobol(design, table, confidence)
  })
