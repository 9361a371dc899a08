// Cuntz, Mai et al. (2015), Computationally inexpensive identification of noninformative model parameters by
// sequential screening, Water Resources Research 51.
import type { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import type { AllRunsFailed } from "../../../batch/failures.ts"
import { type FileError, type InvalidInput, type LengthMismatch, refuse } from "../../../core/errors/errors.ts"
import { wholeNumber } from "../../../core/errors/wholeNumber.ts"
import { Random } from "../../../numerics/Random.ts"
import type { ModelInput } from "../../../parameters/named.ts"
import type { WithParameters } from "../../../parameters/options.ts"
import { makeSpace, type Space } from "../../../parameters/space.ts"
import { analysing } from "../../evaluator/Evaluator.ts"
import { checkSize, levelsOf, MOST_TRAJECTORIES } from "../morris/trajectories.ts"
import { type ModelOutput, type Screener, withScreener } from "../rows.ts"
import { Evidence } from "./Evidence.ts"
import { describeResult, describeStep, openReport, type Report } from "./report.ts"
import { designStep, planOf } from "./step.ts"
import type { EeeFiles, EeeOptions, EeeResult, EeeStep } from "./types.ts"

/** What `eee` fails with, besides the model's own errors. */
export type EeeError = InvalidInput | LengthMismatch | AllRunsFailed

interface Settings<Name extends string>
  extends Readonly<Record<"ntFirst" | "ntLast" | "nSteps" | "minEffects", number>>
{
  readonly space: Space<Name>
  readonly random: Random
  readonly weight: boolean
}

const checkOptions = <Name extends string>(
  options: (EeeOptions | WithParameters<EeeOptions, Name>) & EeeFiles
): Settings<Name> => {
  const space = makeSpace<Name>(options, "draw")
  const ntFirst = wholeNumber("ntFirst", options.ntFirst ?? 5, 1, MOST_TRAJECTORIES)
  const ntLast = wholeNumber("ntLast", options.ntLast ?? 5, 1, MOST_TRAJECTORIES)
  const planned = ntFirst + ntLast
  const minEffects = wholeNumber("minEffects", options.minEffects ?? Math.ceil(planned / 2), 1, planned)
  const nSteps = levelsOf(options.nSteps)
  checkSize(planOf(space, space.free, Math.max(ntFirst, ntLast), nSteps))
  if (options.logFile !== undefined && options.logFile === options.plotFile) {
    refuse(`logFile and plotFile are both ${options.logFile}. Give each its own file.`)
  }
  return {
    space,
    ntFirst,
    ntLast,
    nSteps,
    minEffects,
    random: new Random(options.seed),
    weight: options.weight ?? false
  }
}

const screen = Effect.fnUntraced(function*<E, R, Name extends string>(
  { counter, ledger, run }: Screener<E, R>,
  { minEffects, nSteps, ntFirst, ntLast, random, space, weight }: Settings<Name>,
  report: Report
) {
  const evidence = new Evidence(space, weight)
  const runStep = Effect.fnUntraced(function*(kind: EeeStep["kind"], trajectories: number) {
    const screened = evidence.open
    if (screened.length === 0) return []
    const design = yield* analysing(() => designStep(space, planOf(space, screened, trajectories, nSteps), random))
    counter.total = ledger.runs + design.points.length
    counter.note = `${kind} step, ${screened.length} of ${space.free.length} parameters open`
    const found = evidence.add(kind, design, yield* run(design.points))
    yield* report.log(() => describeStep(evidence, space.names, screened, ledger.failures))
    return found
  })

  yield* report.log(() => [`Screening ${space.free.length} of ${space.names.length} parameters`])
  yield* runStep("first", ntFirst)
  // Without a single effect there is no threshold, and further runs could decide nothing.
  if (!Number.isNaN(evidence.cut.threshold)) {
    while ((yield* runStep("sequential", 1)).length > 0) continue
    yield* runStep("last", ntLast)
  }
  const result = evidence.conclude(minEffects, ledger)
  yield* report.log(() => describeResult(result))
  yield* report.plot(result)
  return result
})

/**
 * Efficient Elementary Effects: finds the parameters that matter, in about ten runs for each. A parameter with too
 * many failed runs is kept as undecided. The model's own error ends it only when that is a fault of the set-up.
 */
export function eee<E, R, Name extends string = string>(
  model: ModelInput<ModelOutput, E, R>,
  options: (EeeOptions | WithParameters<EeeOptions, Name>) & {
    readonly logFile?: undefined
    readonly plotFile?: undefined
  }
): Effect.Effect<EeeResult<Name>, E | EeeError, R>
/** `eee` with a log file or a plot file. `FileError` comes before the first run or not at all. */
export function eee<E, R, Name extends string = string>(
  model: ModelInput<ModelOutput, E, R>,
  options: (EeeOptions | WithParameters<EeeOptions, Name>) & EeeFiles
): Effect.Effect<EeeResult<Name>, E | EeeError | FileError, R | FileSystem>
export function eee<E, R, Name extends string = string>(
  model: ModelInput<ModelOutput, E, R>,
  options: (EeeOptions | WithParameters<EeeOptions, Name>) & EeeFiles
): Effect.Effect<EeeResult<Name>, E | EeeError | FileError, R | FileSystem> {
  return Effect.gen(function*() {
    const settings = yield* analysing(() => checkOptions<Name>(options))
    const task = { analysis: "eee", options, labels: settings.space.labels } as const
    return yield* withScreener(
      model,
      task,
      (screener) => Effect.flatMap(openReport(options), (report) => screen(screener, settings, report))
    )
  })
}

/** Sequential Elementary Effects: another name for `eee`. */
export const see: typeof eee = eee
