import { expect, it } from "@effect/vitest"
import { FastCheck as fc } from "effect"
import { execFileSync } from "node:child_process"
import { readFileSync } from "node:fs"
import { standardOutputReader, standardParameterWriter, subParamsJa, subParamsNames } from "../../src/index.ts"
import { formatNumber } from "../../src/text/formatNumber.ts"
import { edited, withFile } from "../text/support.ts"
import { requireProgram, sharedFile } from "./support.ts"

const cases = (name: string) => JSON.parse(readFileSync(sharedFile(`cases/${name}.json`), "utf8"))
const read = (text: string) => withFile(text, (file) => standardOutputReader(file))

it("writes, reads and refuses the reference numbers", async () => {
  const numbers = cases("numbers")
  for (const { text, value } of numbers.write) {
    expect(String(await edited("", (file) => standardParameterWriter(file, [Number(value)])))).toBe(`${text}\n`)
  }
  for (const { text, value } of numbers.read) expect(await read(text)).toBe(Number(value))
  for (const { text } of numbers.refuse) await expect(read(text)).rejects.toThrow(/file.txt/)
})

it("makes the reference substitutions", async () => {
  const substitutions = cases("substitution")
  for (const { input, names, output, values } of substitutions.subParamsNames) {
    expect(String(await edited(input, (file) => subParamsNames(file, values, names)))).toBe(output)
  }
  for (const { input, output, values } of substitutions.subParamsJa) {
    expect(String(await edited(input, (file) => subParamsJa(file, values)))).toBe(output)
  }
})

it("formats as Python does, exact ties included", () => {
  const nearTie = fc.tuple(fc.integer({ min: 1, max: 2 ** 53 - 1 }), fc.nat(53), fc.nat(25))
    .map(([digits, shift, power]) => Math.floor(digits / 2 ** shift) / 2 ** power)
  const values = fc.sample(fc.oneof(fc.double(), nearTie), { seed: 1, numRuns: 50_000 })
  const script = "import sys\nfor line in sys.stdin: print('{:.14e}'.format(float(line)))"
  const input = values.map((value) => formatNumber(value, "shortest")).join("\n")
  const expected = execFileSync(requireProgram("python3"), ["-c", script], { input, maxBuffer: 2 ** 24 })
  expect(values.map((value) => formatNumber(value))).toEqual(String(expected).trim().split("\n"))
})
