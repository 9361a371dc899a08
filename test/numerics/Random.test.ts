import { expect, it } from "@effect/vitest"
import { Random } from "../../src/numerics/Random.ts"

it("keeps its sequence, on which journals depend", () => {
  const random = new Random(7)
  expect([random.uniform(), random.integer(1000), random.normal(), ...random.permutation(4)]).toMatchInlineSnapshot(`
    [
      0.883730639142549,
      73,
      -0.8121361978025678,
      0,
      1,
      2,
      3,
    ]
  `)
})

it("gives each seed a sequence of its own", () => {
  const seeds = [0, 1, -1, 2 ** 32, 2 ** 32 + 1, 2 ** 40]
  expect(new Set(seeds.map((seed) => new Random(seed).uniform())).size).toBe(seeds.length)
  expect(() => new Random(0.5)).toThrow("seed must be a whole number")
})

it("draws normal deviates with mean 0 and variance 1", () => {
  const random = new Random(1)
  const values = Array.from({ length: 50_000 }, () => random.normal())
  expect(values.reduce((sum, value) => sum + value) / values.length).toBeCloseTo(0, 1)
  expect(values.reduce((sum, value) => sum + value ** 2, 0) / values.length).toBeCloseTo(1, 1)
})
