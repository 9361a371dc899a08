import * as Effect from "effect/Effect"
import * as Either from "effect/Either"
import { refuse } from "../../core/errors/errors.ts"
import type { ModelInput } from "../../parameters/named.ts"
import type { WithParameters } from "../../parameters/options.ts"
import { makeSpace, type Space } from "../../parameters/space.ts"
import { analysing } from "../evaluator/Evaluator.ts"
import { followConstraints, polishAtLimits } from "../search/constraints.ts"
import { stepThroughIntegers } from "../search/integers.ts"
import type { Method, Strategy } from "../search/method.ts"
import { search } from "../search/search.ts"
import type { CalibrationError, SearchOptions, SearchResult } from "../search/types.ts"
import { bfgs } from "./bfgs.ts"
import { cmaEs } from "./cmaEs.ts"
import { differentialEvolution } from "./differentialEvolution.ts"
import { nelderMead } from "./nelderMead.ts"
import { surrogate } from "./surrogate/surrogate.ts"

/** The methods of `minimize`. */
export type MinimizeMethod = "surrogate" | "bfgs" | "nelderMead" | "differentialEvolution" | "cmaEs"

/** The options of `minimize`. */
export interface MinimizeOptions extends SearchOptions {
  /** `"surrogate"` by default, which needs the fewest runs. */
  readonly method?: MinimizeMethod | undefined
  /** The points to run at once: a population, or the proposals of the default method in one step. */
  readonly batchSize?: number | undefined
  /** Looks for the highest value. Results and `target` keep the model's sign. */
  readonly maximize?: boolean | undefined
}

interface MethodEntry {
  readonly steps: Method
  readonly runsPerParameter: number
  /** It only goes downhill from its start, and would stop at a constraint or on the first stair of an integer. */
  readonly isLocal?: boolean
}

const methods: Record<MinimizeMethod, MethodEntry> = {
  surrogate: { steps: surrogate, runsPerParameter: 250 },
  bfgs: { steps: bfgs, runsPerParameter: 500, isLocal: true },
  nelderMead: { steps: nelderMead, runsPerParameter: 500, isLocal: true },
  differentialEvolution: { steps: differentialEvolution, runsPerParameter: 5000 },
  cmaEs: { steps: cmaEs, runsPerParameter: 2500 }
}

const bare = (name: string): string => String(name).replace(/[-_ ]/g, "").toLowerCase()

const check = (value: unknown): void => {
  if (typeof value === "number" || value === null || value === undefined) return
  refuse("minimize needs a model that returns one number. Score its result first, or use leastSquares.")
}

const chooseMethod = (method: string): MethodEntry =>
  // Untyped callers may spell it as scipy does.
  Object.entries(methods).find(([name]) => bare(name) === bare(method))?.[1] ??
    refuse(`method must be one of ${Object.keys(methods).join(", ")}, but is "${method}".`)

/** A local method that copes with integers and constraints. */
const adapt = (steps: Method, space: Space): Method => (problem) =>
  stepThroughIntegers(problem, space, followConstraints({ steps, valueOf: (value) => value }))

const makeStrategy = (
  options: Omit<MinimizeOptions, "lower" | "upper" | "x0">,
  space: Space
): Strategy<number, number> => {
  const { batchSize, maximize = false, method = "surrogate" } = options
  if (typeof maximize !== "boolean") refuse(`maximize must be true or false, but is ${maximize}.`)
  const { isLocal, runsPerParameter, steps } = chooseMethod(method)
  return {
    analysis: "minimize",
    defaultMaxRuns: (dimensions) => runsPerParameter * dimensions,
    batchSize,
    maximize,
    check,
    read: (value) =>
      Number.isFinite(value)
        ? Either.right({ outcome: maximize ? -value : value, value })
        : Either.left(`The result was ${value}.`),
    failed: Infinity,
    steps: (problem) =>
      isLocal ? adapt(steps, space)(problem) : polishAtLimits(problem, space, steps, adapt(bfgs, space))
  }
}

/**
 * Searches within bounds for the vector with the lowest value. A run that fails or gives NaN counts as a bad point.
 *
 * @example
 * const parameters = { k: { lower: 1e-7, upper: 1e-3, log: true }, n: { lower: 1, upper: 8, integer: true } }
 * const best = yield* minimize(scoreModel(model, gauge, "kge"), { parameters, maxRuns: 200 })
 * best.parameters.k
 */
export const minimize = <E, R, Name extends string = string>(
  model: ModelInput<number, E, R>,
  options: MinimizeOptions | WithParameters<MinimizeOptions, Name>
): Effect.Effect<SearchResult<Name>, E | CalibrationError, R> =>
  Effect.gen(function*() {
    const space = yield* analysing(() => makeSpace<Name>(options, "search"))
    return yield* search(model, space, options, yield* analysing(() => makeStrategy(options, space)))
  })

/** `minimize` with `maximize: true`: searches for the highest value. */
export const maximize: typeof minimize = (model, options) => minimize(model, { ...options, maximize: true })
