import { describe, expect, it } from "@effect/vitest"
import { Distributions, latinHypercube, sobolSequence } from "effect-partialwrap/screening"
import { mean, quantile, variance } from "../../src/numerics/statistics.ts"
import { makeSpace } from "../../src/parameters/space.ts"

const unit = { lower: 0, upper: 1 }
const draw = (parameter, samples = 4000) => latinHypercube({ parameters: { p: parameter }, samples }).map(([p]) => p)
const share = (values, holds) => values.filter(holds).length / values.length

describe.each([{ design: latinHypercube }, { design: sobolSequence }])("$design.name", ({ design }) => {
  it("gives for a record what it gives for the same lists", () => {
    const parameters = { k: { lower: 1e-7, upper: 1e-3, log: true }, d: { value: 12 }, a: { ...unit, start: 0.5 } }
    const lists = { lower: [1e-7, 12, 0], upper: [1e-3, 12, 1], log: [true, false, false] }
    expect(design({ parameters, samples: 8, seed: 3 })).toEqual(design({ ...lists, samples: 8, seed: 3 }))
  })

  it("gives each decade of a log parameter the same share", () => {
    const decades = design({ lower: [1e-7], upper: [1e-3], log: [true], samples: 64 })
      .map(([k]) => Math.floor(Math.log10(k)))
    expect([-7, -6, -5, -4].map((decade) => share(decades, (each) => each === decade))).toEqual(Array(4).fill(0.25))
  })

  it("gives each integer the same share, the first and the last too", () => {
    const values = design({ parameters: { n: { lower: -2, upper: 1, integer: true } }, samples: 64 }).flat()
    expect([-2, -1, 0, 1].map((n) => share(values, (each) => Object.is(each, n)))).toEqual(Array(4).fill(0.25))
  })

  it("follows ties, also along a chain and to a later parameter", () => {
    const parameters = { c: { tiedTo: "b", factor: -2 }, b: { tiedTo: "a", factor: 0.5 }, a: unit, e: { tiedTo: "d" } }
    for (const [c, b, a, e] of design({ parameters: { ...parameters, d: { value: 7 } }, samples: 8 })) {
      expect([c, b, e]).toEqual([-a, a / 2, 7])
    }
  })

  it("draws evenly from what the constraints allow", () => {
    const options = { parameters: { a: unit, b: unit, c: unit }, constraints: ({ a, b, c }) => [a - b, b - c] }
    const vectors = design({ ...options, samples: 2000 })
    expect(vectors.filter(([a, b, c]) => a <= b && b <= c)).toHaveLength(2000)
    // The order statistics of three uniform numbers have the means 1/4, 1/2 and 3/4.
    for (const at of [0, 1, 2]) expect(Math.abs(mean(vectors.map((x) => x[at])) - (at + 1) / 4)).toBeLessThan(0.02)
  })
})

describe("a prior", () => {
  it("is normal, and cut off at the bounds", () => {
    const values = draw({ lower: 0.3, upper: 5, prior: { mean: 0.3, sd: 0.05 } })
    expect(Math.min(...values)).toBeGreaterThanOrEqual(0.3)
    expect(mean(values)).toBeCloseTo(0.3 + 0.05 * Math.sqrt(2 / Math.PI), 4)
  })

  it("with log has its median at mean, and its sd in decades", () => {
    const values = draw({ lower: 1e-12, upper: 1e2, log: true, prior: { mean: 1e-5, sd: 0.5 } }).map(Math.log10)
    expect(quantile(values, 0.5)).toBeCloseTo(-5, 2)
    expect(Math.sqrt(variance(values))).toBeCloseTo(0.5, 2)
  })

  it("may be any distribution, whose bounds are in the model's units", () => {
    const values = draw({ lower: 2, upper: 4, prior: Distributions.exponential({ mean: 1 }) })
    expect(mean(values)).toBeCloseTo(3 - 2 / (Math.exp(2) - 1), 3)
  })

  it("gives the bounds where there are none", () => {
    const triangle = draw({ prior: Distributions.triangular({ min: 1, mode: 2, max: 6 }) })
    expect(mean(triangle)).toBeCloseTo(3, 2)
    expect(Math.max(...draw({ prior: { mean: 10, sd: 1 } }))).toBeCloseTo(13.05, 1)
    expect(Math.log10(Math.min(...draw({ log: true, prior: { mean: 1e-5, sd: 1 } })))).toBeCloseTo(-8.05, 1)
  })

  it("gives an integer the probability of the values that round to it", () => {
    const values = draw({ lower: -5, upper: 5, integer: true, prior: { mean: 0, sd: 1 } })
    expect(share(values, (n) => n === 0)).toBeCloseTo(0.3829, 3)
  })
})

