import { FileSystem } from "@effect/platform"
import { describe, expect, it } from "@effect/vitest"
import { Effect, FastCheck as fc } from "effect"
import { NdArray } from "effect-partialwrap/npz"
import type { CsvOptions } from "../../../../src/data/dataset/io/Format.ts"
import { read } from "../../../../src/data/dataset/io/index.ts"
import { make } from "../../../../src/data/dataset/make.ts"
import { encode } from "../../../../src/text/encoding.ts"
import { inMemory, listsOf, logged, messageOf, roundTrip } from "./support.ts"

const fromText = (text: string | Uint8Array, csv?: CsvOptions, file = "a.csv") =>
  Effect.map(read(file, { csv }), listsOf).pipe(inMemory({ [file]: text }))

const reads = (cases: Array<readonly [text: string, expected: object, csv?: CsvOptions]>) =>
  it.effect.each(cases)("%j", ([text, expected, csv]) =>
    Effect.gen(function*() {
      expect(yield* logged(fromText(text, csv))).toEqual([expected, []])
      const resaved = encode(`\ufeff${text.replace(/\r*\n/g, "\r\n")}`, "utf-16le")
      expect(yield* fromText(resaved, csv)).toEqual(expected)
    }))

describe("a row of empty cells is a gap", () => {
  reads([
    ["a,b\r\n,\r\n1,x\r\n,\r\n,\r\n2,y\r\n", { a: [null, 1, null, null, 2], b: [null, "x", null, null, "y"] }],
    ["Gauge 5;\n;\nq;h\nm3/s;m\n;\n1,5;2\n\n ; \n2,5;3", { q: [null, 1.5, null, 2.5], h: [null, 2, null, 3] }],
    ["# made by hand\n# a,b\n,\n1,2\n", { a: [null, 1], b: [null, 2] }],
    ['a,b\n"x\n,\n#y",1\n,\nz,2\n', { a: ["x\n,\n#y", null, "z"], b: [1, null, 2] }],
    ["n,ok\n9007199254740993,True\n,\n2,False\n", { n: [9_007_199_254_740_993n, null, 2n], ok: [true, null, false] }],
    ['a,b\n1,2\n"",""\n', { a: [1, null], b: [2, null] }],
    ['"a","b"\n,\n1,""\n,\n\n2,"x"\n', { a: [null, 1, null, 2], b: [null, "", null, "x"] }],
    ['a\r\n""\r\n1.5\r\n""\r\n', { a: [null, 1.5, null] }],
    ['a\r\n""\r\n""\r\n', { a: [null, null] }],
    ['a\n1\n""\n\n2\n\n\n', { a: [1, null, 2] }],
    ['"a"\n1\n""\n\n2\n\n', { a: [1, null, 2] }],
    ['a\r\r\n1\r\r\n""\r\r\n2\r\r\n', { a: [1, null, 2] }],
    ["a,b\n,\n1,2\n,\n", { a: [null, 1, null], b: [null, 2, null] }],
    ["a,b\n1,2\n,\n,\n", { a: [1, null, null], b: [2, null, null] }, { trailingGaps: true }],
    ['"a","b"\n1,2\n,\n', { a: [1, null], b: [2, null] }, { trailingGaps: true }],
    ["a,b\n1,2\n,\n,\n", { a: [1], b: [2] }, { trailingGaps: false }]
  ])

  it.effect("but at the end it may be a spreadsheet's padding, and is left out with a warning", () =>
    Effect.forEach(
      ["a,b\n1,2\n,\n,\n", '"a","b"\n1,2\n,'],
      (text) =>
        Effect.map(
          logged(fromText(text)),
          (found) =>
            expect(found).toEqual([{ a: [1], b: [2] }, [expect.stringMatching(/from line 3\. .*trailingGaps/)]])
        )
    ))

  it.effect("also far down a long file, whose top ends within a quoted cell", () =>
    Effect.gen(function*() {
      const rows = `1,"${"line\n".repeat(99)}end"\n`.repeat(2200)
      const { a } = yield* fromText(`a,b\n${rows},\n2,x\n`) as Effect.Effect<{ a: Array<unknown> }>
      expect([a.length, a.slice(-3)]).toEqual([2202, [1, null, 2]])
    }))
})

describe("a line that begins like a comment is a row if it fits the columns", () => {
  reads([
    ["id,v\r\n#1,1\r\nb,2\r\n!c,\r\n", { id: ["#1", "b", "!c"], v: [1, 2, null] }],
    ['id,v\n#a,1\n"#b, c",2\n', { id: ["#a", "#b, c"], v: [1, 2] }],
    ["id,name\n#a,x\n#b,y\n", { id: ["#a", "#b"], name: ["x", "y"] }],
    ["colour\n#ff0000\nlight blue\n", { colour: ["#ff0000", "light blue"] }],
    ["# by hand; 2020\nid;v\n#a;1,5\nb;2\n", { id: ["#a", "b"], v: [1.5, 2] }],
    ['id,v\na,1\n# a note\n# well, another\n#x,"y\nb,2\n', { id: ["a", "b"], v: [1, 2] }],
    ["v\n1\n# a note\n2\n", { v: [1, 2] }],
    ["a,b\n1,2\n#N/A,4\n", { a: [1, null], b: [2, 4] }],
    ["id,v\na,1\n#b,2\n", { id: ["a"], v: [1] }, { comment: "#" }],
    ["a,b\n1,2\n#3,4\n", { a: ["1", "#3"], b: [2, 4] }, { text: [0] }]
  ])

  it.effect("and among numbers it is ambiguous", () =>
    Effect.map(messageOf(fromText("a,b\n1,2\n#3,4\n")), (message) => {
      expect(message).toMatch(/a\.csv, line 3.*ambiguous.*comment: "#".*text: \[0\]/)
    }))
})

