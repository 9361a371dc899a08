import { expect, it } from "@effect/vitest"
import { gammaQuantile } from "../../src/numerics/gammaQuantile.ts"
import { normalQuantile } from "../../src/numerics/normalQuantile.ts"
import { betaQuantile, normalCdf } from "../../src/numerics/stdlib.ts"

it.each([
  [() => normalQuantile(0.975), 1.959963984540054],
  [() => normalQuantile(1e-300), -37.0470962993612],
  [() => normalCdf(1), 0.8413447460685429],
  [() => normalCdf(-37), 5.7255712225239266e-300],
  [() => betaQuantile(0.3, 2, 5), 0.18180347131894917],
  [() => betaQuantile(0.5, 0.01, 1e6), 4.465537229351115e-37],
  [() => gammaQuantile(0.3, 2.5), 1.4999540663799533],
  [() => gammaQuantile(1e-4, 1e4), 9632.36824111517]
])("gives scipy's value (%#)", (compute, exact) => {
  expect(compute() / exact).toBeCloseTo(1, 11)
})

it("reaches the ends of the normal distribution", () => {
  expect([0, 1].map(normalQuantile)).toEqual([-Infinity, Infinity])
  expect([-Infinity, Infinity].map(normalCdf)).toEqual([0, 1])
})
