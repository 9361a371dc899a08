import { describe, expect, it } from "@effect/vitest"
import { Effect, Either, FastCheck as fc } from "effect"
import { exeWrapper } from "effect-partialwrap"
import { layer, Memory } from "effect-partialwrap/memory"
import * as Pest from "../../src/model-files/pest/index.ts"
import { outcome, savedAs } from "../text/savedAs.ts"

const field = (width: number) => `ptf ~\n~${"a".padEnd(width - 2)}~`
const read = (output: string, instructions: string, options?: Pest.InstructionOptions) =>
  outcome(Pest.parseWithInstructions(output, `pif ~\n${instructions}`, options))

describe("PEST templates", () => {
  it.each([
    [Math.PI, 8, "3.141593"],
    [-1 / 3, 6, "-.3333"],
    [5, 6, "   5.0"],
    [0, 3, "0.0"],
    [99.96, 4, "100."],
    [123456.7, 7, "123457."],
    [1.23456e-10, 8, ".1235e-9"],
    [1.23456e20, 8, "1.235e20"]
  ])("writes %d into %d characters", (a, width, text) => {
    expect(outcome(Pest.fillPestTemplate(field(width), { a }))).toBe(text)
  })

  it("keeps the width, and is at least as close as the usual spellings that fit", () => {
    const value = fc.double({ noNaN: true, min: -1e300, max: 1e300 })
    fc.assert(
      fc.property(value, fc.integer({ min: 8, max: 26 }), (a, width) => {
        const text = Either.getOrThrow(Pest.fillPestTemplate(field(width), { a }))
        expect([text.length, text.includes(".")]).toEqual([width, true])
        for (let digits = 1; digits < 18; digits++) {
          for (const rival of [a.toExponential(digits), a.toFixed(digits)]) {
            if (rival.length <= width) {
              expect(Math.abs(Number(text) - a)).toBeLessThanOrEqual(Math.abs(Number(rival) - a))
            }
          }
        }
      }),
      { seed: 1, numRuns: 300 }
    )
  })

  it("gives a repeated parameter one value, and keeps the other bytes", () => {
    const filled = Pest.fillPestTemplate(Buffer.from("JTF $\r\n°C $Ks  $$ KS      $\r\n", "latin1"), { ks: Math.PI })
    expect(Buffer.from(Either.getOrThrow(filled)).toString("latin1")).toBe("°C 3.1416     3.1416\r\n")
  })

  it("can leave out the point or the exponent", () => {
    expect(outcome(Pest.fillPestTemplate(field(4), { a: 12 }, { decimalPoint: false }))).toBe("  12")
    expect(outcome(Pest.fillPestTemplate(field(10), { a: 1.234e-7 }, { exponent: false }))).toBe(".000000123")
  })

  it.each([
    [field(4), { a: -1e-20 }, /line 2.*does not fit into 4/],
    [field(9), { a: NaN }, /not a finite/],
    [field(9), { b: 1 }, /"a" is not in the parameters.*line 2/],
    [field(9), { a: 1, b: 1 }, /"b" is not in the template/],
    [field(9), { a: 1, A: 2 }, /twice/],
    ["ptf ~\n\n~a\n~", { a: 1 }, /line 3.*no partner/],
    ["~a ~", { a: 1 }, /first line/]
  ])("refuses %j with %j", (template, values, message) => {
    expect(outcome(Pest.fillPestTemplate(template, values))).toMatch(message)
  })
})

