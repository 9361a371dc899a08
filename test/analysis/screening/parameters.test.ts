import { expect, it } from "@effect/vitest"
import { Effect } from "effect"
import { namedModel } from "effect-partialwrap"
import {
  analyzeMorris,
  analyzeSobol,
  eee,
  morris,
  sampleMorris,
  sampleSobol,
  sobol
} from "effect-partialwrap/screening"

const unit = { lower: 0, upper: 1 }
const parameters = {
  k: { lower: 1e-7, upper: 1e-3, log: true },
  a: unit,
  tied: { tiedTo: "a", factor: 2 },
  n: { lower: 1, upper: 8, integer: true }
}
const f = ({ a, k, n, tied }) => Math.log10(k) + a + tied + n
const model = namedModel(parameters, f)
const throughJson = (design) => JSON.parse(JSON.stringify(design))
const outputsOf = ({ points }) => points.map(([k, a, tied, n]) => f({ k, a, tied, n }))

it.effect("Morris's effects are over the range of the logarithm or the integer, and include those of ties", () =>
  Effect.gen(function*() {
    const expected = [4, 3, NaN, 7].map((effect) => Number.isNaN(effect) ? effect : expect.closeTo(effect, 10))
    const result = yield* morris(model, { parameters })
    expect(result.mu).toEqual(expected)
    expect(result.byName.n).toMatchObject({ sigma: expect.closeTo(0, 10), undecided: false })
    expect((yield* eee(model, { parameters })).muStar).toEqual(expected)
    const design = throughJson(sampleMorris({ parameters }))
    expect(analyzeMorris(design, outputsOf(design)).mu).toEqual(expected)
  }))

it.effect("Morris moves a group together, and gives each member its indices", () =>
  Effect.gen(function*() {
    const grouped = { a: { ...unit, group: "soil" }, b: unit, c: { ...unit, group: "soil" } }
    const result = yield* morris(namedModel(grouped, ({ a, b }) => 2 * a + b), { parameters: grouped })
    expect(result).toMatchObject({ names: ["soil", "b"], parameterNames: ["a", "b", "c"], runs: 30 })
    expect(Object.values(result.byName).map(({ muStar }) => muStar)).toEqual(
      [2, 1, 2].map((x) => expect.closeTo(x, 10))
    )
    expect(() => sampleMorris({ parameters: { a: { ...unit, group: "b" }, b: unit } })).toThrow("Rename the group")
  }))

it.effect("Sobol's indices are the shares of the variance under each scale", () =>
  Effect.gen(function*() {
    const variances = [16 / 12, 9 / 12, 0, 63 / 12]
    const shares = variances.map((part) => expect.closeTo(part / (88 / 12), 2))
    const result = yield* sobol(model, { parameters, samples: 1024 })
    expect(Object.values(result.byName).map(({ total }) => total)).toEqual(shares)
    const design = throughJson(sampleSobol({ parameters, samples: 1024 }))
    expect(analyzeSobol(design, outputsOf(design)).total).toEqual(result.total)
  }))

it("refuses constraints that no trajectory meets", () => {
  const constraints = ({ a, b }) => Math.abs(a - b) - 0.1
  expect(() => sampleMorris({ parameters: { a: unit, b: unit }, constraints })).toThrow("Screen a difference")
})
