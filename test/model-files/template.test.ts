import { expect, it } from "@effect/vitest"
import { FastCheck as fc } from "effect"
import { fillTemplate } from "../../src/model-files/template/index.ts"
import { outcome } from "../text/savedAs.ts"

it.each([
  ["{{ a }}", 0.1, "0.1"],
  ["{{a:8.3f}}", -1.5, "  -1.500"],
  ["{{a:<6.1f}}|", 1.5, "1.5   |"],
  ["{{a:+.2E}}", 1234.5, "+1.23E+03"],
  ["{{a:05d}}", -12, "-0012"],
  ["{{a:g}}", 100, "100"],
  ["{{a:.3g}}", 1e10, "1e+10"],
  ["{{a:.1f}}", 1e21, "1000000000000000000000.0"],
  ['{"k":{{a}}} {{1,2}}', "$&", '{"k":$&} {{1,2}}']
])("fills %s with %s", (template, a, text) => expect(outcome(fillTemplate(template, { a }))).toBe(text))

it.each([
  ["{{a:d}}", 1.5, /whole number/],
  ["\n{{a:4.2f}}", 100, /line 2.*wider/],
  ["{{a:zz}}", 1, /not a format/],
  ["{{a}}", Infinity, /finite/],
  ["{{a}} {{A}}", 1, /"A" is not in the parameters/],
  ["none", 1, /"a" is not in the template/]
])("refuses %j with %s", (template, a, message) => expect(outcome(fillTemplate(template, { a }))).toMatch(message))

it("prefers the placeholder's format, then the name's, then the common one", () => {
  const options = { delimiters: ["@", "@"], formats: { a: (a: number) => `<${a}>` }, format: ".1f" } as const
  expect(outcome(fillTemplate("@a:d@ @a@ @b@", { a: 1, b: 2 }, options))).toBe("1 <1> 2.0")
})

it("loses no digit by default", () => {
  const finite = fc.double({ noNaN: true, noDefaultInfinity: true })
  fc.assert(fc.property(finite, (a) => Number(outcome(fillTemplate("{{a}}", { a }))) === a), { seed: 1 })
})
