import { describe, expect, it } from "@effect/vitest"
import { Either } from "effect"
import { parseTable } from "../../../src/model-files/table/index.ts"
import { Random } from "../../../src/numerics/Random.ts"
import { makeFixed, makeSeparated } from "./randomTables.ts"
import { lines, parse, read } from "./support.ts"

const LOG_ABOVE = ["solver 4.2 of 3 May 2020", "mass 1 1.0", "mass 2 1.0", "302 cells in group lower", ""]
const LOG_BELOW = [
  "Loop time of 0.5 on 1 procs for 200 steps",
  "Part | least | most",
  "Pair | 3.9 | 4.1",
  "Comm | 0.1 | 0.2",
  "Histogram: 1 0 0 0 0 0 0"
]

describe("lines around the table", () => {
  it.each([
    lines(...LOG_ABOVE, "t q", "0 1.5", "1 -2", ...LOG_BELOW),
    lines("t,q", "0,1.5", "1,-2", "Done", "Total wall time: 0:00:01", "bye"),
    lines("t q", "0 1.5", "1 -2", "end"),
    lines("t q", "0 1.5", "1 -2", "Elapsed: 0.5"),
    lines("== ==", "t  q", "== ==", "0  1.5", "1  -2", "== =="),
    lines(" ******* Program", " *******", "t q", "0 1.5", "1 -2", "*******"),
    lines("Station,12", "Area,45", "Lat,3", "t,q", "0,1.5", "1,-2", "Source: the survey,"),
    lines("nx ny nz", "3 4 5", "t q", "0 1.5", "1 -2"),
    lines("site q", "a 1.5", "b -2", "Normal end of the run")
  ])("are passed over (%#)", (content) => {
    expect(read(content)).toEqual([[1.5, -2]])
    expect(read(content, { columns: [1] })).toEqual([[1.5, -2]])
  })

  it("may be many", () => {
    const log = Array.from({ length: 3000 }, (_, at) => `iteration ${at} took 0.5 s`)
    expect(read(lines(...log, "t q", "0 1.5", "1 -2", ...log))).toEqual([[1.5, -2]])
  })

  it("are no table by themselves", () => {
    expect(() => read(lines(...LOG_ABOVE, "the solver failed to start", "see the manual"), { columns: [1] })).toThrow(
      "no rows"
    )
  })
})

describe("no row vanishes", () => {
  it.each([
    [lines("q", "dry", "1.5"), "line 2: ambiguous"],
    [lines("q", "about 2", "1.5"), "line 2: ambiguous"],
    [lines("q", "#DIV/0!", "1.5"), "line 2: ambiguous"],
    [lines("q (m)", "dry", "1.5"), "line 2: ambiguous"],
    [lines("p q", "dry dry", "1 2"), "line 2: ambiguous"],
    [lines("q", "1.5", "dry"), "line 3: not a number"],
    [lines("p q", "1 2", "dry dry"), "line 3: not a number"],
    [lines("p,q", "1,2", "bad,worse"), "line 3: not a number"],
    [lines("t q", "1 2", "2"), "line 3: expected 2 fields"],
    [lines("site q", "first", "b 2"), "line 2: ambiguous"],
    [lines("site q", "a 1", "b"), "line 3: expected 2 fields"],
    [lines("site q", "Le Havre 1", "b 2", "c 3"), "line 2: expected 2 fields"],
    [lines("t q", "1 2", "2 3", "elapsed 0.5"), "line 4: ambiguous: a row or a closing line"],
    [lines("t q", "1 2", "WARNING: a slow step", "2 dry"), "2 blocks"],
    [lines("t,q", "1,2", "bad,worse", "3,4"), "2 blocks"],
    [lines("# t q", "1 2", "# q t", "3 4"), "line 3: the header changes"]
  ])("from %j", (content, message) => {
    const name = content.startsWith("q (m)") ? "q (m)" : "q"
    expect(() => read(content, { columns: [name] })).toThrow(message)
    expect(() => read(content, { columns: [content.startsWith("q") ? 0 : 1] })).toThrow(message)
  })

  it("below a name of several words, which is told from a title", () => {
    expect(() => read(lines("water level", "dry", "1.5"), { columns: [0] })).toThrow("line 2: ambiguous")
    expect(() => read(lines("depth to water", "dry", "1.5"), { columns: ["depth to water"] })).toThrow(
      "line 2: ambiguous"
    )
    expect(read(lines("Output of the model", "q", "1.5"), { columns: [0] })).toEqual([[1.5]])
  })

  it("that has a code or an empty cell", () => {
    expect(read(lines("id,q", "a,1", "b,NA", "7,3", "c,4", "d,5", "e,6"))).toEqual([[1, NaN, 3, 4, 5, 6]])
    expect(read(lines("q", "dry", "1.5"), { missing: ["dry"] })).toEqual([[NaN, 1.5]])
    expect(read(lines("q", '""', "1.5"))).toEqual([[NaN, 1.5]])
  })

  it.each([makeSeparated, makeFixed])("when a cell is damaged or a remark breaks in (%#)", (make) => {
    const random = new Random(1)
    for (let seed = 0; seed < 300; seed++) {
      const { columns, names, text } = make(seed)
      const whole = parseTable(text, { columns: [names.at(-1)!], lineNumbers: true })
      if (Either.isLeft(whole) || whole.right.rowCount < 3) continue
      const texts = text.split("\n")
      const at = whole.right.lines![random.integer(whole.right.rowCount)] - 1
      texts[at] = [
        texts[at].replace(/[\d.]+(\s*)$/, "dry$1"),
        texts[at].replace(/[\d.]+(\s*)$/, (found) => "*".repeat(found.length + 1)),
        `${texts[at]}\nWARNING: the step was too long`
      ][random.integer(3)]
      for (const column of [names.at(-1)!, names.length - 1]) {
        const table = parseTable(texts.join("\n"), { columns: [column] })
        if (Either.isRight(table)) expect([...table.right.columns[0]], texts.join("\n")).toEqual(columns.at(-1))
      }
    }
  })
})

