import { expect, it } from "@effect/vitest"
import { readFileSync } from "node:fs"
import { thresholdOf } from "../../src/analysis/screening/eee/threshold.ts"
import { analyzeMorris } from "../../src/analysis/screening/morris/index.ts"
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

const near = (values: Array<number>) => values.map((value) => expect.closeTo(value, 10))

it("gives pyeee's mu* for its design", () => {
  const [design] = cases().effects
  expect(analyzeMorris(design, design.outputs).muStar).toEqual(near(design.muStar))
})

// pyeee signs the effect of a trajectory's j-th step by the direction of parameter j, not of the one that moved.
it("gives pyeee's mu and sigma once the outputs are given its wrong signs", () => {
  const [design] = cases().effects
  const { lower, outputs, points } = design
  const missigned = outputs.slice()
  for (let first = 0; first < points.length; first += lower.length + 1) {
    const directions = points[first].map((value, index) => Math.sign(points[first + lower.length][index] - value))
    directions.forEach((direction, step) => {
      const run = first + step
      const moved = points[run].findIndex((value, index) => value !== points[run + 1][index])
      missigned[run + 1] = missigned[run] + (outputs[run + 1] - outputs[run]) * direction * directions[moved]
    })
  }
  expect(analyzeMorris(design, missigned)).toMatchObject({ mu: near(design.mu), sigma: near(design.sigma) })
})

it("gives the slopes of a linear model on that design, with no sigma", () => {
  const [design] = cases().effects
  const slopes = [1, -2, 3, -4, 5, -6]
  const outputs = design.points.map((x) => x.reduce((y, value, index) => y + slopes[index] * value, 0))
  expect(analyzeMorris(design, outputs)).toMatchObject({ mu: near(slopes), sigma: near(slopes.map(() => 0)) })
})

it("gives pyeee's thresholds within 2 %", () => {
  const { thresholds } = cases()
  expect(thresholds.length).toBeGreaterThan(0)
  for (const { muStar, threshold } of thresholds) {
    expect(Math.abs(thresholdOf(muStar).threshold / threshold - 1)).toBeLessThan(0.02)
  }
})
