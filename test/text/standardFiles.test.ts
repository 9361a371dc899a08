import { expect, it } from "@effect/vitest"
import { Effect, FastCheck as fc } from "effect"
import { formatNumber } from "../../src/text/formatNumber.ts"
import * as Text from "../../src/text/index.ts"
import { parseNumber } from "../../src/text/parseNumber.ts"
import { parseNumberBytes } from "./parseNumberBytes.ts"
import { edited, withFile } from "./support.ts"

const series = (content: string | Uint8Array) => withFile(content, (file) => Text.standardTimeSeriesReader(file))

it.each([
  "1.5\r-2\r\n\n",
  'Débit\nq\n"1.5",\n"-2",\n,\n',
  "q;\n1,5;\n-2;\n",
  "# c\n0.15D+01 ! c\n\t-2. # c",
  Buffer.from("1.5\n-2\n", "utf16le"),
  Buffer.from("# °C\n1.5\n-2\n", "latin1")
])("reads the series %j", async (content) => expect(await series(content)).toEqual([1.5, -2]))

it.each(["NA\n1", "1\n#N/A\n2", "1\n#DIV/0!\n2", '1\n""\n2', "1\nx\n2", "1 2", "1,5", ";1", "2020-01", "****\n1"])(
  "refuses the series %j",
  (content) => expect(series(content)).rejects.toThrow(/file.txt, line \d/)
)

it.each(["1\n2", "cost = 3\n4"])(
  "refuses %j as one number",
  (content) => expect(withFile(content, (file) => Text.standardOutputReader(file))).rejects.toThrow(/line \d/)
)

it("writes numbers, integers and text, and refuses anything else", async () => {
  expect(String(await edited("", (file) => Text.standardParameterWriter(file, [0.25, 3n, "x"]))))
    .toBe("2.50000000000000e-01\n3\nx\n")
  await expect(edited("", (file) => Text.standardParameterWriter(file, new Array(1)))).rejects.toThrow(/Value 0/)
})

const bounded = { ids: ["1"], params: [0.5], pmin: [-1], pmax: [2], mask: [true] }

it("reads back bounds and mask", () =>
  withFile("", (file) =>
    Effect.gen(function*() {
      yield* Text.standardParameterWriterBoundsMask(file, [0.5], [-1], [2], [1], { pid: 7 })
      expect(yield* Text.standardParameterReaderBoundsMask(file, { pid: 7 })).toEqual(bounded)
      expect(yield* Effect.flip(Text.standardParameterWriterBoundsMask(file, [1], [], [2], [1])))
        .toMatchObject({ _tag: "LengthMismatch", what: "pmin" })
    })))

it.each(["Title\nid;value;min;max;mask\n1;0,5;-1;2;1;", "1, 0.5, -1, 2, TRUE", "1\t0.5\t-1\t2\t1"])(
  "reads bounds from %j",
  async (content) =>
    expect(await withFile(content, (file) => Text.standardParameterReaderBoundsMask(file))).toEqual(bounded)
)

it("reads back the shortest spelling exactly", () =>
  fc.assert(fc.property(fc.double(), (x) => Object.is(parseNumber(formatNumber(x, "shortest")), x)), { seed: 1 }))

it("parses bytes as it parses text", () => {
  const texts = fc.oneof(
    fc.stringMatching(/^[-+.eD0-9]{0,6}$/),
    fc.stringMatching(/^-?\d{0,9}\.\d{0,10}(e-?[0-2]?\d)?$/)
  )
  const agree = (text: string) =>
    Object.is(parseNumberBytes(Buffer.from(`1${text}-1`), 1, text.length + 1), parseNumber(text))
  fc.assert(fc.property(texts, agree), { seed: 1, numRuns: 3000 })
})
