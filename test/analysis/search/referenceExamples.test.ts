import { expect, it } from "@effect/vitest"
import { Effect } from "effect"
import { exeWrapper } from "effect-partialwrap"
import { minimize } from "effect-partialwrap/calibration"
import { layer } from "effect-partialwrap/node"
import { rastriginBounds, rastriginFolder, rastriginProgram } from "./rastriginProgram.ts"

it.scopedLive("BFGS finds the zero of a Rastrigin program from [0.1, 0.2, 0.3]", () =>
  Effect.gen(function*() {
    const model = exeWrapper({ ...rastriginProgram, cwd: yield* rastriginFolder })
    const result = yield* minimize(model, { ...rastriginBounds(3), method: "bfgs", x0: [0.1, 0.2, 0.3] })
    expect(result).toMatchObject({ reason: "converged", failures: [] })
    expect(result.value).toBeLessThan(1e-10)
    expect(result.runs).toBeLessThan(200)
  }).pipe(Effect.provide(layer)))
