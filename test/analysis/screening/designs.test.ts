import { describe, expect, it } from "@effect/vitest"
import { Distributions, latinHypercube, sobolSequence } from "effect-partialwrap/screening"
import { makeSpace } from "../../../src/parameters/space.ts"

const cube = (count: number) => ({ lower: Array<number>(count).fill(0), upper: Array<number>(count).fill(1) })

describe.each([{ design: latinHypercube }, { design: sobolSequence }])("$design.name", ({ design }) => {
  it("has a vector in each slice of each of 2,048 parameters", () => {
    const points = design({ ...cube(2048), samples: 32 })
    const filled = points[0].map((_, axis) => new Set(points.map((x) => Math.floor(32 * x[axis]))).size)
    expect(new Set(filled)).toEqual(new Set([32]))
  })

  it("depends on the seed alone", () => {
    const [one, again, other] = [1, 1, 2].map((seed) => design({ ...cube(2), samples: 4, seed }))
    expect(again).toEqual(one)
    expect(other).not.toEqual(one)
  })

  it("follows distributions, the mask and equal bounds", () => {
    const dist = [Distributions.logUniform({ min: 1, max: 1e4 }), null, null]
    const points = design({ lower: [0, 0, 3], upper: [1, 9, 3], dist, x0: [1e4, 2, 3], mask: [1, 0, 1], samples: 4 })
    expect(points.map((x) => [Math.floor(Math.log10(x[0])), x[1], x[2]]).sort()).toEqual(
      [0, 1, 2, 3].map((decade) => [decade, 2, 3])
    )
  })

  it("refuses a design that is empty or too large", () => {
    expect(() => design({ ...cube(2), samples: 0 })).toThrow(/samples must be/)
    expect(() => design({ ...cube(1000), samples: 1e6 })).toThrow(/fewer samples/)
  })
})

it("keeps the Sobol sequence even in two dimensions when scrambling it", () => {
  const points = sobolSequence({ ...cube(2), samples: 256, seed: 5 })
  for (const across of [2, 16, 64]) {
    expect(new Set(points.map(([x, y]) => `${Math.floor(x * across)} ${Math.floor(y * 256 / across)}`)).size).toBe(256)
  }
})

describe("the space", () => {
  const normal = Distributions.normal({ mean: 0, sd: 1 })

  it("meets its bounds exactly", () => {
    const { valueAt } = makeSpace({ lower: [-0.1], upper: [0.3] }, "draw")
    expect([valueAt(0, 0), valueAt(0, 1), valueAt(0, 1 + 1e-15), valueAt(0, -1e-15)]).toEqual([-0.1, 0.3, 0.3, -0.1])
  })

  it.each([
    [{ dist: [normal] }, /x0 is -Infinity at the fraction 0. Cut off/],
    [{ dist: [normal], lower: [-3], upper: [3] }, /fractions from 0 to 1/],
    [{ dist: [normal, null] }, /dist has length 2/],
    [{ dist: [(p: number) => -p] }, /quantile function/],
    [{ dist: [() => NaN] }, /is NaN/],
    [{ x0: [2] }, /outside its bounds/]
  ])("refuses bad options (%#)", (options, message) => {
    expect(() => makeSpace({ ...cube(1), ...options }, "draw")).toThrow(message)
  })
})

it.each([
  () => Distributions.uniform({ min: 1, max: 1 }),
  () => Distributions.logUniform({ min: 0, max: 1 }),
  () => Distributions.normal({ mean: 0, sd: -1 }),
  () => Distributions.logNormal({ mean: 0, sd: 1 } as never),
  () => Distributions.truncatedNormal({ mean: 0, sd: 1, min: 100 }),
  () => Distributions.truncatedNormal({ mean: 0, sd: 1, min: 1, max: -1 }),
  () => Distributions.triangular({ min: 0, mode: 2, max: 1 }),
  () => Distributions.beta({ alpha: 0, beta: 1 }),
  () => Distributions.gamma({ shape: 1, scale: NaN })
])("refuses an impossible distribution (%#)", (make) => {
  expect(make).toThrow(expect.objectContaining({ _tag: "InvalidInput" }))
})
