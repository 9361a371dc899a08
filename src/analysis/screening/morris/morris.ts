import * as Effect from "effect/Effect"
import type { AllRunsFailed } from "../../../batch/failures.ts"
import type { InvalidInput, LengthMismatch } from "../../../core/errors/errors.ts"
import { getLabels } from "../../../parameters/labels.ts"
import type { ModelInput } from "../../../parameters/named.ts"
import type { WithParameters } from "../../../parameters/options.ts"
import { analysing } from "../../evaluator/Evaluator.ts"
import { type ModelOutput, withScreener } from "../rows.ts"
import { prepareAnalysis } from "./analyze.ts"
import { designMorris } from "./sample.ts"
import type { MorrisOptions, MorrisResult } from "./types.ts"

/**
 * Ranks parameters by Morris's elementary effects. A failed run costs only the effects on either side of it. The
 * model's own error ends the analysis only when it is a fault of the set-up.
 */
export const morris = <E, R, Name extends string = string>(
  model: ModelInput<ModelOutput, E, R>,
  options: MorrisOptions | WithParameters<MorrisOptions, Name>
): Effect.Effect<MorrisResult<Name>, E | InvalidInput | LengthMismatch | AllRunsFailed, R> =>
  Effect.gen(function*() {
    const design = yield* analysing(() => designMorris<Name>(options))
    const analyze = yield* analysing(() => prepareAnalysis(design, options))
    const { points } = design
    const task = { analysis: "morris", options, labels: getLabels(points[0]), total: points.length } as const
    return analyze(yield* withScreener(model, task, ({ run }) => run(points)))
  })
