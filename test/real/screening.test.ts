import { expect, it } from "@effect/vitest"
import { readFileSync } from "node:fs"
import { thresholdOf } from "../../src/screening/eee/threshold.ts"
import { analyzeMorris } from "../../src/screening/morris/index.ts"
import { sharedFile } from "./support.ts"

interface Cases {
  effects: Array<
    Record<"lower" | "upper" | "outputs" | "muStar" | "mu" | "sigma", Array<number>> & {
      points: Array<Array<number>>
    }
  >
  thresholds: Array<{ muStar: Array<number>; threshold: number }>
}

const cases = (): Cases => JSON.parse(readFileSync(sharedFile("cases/screening.json"), "utf8"))

it("gives pyeee's effects for its design", () => {
  const [effects] = cases().effects
  const result = analyzeMorris(effects, effects.outputs)
  for (const key of ["muStar", "mu", "sigma"] as const) {
    expect(result[key]).toEqual(effects[key].map((value) => expect.closeTo(value, 10)))
  }
})

it("gives pyeee's thresholds within 2 %", () => {
  const { thresholds } = cases()
  expect(thresholds.length).toBeGreaterThan(0)
  for (const { muStar, threshold } of thresholds) {
    expect(Math.abs(thresholdOf(muStar).threshold / threshold - 1)).toBeLessThan(0.02)
  }
})
