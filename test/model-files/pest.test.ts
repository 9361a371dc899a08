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

  // The values are those of PEST++.
  it.each([
    ["FLOW (1,20,3) 7.5 8", "l1 w w !a!", { a: 7.5 }],
    ["ROW 1,20 7.5", "l1 w w !a!", { a: 7.5 }],
    ["4 , 5 , 6", "l1 w w !a!", { a: 5 }],
    ["a;1 2", "l1 !dum! !a!", { a: 2 }],
    ["x=1 y=2", "l1 !dum! ~=~ !a!", { a: 2 }],
    ["1e-5 -3", "l1 !a! ~-~ !b!", { a: 1e-5, b: 3 }],
    ["a,1 b,2", "l1 (dum)1:1 !dum! !a!", { a: 2 }],
    ["k=12.5", "l1 (a)3:4", { a: 12.5 }],
    ["123456", "l1 [a]1:3 (b)4:6", { a: 123, b: 456 }],
    ["a\nb\nK: 4\n", "l1 ~K:~ !a!", { a: 4 }],
    ["a\nb\nK: 3\nK: 4\n", "l2 ~K:~ !a!", { a: 4 }],
    ["T\nx 1\nT\ny 2\n", "~T~ l1 ~y~ !a!", { a: 2 }],
    ["T a\nT b = 2\n", "~T~ w ~=~ !a!", { a: 2 }],
    ["流量 1 2 3", "l1 [a]8:8", { a: 1 }],
    ["1 \r\n", "l1 !a! w\nl1", { a: 1 }]
  ])("reads %j by %j as PEST++ does", (output, instructions, values) => {
    expect(read(output, instructions)).toEqual(values)
  })

  it.each([
    ["1,2.5,3", "l1 w !a!", { a: 2.5 }],
    ["2001-01-01 00:00,1.5,2.5", "l1 w w !a!", { a: 1.5 }],
    ["1;2.5;3", "l1 !dum! !a! !b!", { a: 2.5, b: 3 }],
    ["°C 12.5", "l1 [a]4:7", { a: 12.5 }],
    ["x=1", "l1 !dum! ~=~ !a!", { a: 1 }],
    // PEST++ goes on after the first 0.0 that it sees, and gives 1.
    ["0.0 1 0.0 2", "l1 [dum]7:9 !a!", { a: 2 }]
  ])("reads %j by %j as the manual of PEST++ says", (output, instructions, values) => {
    expect(read(output, instructions)).toEqual(values)
  })

  it.each([
    ["ROW 1,20,3 ****", "l1 w w !a!", /overflowed.*set separators/],
    ["FLOW (1,20,3)", "l1 w w !a!", /line ends too soon/],
    ["ROW 1,20,3 7.5\nROW 1,20,4", "l1 w w !a!\nl1 w w !b!", /^line 2: .*changes "a", set separators/],
    ["1 a\n2 = 3", "l1 !a! ~=~ !b!", /^line 1: .*the marker is not/],
    ["1;dry", "l1 !a! !b!", /!b!.*found "dry"/]
  ])("takes no neighbour for what %j lacks", (output, instructions, message) => {
    expect(read(output, instructions)).toMatch(message)
  })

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

describe("fixed columns", () => {
  it.each([
    ["Q -2.75", "[a]4:7", "-2.75", 2.75],
    ["Q 12.75", "[a]4:7", "12.75", 2.75],
    ["Q 12.75", "[a]3:6", "12.75", 12.7],
    ["1.5E+03 2", "[a]1:3", "1.5E+03", 1.5],
    ["1.5D+12", "[a]1:6", "1.5D+12", 15],
    ["1.5E+03", "[a]6:7", "1.5E+03", 3],
    ["0.25-101", "[a]1:4", "0.25-101", 0.25],
    ["1.5-2.5", "[a]5:7", "-2.5", 2.5],
    ["12345", "[a]1:3", "12345", 123],
    ["Q -2.75", "[dum]1:3 [a]4:7", "-2.75", 2.75],
    ["1.25 3.5", "[a]1:3 [dum]4:8", "1.25", 1.2],
    ["1.25 3.5", "[a]1:3 !dum!", "1.25", 1.2],
    ["k=-2.5", "(a)4:6", "-2.5", 2.5]
  ])("refuses to cut %j by %s, unless allowed", (output, instructions, whole, a) => {
    expect(read(output, `l1 ${instructions}`)).toMatch(/^line 1: .*cut a number.*allowCutNumbers/)
    expect(read(output, `l1 ${instructions}`)).toContain(`(found "${whole}")`)
    expect(read(output, `l1 ${instructions}`, { allowCutNumbers: true })).toEqual({ a })
  })

  it("sees a cut at a decimal comma", () => {
    expect(read("12,75", "l1 [a]1:2", { decimal: "," })).toMatch(/found "12,75"/)
  })

  it.each([
    ["1236.5678495.125-900.250", "[a]9:16", 8495.125],
    ["0.15E+030.25E-02", "[a]9:16", 0.0025],
    ["12-345", "[a]3:6", -345],
    ["20011.5", "[dum]1:4 [a]5:7", 1.5],
    ["WELL112.5", "[dum]1:5 [a]6:9", 12.5],
    ["WELL112.5", "~WELL1~ [a]6:9", 12.5],
    ["2001-03-15", "[a]6:7", 3],
    ["15.03.2001", "[a]1:2", 15],
    ["head....125", "[a]9:11", 125],
    ["+1.2500E+00", "[a]2:5", 1.25],
    ["3.5days", "[a]1:3", 3.5]
  ])("reads %j by %s", (output, instructions, a) => expect(read(output, `l1 ${instructions}`)).toEqual({ a }))

  const toF = (value: number) => value.toFixed(3).padStart(8)
  const toE = (value: number) => value.toExponential(3).replace(/e([+-])/, "E$10").padStart(value < 0 ? 10 : 9)
  const cell = fc.tuple(fc.constantFrom(toF, toE), fc.integer({ min: -999_999, max: 9_999_999 }))
  const row = fc.array(cell.map(([format, value]) => format(value / 1000)), { minLength: 1, maxLength: 5 })

  it("reads each field of a Fortran record by itself, however they touch", () => {
    const property = fc.property(row, (cells) =>
      cells.forEach((text, at) => {
        const first = cells.slice(0, at).join("").length + 1
        expect(read(cells.join(""), `l1 [a]${first}:${first + text.length - 1}`)).toEqual({ a: Number(text) })
      }))
    fc.assert(property, { seed: 1, numRuns: 500 })
  })

  it("gives a whole number or an error for any columns of numbers that stand apart", () => {
    const property = fc.property(row, fc.nat(30), fc.nat(10), (cells, start, width) => {
      const result = read(cells.join(" "), `l1 [a]${start + 1}:${start + 1 + width}`)
      if (typeof result !== "string") expect(cells.map(Number)).toContain(result.a)
    })
    fc.assert(property, { seed: 1, numRuns: 2000 })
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
