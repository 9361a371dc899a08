import { expect, it } from "@effect/vitest"
import { Effect } from "effect"
import { exeMaskWrapper, exeWrapper } from "effect-partialwrap"
import { minimize } from "effect-partialwrap/calibration"
import { layer } from "effect-partialwrap/node"
import { rastriginBounds, rastriginFolder, rastriginProgram } from "../analysis/search/rastriginProgram.ts"
import { requireProgram } from "./support.ts"

const options = { method: "differentialEvolution", concurrency: 2 } as const

it.scopedLive("finds the zero of a Rastrigin program", () =>
  Effect.gen(function*() {
    requireProgram("awk", "mawk")
    const model = exeWrapper({ ...rastriginProgram, cwd: yield* rastriginFolder })
    const result = yield* minimize(model, { ...rastriginBounds(3), ...options, target: 1e-10 })
    expect(result).toMatchObject({ reason: "target", failures: [] })
    expect(Math.hypot(...result.x)).toBeLessThan(1e-6)
  }).pipe(Effect.provide(layer)), 300_000)

it.scopedLive("finds it in the parameters that a mask leaves free", () =>
  Effect.gen(function*() {
    requireProgram("awk", "mawk")
    const cwd = yield* rastriginFolder
    const model = exeMaskWrapper({ ...rastriginProgram, cwd, x0: [0.1, 0.0001, 0.3], mask: [true, false, true] })
    // The held parameter alone adds 1.98392e-6.
    const result = yield* minimize(model, { ...rastriginBounds(2), ...options, target: 1.984e-6 })
    expect(result.value).toBeCloseTo(1.98392e-6, 9)
    expect(Math.hypot(...result.x)).toBeLessThan(1e-6)
  }).pipe(Effect.provide(layer)), 300_000)
