import { describe, expect, it } from "@effect/vitest"
import { Effect, Either } from "effect"
import { standardOutputReader, standardParameterReaderBoundsMask, subParamsNames } from "effect-partialwrap"
import * as Files from "effect-partialwrap/model-files"
import { encode, type TextEncoding } from "../../src/text/encoding.ts"
import { outcome } from "../text/savedAs.ts"
import { edited, withFile } from "../text/support.ts"

/** A message must name the option, and quote nothing outside ASCII but what the user asked for. */
const expectHint = (result: unknown, word: string) => {
  const message = result instanceof Error ? result.message : String(result)
  expect(message).toMatch(/et encoding to/)
  expect(message.replaceAll(word, "")).toMatch(/^\p{ASCII}*$/u)
}

describe.each<[TextEncoding, string]>([
  ["cp1251", "Расход"],
  ["cp1250", "Przepływ"],
  ["gbk", "流量"],
  ["cp932", "温度表"],
  ["utf-8", "Débit"]
])("a file in %s with the word %s", (encoding, word) => {
  /** UTF-8 gets a stray byte, in a comment at the end. */
  const ending = Buffer.from(encoding === "utf-8" ? "\n# \xb0" : "", "latin1")
  const save = (text: string) => Buffer.concat([encode(text, encoding), ending])

  it("gives what is read by ASCII alone", async () => {
    expect(outcome(Files.parseLabel(save(`${word}\nNSE = 0.5`), "NSE"))).toBe(0.5)
    expect(outcome(Files.parsePattern(save(`${word} = 0.5`), /= (\S+)/))).toBe(0.5)
    expect(outcome(Files.parseWithInstructions(save(`${word}\n2`), "pif ~\nl2 !a!"))).toEqual({ a: 2 })
    expect(await withFile(save(`# ${word}\n2`), (file) => standardOutputReader(file))).toBe(2)
  })

  it.each<[string, (options: { encoding?: TextEncoding }) => Either.Either<unknown, Error>]>([
    ["a label", (options) => Files.parseLabel(save(`${word} = 2`), word, options)],
    ["a pattern", (options) => Files.parsePattern(save(`${word} = 2`), new RegExp(`${word} = (\\d)`), options)],
    ["a key", (options) => {
      const json = Buffer.concat([encode(`{"${word}": 2, "note": "`, encoding), Buffer.from('\xb0 "}', "latin1")])
      return Files.parseJsonPath(json, [word], options)
    }],
    ["a marker", (options) => {
      const instructions = Buffer.from(`pif ~\n~${word}~ !a!`)
      return Either.map(Files.parseWithInstructions(save(`${word} 2`), instructions, options), ({ a }) => a)
    }]
  ])("finds %s once the encoding is set, and asks for it before", (_, parse) => {
    expectHint(outcome(parse({})), word)
    expect(outcome(parse({ encoding }))).toBe(2)
  })

  it("never hands out a garbled name", async () => {
    const bounds = save(`${word} 1 0 2 1`)
    expectHint(await withFile(bounds, (file) => Effect.flip(standardParameterReaderBoundsMask(file))), word)
    expect((await withFile(bounds, (file) => standardParameterReaderBoundsMask(file, { encoding }))).ids).toEqual([
      word
    ])

    const instructions = Buffer.concat([encode(`pif ~\nl1 !${word}! ~`, encoding), Buffer.from("\xb0 ~", "latin1")])
    const output = Buffer.from("2 \xb0 ", "latin1")
    expectHint(outcome(Files.parseWithInstructions(output, instructions)), word)
    expect(outcome(Files.parseWithInstructions(output, instructions, { encoding }))).toEqual({ [word]: 2 })
  })

  it.each([{}, { encoding }])("keeps its bytes around a value, with %j", async (options) => {
    const around = (value: string) => save(`! ${word}\nk = ${value} ! ${word}`)
    expect(outcome(Files.fillTemplate(around("{{k}}"), { k: 2.5 }, options))).toEqual(new Uint8Array(around("2.5")))
    const template = Buffer.concat([Buffer.from("ptf ~\n"), around("~k~")])
    expect(outcome(Files.fillPestTemplate(template, { k: 2.5 }, options))).toEqual(new Uint8Array(around("2.5")))
    expect(await edited(around("1"), (file) => subParamsNames(file, ["2.5"], ["k"], options))).toEqual(around("2.5"))
  })

  it.each([false, true])(
    "asks for the encoding of a name to be set, with allowUnmatched %s",
    async (allowUnmatched) => {
      const [template, values] = [save(`{{${word}}}`), { [word]: 2 }]
      expectHint(outcome(Files.fillTemplate(template, values, { allowUnmatched })), word)
      expect(outcome(Files.fillTemplate(template, values, { encoding }))).toEqual(new Uint8Array(save("2")))

      const set = (options: object) => (file: string) => subParamsNames(file, ["2"], [word], options)
      const before = save(`${word} = 1`)
      expectHint(await withFile(before, (file) => Effect.flip(set({ allowUnmatched })(file))), word)
      expect(await edited(before, set({ encoding }))).toEqual(save(`${word} = 2`))
    }
  )

  it("writes no text in an encoding that it only guessed", () => {
    expectHint(outcome(Files.fillTemplate(save(`${word} {{k}}`), { k: "é" })), "é")
  })
})

it("names the encoding in which a label is there, even if the file passes for Western text or for UTF-8", () => {
  expect(outcome(Files.parseLabel(encode("Průtok = 2", "cp1250"), "Průtok"))).toMatch(/to "windows-1250"/)
  expect(outcome(Files.parseLabel(encode("水位 = 2", "gbk"), "水位"))).toMatch(/to "gbk"/)
})

it.each(["utf-8", "latin1"] as const)("passes over a Greek letter that a file in %s really lacks", (encoding) => {
  const filled = Files.fillTemplate(encode("è {{k}} °C", encoding), { k: 2, θ: 1, β: 1 }, { allowUnmatched: true })
  expect(outcome(filled)).toEqual(encode("è 2 °C", encoding))
})

it("does not take the end of a garbled word for a label", () => {
  const bytes = Buffer.concat([Buffer.from("ΔQ = 5\n"), Buffer.from([0xb0])])
  expectHint(outcome(Files.parseLabel(bytes, "Q")), "")
})

it("refuses a name with a byte that the declared encoding lacks", () => {
  const instructions = Buffer.from("pif ~\nl1 !d\xe9bit!", "latin1")
  expectHint(outcome(Files.parseWithInstructions("1", instructions, { encoding: "utf-8" })), "")
})

it("does not blame the encoding of Western text, or for a fault in ASCII", () => {
  expect(outcome(Files.parseLabel(encode("Débit = 2", "latin1"), "Größe"))).toBe('the label "Größe" was not found')
  expect(outcome(Files.parseLabel(encode("Расход\nQ = dry", "cp1251"), "Q"))).not.toContain("encoding")
})
