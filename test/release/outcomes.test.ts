import { describe, expect, it } from "@effect/vitest"
import { listDifferences, toPlain } from "../../scripts/release/outcomes.mjs"

const released = { x: [0.1, NaN], runs: 30, reason: "converged", message: "Converged." }
const compareWith = (change) => listDifferences(toPlain(released), toPlain({ ...released, ...change }), "fit")

describe("the comparison with a release's outcome", () => {
  it("lets pass new fields, other wording and rounding", () => {
    expect(compareWith({ seconds: 2, message: "Done.", x: Float64Array.of(0.1 + 1e-16, NaN) })).toEqual([])
  })

  it("names each value that differs or is gone", () => {
    expect(compareWith({ x: [0.100001, Infinity], runs: 31 })).toEqual([
      "fit.x[0] was 0.1, and is 0.100001",
      'fit.x[1] was "NaN", and is "Infinity"',
      "fit.runs was 30, and is 31"
    ])
    expect(compareWith({ x: [0.1] })).toEqual(["fit.x had 2 items, and has 1"])
    expect(listDifferences({ runs: 30 }, {}, "fit")).toEqual(["fit.runs was 30, and is gone"])
  })
})
