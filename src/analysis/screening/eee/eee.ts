// Cuntz, Mai et al. (2015), Computationally inexpensive identification of noninformative model parameters by
// sequential screening, Water Resources Research 51.
import type { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import * as Scope from "effect/Scope"
import { makeEngine } from "../../../batch/Engine.ts"
import type { AllRunsFailed } from "../../../batch/failures.ts"
import { attempt } from "../../../core/errors/attempt.ts"
import { type FileError, InvalidInput, LengthMismatch, refuse } from "../../../core/errors/errors.ts"
import { wholeNumber } from "../../../core/errors/wholeNumber.ts"
import type { Model } from "../../../core/model/model.ts"
import { Random } from "../../../numerics/Random.ts"
import { type Space, spaceOf } from "../../../parameters/space.ts"
import { evaluate, type ModelOutput } from "../evaluate.ts"
import { checkSize, levelsOf, MOST_TRAJECTORIES } from "../morris/trajectories.ts"
import { Evidence } from "./Evidence.ts"
import { describeResult, describeStep, openReport } from "./report.ts"
import { designStep, planOf } from "./step.ts"
import type { EeeFiles, EeeOptions, EeeResult, EeeStep } from "./types.ts"

type EeeError = InvalidInput | LengthMismatch | AllRunsFailed

interface Settings extends Readonly<Record<"ntFirst" | "ntLast" | "nSteps" | "minEffects", number>> {
  readonly space: Space
  readonly random: Random
}

const settingsOf = (options: EeeOptions & EeeFiles): Settings => {
  const space = spaceOf(options)
  const ntFirst = wholeNumber("ntFirst", options.ntFirst ?? 5, 1, MOST_TRAJECTORIES)
  const ntLast = wholeNumber("ntLast", options.ntLast ?? 5, 1, MOST_TRAJECTORIES)
  const planned = ntFirst + ntLast
  const minEffects = wholeNumber("minEffects", options.minEffects ?? Math.ceil(planned / 2), 1, planned)
  const nSteps = levelsOf(options.nSteps)
  checkSize(planOf(space, space.free, Math.max(ntFirst, ntLast), nSteps))
  if (options.logFile !== undefined && options.logFile === options.plotFile) {
    refuse(`logFile and plotFile are both ${options.logFile}. Give each its own file.`)
  }
  return { space, ntFirst, ntLast, nSteps, minEffects, random: new Random(options.seed) }
}

/**
 * Efficient Elementary Effects: finds the parameters that matter, in about ten runs for each. A parameter with too
 * many failed runs is kept as undecided. The model's own error ends it only when that is a fault of the set-up.
 */
export function eee<E, R>(
  model: Model<ModelOutput, E, R>,
  options: EeeOptions & { readonly logFile?: undefined; readonly plotFile?: undefined }
): Effect.Effect<EeeResult, E | EeeError, R>
/** `eee` with a log file or a plot file. `FileError` comes before the first run or not at all. */
export function eee<E, R>(
  model: Model<ModelOutput, E, R>,
  options: EeeOptions & EeeFiles
): Effect.Effect<EeeResult, E | EeeError | FileError, R | FileSystem>
export function eee<E, R>(
  model: Model<ModelOutput, E, R>,
  options: EeeOptions & EeeFiles
): Effect.Effect<EeeResult, E | EeeError | FileError, R | FileSystem> {
  return Effect.scopedWith(Effect.fnUntraced(function*(scope) {
    const settings = yield* attempt(() => settingsOf(options), InvalidInput, LengthMismatch)
    const { minEffects, nSteps, ntFirst, ntLast, random, space } = settings
    const engine = yield* Scope.extend(makeEngine(options), scope)
    const report = yield* openReport(options)
    const evidence = new Evidence(space, options.weight ?? false)
    const runStep = Effect.fnUntraced(function*(kind: EeeStep["kind"], trajectories: number) {
      const screened = evidence.open
      if (screened.length === 0) return []
      const plan = planOf(space, screened, trajectories, nSteps)
      const design = yield* attempt(() => designStep(space, plan, random), InvalidInput)
      engine.counter.total = evidence.runs + design.points.length
      engine.counter.note = `${kind} step, ${screened.length} of ${space.free.length} parameters open`
      const table = yield* evaluate(engine, model, design.points, evidence.width)
      const found = evidence.add(kind, design, table)
      yield* report.log(() => describeStep(evidence, space.names, screened, table.failures))
      return found
    })

    yield* report.log(() => [`Screening ${space.free.length} of ${space.names.length} parameters`])
    yield* runStep("first", ntFirst)
    // Without a single effect there is no threshold, and further runs could decide nothing.
    if (!Number.isNaN(evidence.cut.threshold)) {
      while ((yield* runStep("sequential", 1)).length > 0) continue
      yield* runStep("last", ntLast)
    }
    const result = evidence.conclude(minEffects)
    yield* report.log(() => describeResult(result))
    yield* report.plot(result)
    return result
  }))
}

/** Sequential Elementary Effects: another name for `eee`. */
export const see: typeof eee = eee