describe("several blocks", () => {
  const two = lines("*Run of MAY 22, 2021", "t q", "1 1.5", "2 2.5", "*Run of MAY 23, 2021", "t q", "1 3.5")

  it("are listed", () => {
    const message = "line 7: the file has 2 blocks of rows: 0 (2 rows, lines 3 to 4), 1 (1 row, line 7). Set block"
    expect(() => read(two)).toThrow(message)
    expect(() => parse(two)).toThrow(message)
    expect(() => parse(two, { block: 2 })).toThrow("no block 2. The blocks are 0 (")
    expect(() => parse(two, { block: 0.5 })).toThrow("block must be")
  })

  it.each([[0, [1.5, 2.5]], [1, [3.5]], [-1, [3.5]], ["all", [1.5, 2.5, 3.5]]] as const)("give %s", (block, q) => {
    expect(read(two, { columns: ["q"], block })).toEqual([q])
    expect(read(two, { block })[1]).toEqual(q)
  })

  it("are joined by name, and by position only where the headers agree", () => {
    const swapped = lines("t,q", "1,2", "q,t", "3,4")
    expect(parse(swapped, { columns: ["q"], block: "all", lineNumbers: true })).toMatchObject({ lines: [2, 4] })
    expect(read(swapped, { columns: ["q"], block: "all" })).toEqual([[2, 3]])
    expect(() => read(swapped, { columns: [1], block: "all" })).toThrow("line 4: this block cannot be joined")
    expect(() => read(lines("t,p", "1,2", "t,q", "3,4"), { columns: ["q"], block: "all" })).toThrow("only some blocks")
  })

  it("do not take a title for a row", () => {
    const layers = lines("Layer 1", "z q", "1 2", "2 3", "Layer 2", "z q", "1 4")
    expect(read(layers, { columns: [1], block: "all" })).toEqual([[2, 3, 4]])
  })

  it("need no choice where only one has the name", () => {
    const different = lines("t q", "1 2", "2 3", "x y z", "1 2 3", "4 5 6")
    expect([read(different), read(different, { columns: ["z"] })]).toEqual([[[2, 3]], [[3, 6]]])
    expect(() => read(different, { columns: [1] })).toThrow("2 blocks")
  })

  it("fail only for a fault in the one that is read", () => {
    const content = lines("t q", "1 ****", "2 3", "t q", "1 5")
    expect(read(content, { columns: ["q"], block: -1 })).toEqual([[5]])
    expect(() => read(content, { columns: ["q"], block: "all" })).toThrow("line 2: a Fortran field overflowed")
  })

  it.each([0, 1, 2, 3, 4, 5])("are found wherever they begin in a long file (%#)", (seed) => {
    const random = new Random(seed)
    const label = seed % 2 === 0 ? "" : "well "
    const sizes = Array.from(
      { length: 30 },
      () => 1 + random.integer([3, 120, 1100, 25_000 / (1 + seed)][random.integer(4)] | 0)
    )
    const content = sizes.map((size, block) => {
      const log = Array.from(
        { length: random.integer([2, 150][random.integer(2)]) },
        () => "the solver goes on as before\n"
      )
      const rows = Array.from({ length: size }, (_, row) => `${label}${row} ${block}.5\n`)
      return `${log.join("")}Results of run ${block}\n${label && "site "}t q\n${rows.join("")}`
    }).join("")
    const expected = sizes.flatMap((size, block) => Array<number>(size).fill(block + 0.5))
    expect(read(content, { columns: ["q"], block: "all" })[0].join()).toBe(expected.join())
    expect(read(content, { columns: [label ? 2 : 1], block: 17 })[0]).toEqual(Array(sizes[17]).fill(17.5))
  })
})

it("takes every full line for a row once the header is told", () => {
  const content = lines("a,b,c", ",2001-01-01,x", "1,2,3", "p,q,r", "4,5,6")
  expect(read(content, { header: true, text: "all" })[0]).toEqual(["", "1", "p", "4"])
})