describe("the header", () => {
  reads([
    ["a,b\r\n", { a: [], b: [] }],
    ["# none yet\na;b", { a: [], b: [] }],
    ["a\n", { a: [] }],
    ['"a","b"\n', { a: [], b: [] }, { text: "all" }],
    ["a,b\nx;y,1\nz;w,2\n", { a: ["x;y", "z;w"], b: [1, 2] }],
    ["name\nStation 1\nStation 2\n", { name: ["Station 1", "Station 2"] }],
    ["air temp\n", { "air temp": [] }],
    ["q,id\n,x\n,y\n1,z\n", { q: [null, null, 1], id: ["x", "y", "z"] }],
    ["T,unit\n,K\n280,K\n", { T: [null, 280], unit: ["K", "K"] }],
    ["q\tid\n\t#a\n1\t#b\n", { q: [null, 1], id: ["#a", "#b"] }],
    ["Gauge,upper\nday,q\n1,2\n", { day: [1], q: [2] }],
    ["# id,v\na,NA\nb,2\n", { id: ["a", "b"], v: [null, 2] }],
    ["Gauges\nq h\n1 2\n3 4\n", { q: [1, 3], h: [2, 4] }]
  ])
})

it.effect.each([{ missing: -99 }, { text: 1 }, { separator: "" }])(
  "refuses the option %j",
  (csv) =>
    Effect.forEach(
      ["a,b\n", "a,b\nx,1\n"],
      (text) => Effect.map(Effect.flip(fromText(text, csv as object)), ({ _tag }) => expect(_tag).toBe("InvalidInput"))
    )
)

describe("text in another code page", () => {
  const expected = { "река": ["Волга", null, "Дон"], q: [1, null, 2] }
  it.effect.each(["река,q\nВолга,1\n,\nДон,2\n", '"река","q"\n"Волга",1\n,\n"Дон",2\n'])(
    "is refused until encoding is set: %j",
    (text) =>
      Effect.gen(function*() {
        const bytes = encode(text, "windows-1251")
        expect(yield* messageOf(fromText(bytes))).toMatch(/a\.csv.*encoding.*windows-1251/)
        expect(yield* fromText(bytes, { encoding: "windows-1251" })).toEqual(expected)
      })
  )

  it.effect("is refused far down a file, and does no harm in a comment or in Western text", () =>
    Effect.gen(function*() {
      const late = encode(`name,q\n${`${"x".repeat(999)},1\n`.repeat(1100)}Волга,2\n`, "windows-1251")
      expect(yield* messageOf(fromText(late))).toContain("encoding")
      expect(yield* fromText(encode("# Волга\nq\n1\n", "windows-1251"))).toEqual({ q: [1] })
      expect(yield* fromText(encode("name,q\nZürich,1\n", "windows-1252"))).toEqual({ name: ["Zürich"], q: [1] })
    }))
})

describe("write", () => {
  it.effect.each(
    [
      [{ t: ["x", null, null], q: [1, 2, null] }, '"t","q"\n"x",1\n,2\n,""\n'],
      [{ q: [null, 1, null] }, '"q"\n""\n1\n""\n'],
      [{ t: [null, "", "x", null] }, '"t"\n\n""\n"x"\n\n'],
      [{ q: [null, null], t: ["", null] }, '"q","t"\n,""\n,\n']
    ] as const
  )("leaves gaps empty: %j", ([variables, text]) =>
    Effect.gen(function*() {
      expect(yield* logged(Effect.map(roundTrip("a.csv", make({ variables })), listsOf))).toEqual([variables, []])
      expect(yield* (yield* FileSystem.FileSystem).readFileString("a.csv")).toBe(text)
    }).pipe(inMemory()))

  it.effect("keeps every row, gap and empty text", () =>
    Effect.gen(function*() {
      const columnOf = (length: number) =>
        fc.constantFrom<Array<unknown>>([1.5, -2], [true, false], ["", "#a", "NA", "x,\n"]).chain((cells) =>
          fc.array(fc.constantFrom(null, null, ...cells), { minLength: length, maxLength: length })
        )
      const tables = fc.nat(4).chain((length) => fc.array(columnOf(length), { minLength: 1, maxLength: 3 }))
      for (const [at, columns] of fc.sample(tables, { seed: 15, numRuns: 300 }).entries()) {
        const variables = Object.fromEntries(columns.map((cells, at) => [`c${at}`, NdArray.from(cells as [])]))
        const dataset = make({ variables })
        expect(listsOf(yield* roundTrip(at % 2 ? "a.csv" : "a.tsv", dataset))).toEqual(listsOf(dataset))
      }
    }).pipe(inMemory()))
})

describe("gaps that were written as NA", () => {
  reads([
    ['"t","q"\nNA,NA\n"NA",1\n"",\nNA,NA\n', { t: [null, "NA", "", null], q: [null, 1, null, null] }],
    ['"t"\n"x"\n""\nNA\n', { t: ["x", "", null] }],
    ['"q"\nNA\n', { q: [null] }]
  ])
})

describe("a repeated header", () => {
  const twice = "a,b\n1,2\n,\n3,4\na,b\n5,6\n"
  reads([[twice, { a: [1, null, 3, 5], b: [2, null, 4, 6] }, { block: "all" }]])

  it.effect("is not passed over unasked, and no block is read alone", () =>
    Effect.gen(function*() {
      expect((yield* Effect.flip(fromText(twice))).message).toContain("2 blocks")
      expect((yield* Effect.flip(fromText(twice, { block: 1 as never }))).message).toContain("Use readTable")
    }))
})
