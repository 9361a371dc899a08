import * as Effect from "effect/Effect"
import { callAsEffect } from "../core/model/model.ts"
import { spellIntegers } from "../parameters/integers.ts"
import { copyVector } from "../parameters/labels.ts"
import { FunctionFailed, isSetupError } from "./errors.ts"
import { pathsOf, type Run } from "./run.ts"

/** Calls the user's writer. Its own errors pass through. */
export const writeParameters = (run: Run): Effect.Effect<unknown, unknown> => {
  const { parameterFile, parameterWriter, writerArgs = [], writerOptions } = run.plan.options
  const x = spellIntegers(copyVector(run.x), run.plan.integers)
  return callAsEffect(
    () =>
      parameterWriter(pathsOf(run, parameterFile), x, ...writerArgs, {
        pid: run.pid,
        ...writerOptions
      }),
    (cause) => Effect.fail(isSetupError(cause) ? cause : new FunctionFailed({ x: run.x, cause })),
    // A Promise cannot be stopped, and one that went on writing after the clean-up would spoil the template.
    "finish"
  )
}
