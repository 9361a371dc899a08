import { expect, it } from "@effect/vitest"
import { FastCheck as fc } from "effect"
import { parseJson, parsePlainJson } from "../../src/text/json.ts"

it("reads what JSON.parse reads, beside a NaN", () => {
  const agrees = (text: string) => void expect(parsePlainJson(`[NaN, ${text}]`)).toEqual([NaN, JSON.parse(text)])
  fc.assert(fc.property(fc.json({ stringUnit: "binary" }), agrees), { seed: 1, numRuns: 300 })
  for (const text of ['{"a": 1, "a": 2}', '{"__proto__": {"a": 1}}', "9007199254740993"]) agrees(text)
})

it("loses nothing when it reads exactly", () => {
  const entries = parseJson('{"b": 18446744073709551615, "2": 1e30}') as Map<string, unknown>
  expect([...entries]).toEqual([["b", 2n ** 64n - 1n], ["2", 1e30]])
  expect(parseJson("[1, 9007199254740993, 2, 3]")).toEqual([1, 2n ** 53n + 1n, 2, 3])
  expect(() => parseJson('{"a": 1, "a": 2}')).toThrow(/"a" is there twice/)
})

it.each([parseJson, parsePlainJson])("says where and why a text is no JSON %#", (parse) => {
  expect(() => parse('{"a": 1,\n"b": nan}')).toThrow(/line 2: .*expected a JSON value \(found "nan}"\)/)
  expect(() => parse('{"a": [1,')).toThrow(/cut short/)
  expect(() => parse("[1, 2,\n3,, 4, 5]")).toThrow(/line 2: .*found ", 4, 5]"/)
  expect(() => parse(" ")).toThrow(/empty/)
  expect(() => parse("[".repeat(100_000))).toThrow(/nested more than/)
})
