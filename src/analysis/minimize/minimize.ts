import * as Effect from "effect/Effect"
import * as Either from "effect/Either"
import { InvalidInput, refuse } from "../../core/errors/errors.ts"
import type { Model } from "../../core/model/model.ts"
import type { Method } from "../search/method.ts"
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
}

const methods: Record<MinimizeMethod, { readonly steps: Method; readonly runsPerParameter: number }> = {
  surrogate: { steps: surrogate, runsPerParameter: 250 },
  bfgs: { steps: bfgs, runsPerParameter: 500 },
  nelderMead: { steps: nelderMead, runsPerParameter: 500 },
  differentialEvolution: { steps: differentialEvolution, runsPerParameter: 5000 },
  cmaEs: { steps: cmaEs, runsPerParameter: 2500 }
}

const bare = (name: string): string => String(name).replace(/[-_ ]/g, "").toLowerCase()

const read = (value: number): Either.Either<{ outcome: number; value: number }, string> => {
  if (typeof value !== "number" && value !== null && value !== undefined) {
    refuse("minimize needs a model that returns one number. Score its result first, or use leastSquares.")
  }
  return Number.isFinite(value) ? Either.right({ outcome: value, value }) : Either.left(`The result was ${value}.`)
}

/** Searches within bounds for the vector with the lowest value. A run that fails or gives NaN counts as a bad point. */
export const minimize = <E, R>(
  model: Model<number, E, R>,
  options: MinimizeOptions
): Effect.Effect<SearchResult, E | CalibrationError, R> => {
  const { batchSize, method = "surrogate" } = options
  // Untyped callers may spell it as scipy does.
  const chosen = Object.entries(methods).find(([name]) => bare(name) === bare(method))?.[1]
  if (chosen === undefined) {
    const message = `method must be one of ${Object.keys(methods).join(", ")}, but is "${method}".`
    return Effect.fail(new InvalidInput({ message }))
  }
  const defaultMaxRuns = (dimensions: number): number => chosen.runsPerParameter * dimensions
  return search(model, options, { defaultMaxRuns, batchSize, read, failed: Infinity, steps: chosen.steps })
}