it.each([
  [{ k: { ...unit, logg: true } }, 'k has the unknown key "logg". The nearest is "log"'],
  [{ k: { min: 0, max: 1 } }, 'The nearest is "lower"'],
  [{ k: [0, 1] }, "k must be { lower, upper }"],
  [{ k: { lower: "0", upper: 1 } }, "lower of k must be a number"],
  [{ k: { ...unit, log: "false" } }, "log of k must be a boolean"],
  [{ k: { lower: 0 } }, "k needs lower and upper"],
  [{ k: { lower: 2, upper: 1 } }, "bounds of k must be finite and in order"],
  [{ k: { ...unit, log: true } }, "k is logarithmic"],
  [{ k: { ...unit, start: 2 } }, "start of k is 2, outside"],
  [{ k: { ...unit, value: 2 } }, "value of k is 2, outside"],
  [{ k: { value: NaN } }, "value of k must be finite"],
  [{ k: { lower: 0.5, upper: 3, integer: true } }, "bounds must be whole numbers"],
  [{ k: { ...unit, integer: true, start: 0.5 } }, "start of k must be a whole number"],
  [{ k: { ...unit, factor: 2 } }, "no tiedTo"],
  [{ kh: unit, kv: { tiedTo: "khh" } }, 'tied to "khh", which is no parameter. The nearest name is "kh"'],
  [{ a: { tiedTo: "b" }, b: { tiedTo: "a" } }, "circle"],
  [{ a: unit, b: { tiedTo: "a", start: 1 } }, "takes no start"],
  [{ a: unit, b: { tiedTo: "a", factor: 3, upper: 2 } }, "from 0 to 3, past its own bounds"],
  [{ k: { ...unit, prior: { mean: 0.5, std: 1 } } }, "prior of k must be { mean, sd }"],
  [{ k: { lower: 1e-7, upper: 1, log: true, prior: { mean: -5, sd: 1 } } }, "not as its logarithm"],
  [{ k: { ...unit, prior: { mean: 300, sd: 5 } } }, "next to no probability from 0 to 1"],
  [{ k: { ...unit, prior: (x) => Math.exp(-x) } }, "not its density"],
  [{}, "The number of parameters"],
  [["k"], "must be a record"]
])("refuses %j", (parameters, message) => {
  expect(() => latinHypercube({ parameters, samples: 2 })).toThrow(
    expect.objectContaining({ _tag: "InvalidInput", message: expect.stringContaining(message) })
  )
})

it.each([
  [{ lower: [0], upper: [1] }, "parameters replaces lower"],
  [{ log: [true] }, "parameters replaces log"],
  [{ x0: { kk: 1 } }, 'x0 has "kk", which is no parameter. The nearest name is "k"'],
  [{ x0: [1, 1] }, "to match parameters"],
  [{ mask: [false] }, "mask holds k, so give it a start"],
  [{ constraints: ({ k }) => k <= 1 }, "Entry 0 was true"],
  [{ constraints: ({ kk }) => [kk - 1] }, "Entry 0 was NaN"],
  [{ constraints: () => JSON.parse("") }, "constraints threw"]
])("refuses the options (%#)", (options, message) => {
  expect(() => latinHypercube({ parameters: { k: unit }, samples: 2, ...options })).toThrow(message)
})

it("takes lists beside the option parameters of plotPosterior, or beside a result", () => {
  const lists = { lower: [0], upper: [1], samples: 2 }
  expect(latinHypercube({ ...lists, parameters: ["x0"] })).toEqual(latinHypercube(lists))
  expect(latinHypercube({ ...lists, parameters: { x0: 0.5 } })).toEqual(latinHypercube(lists))
})

// A slope that differs in its last bit makes leastSquares propose other vectors than its journal holds.
it("takes the slope of a logarithm at the start from the start itself", () => {
  for (const start of latinHypercube({ lower: [1e-7], upper: [1e-3], samples: 20 }).flat()) {
    const space = makeSpace({ lower: [1e-7], upper: [1e-3], log: [true], x0: [start] }, "search")
    expect(space.slopesAt(space.start)).toEqual([(Math.log(1e-3) - Math.log(1e-7)) * start])
  }
})