describe("PEST instructions", () => {
  it.each([
    ["x\n1 2.5D1\n", "L2 !dum! !A!", { A: 25 }],
    ["T 1 heat\nT 1 flow = 4\n", "~T 1~ ~flow~ ~=~ !a!", { a: 4 }],
    ["k 1\nk 2\n", "~k~\n~k~ !a!", { a: 2 }],
    ["a b  3 4", "l1 w w !a!", { a: 3 }],
    ["  1 2", "l1 w !a!", { a: 1 }],
    ["ab=12", "l1 t3 !a!", { a: 12 }],
    ["1.52.5-3.5", "l1 [a]1:3 [b]4:6\n& [c]7:12", { a: 1.5, b: 2.5, c: -3.5 }],
    ["  -12.75 8", "l1 (a)5:6 !b!", { a: -12.75, b: 8 }],
    ["(3.5m)", "l1 ~(~ !a! ~m~", { a: 3.5 }],
    ["1,2,3.5", "l1 !dum! !a! !b!", { a: 2, b: 3.5 }],
    ["1,,3", "l1 ~,~ ~,~ !a!", { a: 3 }]
  ])("reads %j by %j", (output, instructions, values) => expect(read(output, instructions)).toEqual(values))

  it.each([
    ["1\n", "l1\nl1 !a!", /^line 1: l1 at the instructions, line 3: line 2 is needed/],
    ["a\nb\n", "l1\n~a~", /^line 2: .*line 3: no line/],
    ["a\nb\n", "l2 ~=~ !a!", /^line 2: .*line 2: the marker is not/],
    ["1", "l1 !a!\n& !b!", /^line 1: !b! .*line 3: the line ends/],
    ["*****", "l1 [a]1:5", /overflowed/],
    ["1      2", "l1 [a]3:5", /missing/],
    ["1      2", "l1 (a)3:5", /blank/],
    ["123456", "l1 (a)1:2 (b)4:5", /already been passed/],
    ["1.0,,3.0", "l1 !a! !b!", /cell is empty/],
    ["1,5;2,5", "l1 !a! !b!", /decimal comma/],
    ["1", "!a!", /^the instructions, line 2: a line must start/],
    ["1 2", "l1 !a! !A!", /already read/],
    ["1", "l1 [a]5:1", /not an instruction/],
    ["1", "l1 ~a", /not closed/]
  ])("refuses %j by %j", (output, instructions, message) => expect(read(output, instructions)).toMatch(message))

  it("takes the options that settle commas", () => {
    expect(read("1,5;2,5", "l1 !a! !b!", { decimal: "," })).toEqual({ a: 1.5, b: 2.5 })
    expect(read("1,,3", "l1 !a! !b!", { separators: "," })).toEqual({ a: 1, b: 3 })
  })

  it("reads both files however they were saved", () => {
    for (const output of savedAs("title\n°C\t1.5\n2\n")) {
      for (const instructions of savedAs("pif ~\n~°C~ !a!\n\nl1 [b]1:1\n")) {
        expect(outcome(Pest.parseWithInstructions(output, instructions))).toEqual({ a: 1.5, b: 2 })
      }
    }
  })
})

describe("a model with PEST files", () => {
  const files = {
    "m/a.tpl": "ptf ~\nk ~k   ~\n",
    "m/b.tpl": "ptf #\n#K        #",
    "m/a.ins": "pif ~\n~k~ !p!",
    "m/b.ins": "pif ~\nl1 !q!"
  }
  const machine = (changes = {}) =>
    layer({
      files: { ...files, ...changes },
      programs: {
        copy: ({ args, read, write }) =>
          ["a", "b"].forEach((name) =>
            write([`${name}.out`, ...args].join("."), read([`${name}.in`, ...args].join(".")))
          )
      }
    })
  const model = (options: { pid?: boolean; isolate?: boolean }) =>
    exeWrapper({
      ...options,
      command: ["copy"],
      cwd: "m",
      parameterFile: ["a.in", "b.in"],
      parameterWriter: Pest.pestTemplateWriter(["a.tpl", "b.tpl"], ["k"]),
      outputFile: ["a.out", "b.out"],
      outputReader: Pest.instructionReader(["a.ins", "b.ins"]),
      onError: (error) => error.message
    })([Math.PI])

  it.effect.each([{}, { pid: true }, { isolate: true }])("runs with %j", (options) =>
    Effect.gen(function*() {
      expect(yield* model(options)).toEqual({ p: 3.1416, q: 3.1416 })
      expect(Object.keys(yield* Memory.files)).toHaveLength(4)
    }).pipe(Effect.provide(machine())))

  it.effect("passes a mismatch to onError, but not a faulty instruction", () =>
    Effect.gen(function*() {
      const mismatch = yield* Effect.provide(model({ pid: true }), machine({ "m/b.ins": "pif ~\nl1 !q! !r!" }))
      expect(mismatch).toMatch(/b\.out\.\d+, line 1: !r! at .*b\.ins, line 2/)
      const fault = yield* Effect.provide(Effect.flip(model({})), machine({ "m/b.ins": "pif ~\nl1 q" }))
      expect(fault).toMatchObject({ _tag: "UnreadableContent", line: 2 })
    }))

  it.effect("never writes over a template", () =>
    Effect.gen(function*() {
      const error = yield* Effect.flip(Pest.writeWithPestTemplate("m/../m/a.tpl", "m/a.tpl", { k: 1 }))
      expect([error._tag, yield* Memory.files]).toEqual(["InvalidInput", files])
    }).pipe(Effect.provide(machine())))
})
