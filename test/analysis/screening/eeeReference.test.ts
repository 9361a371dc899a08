import { expect, it } from "@effect/vitest"
import { Effect } from "effect"
import { eee } from "../../../src/analysis/screening/eee/index.ts"
import { cube, gFunction, recorded } from "./gFunction.ts"

const overSeeds = (low: number, high: number, x0?: Array<number>) =>
  Effect.gen(function*() {
    const { calls, model } = recorded((x) => gFunction(x, low, high))
    const selected = [0, 0, 0, 0, 0, 0]
    for (let seed = 0; seed < 100; seed++) {
      const { mask } = yield* eee(model, { ...cube(6, low, high), x0, ntFirst: 10, ntLast: 5, nSteps: 6, seed })
      mask.forEach((kept, index) => selected[index] += Number(kept))
    }
    expect(calls.every((x) => x.every((value) => value >= low && value <= high))).toBe(true)
    expect(calls.length / 100).toBeLessThanOrEqual(100)
    expect([selected[2], selected[3]]).toEqual([100, 100])
    // Without x0, its true rate is about 0.96.
    expect(selected[1]).toBeGreaterThanOrEqual(88)
    expect(Math.max(selected[0], selected[4])).toBeLessThanOrEqual(5)
    return selected[5]
  })

it.effect.each([[0, 1], [100, 200]])(
  "screens the G function over 100 seeds on %j",
  ([low, high]) => Effect.map(overSeeds(low, high), (sixth) => expect(sixth).toBeLessThan(45))
)

it.effect("selects the borderline sixth parameter as often as pyeee when x0 is all ones", () =>
  Effect.map(overSeeds(0, 1, [1, 1, 1, 1, 1, 1]), (sixth) => {
    expect(sixth).toBeGreaterThanOrEqual(45)
    expect(sixth).toBeLessThanOrEqual(80)
  }))
