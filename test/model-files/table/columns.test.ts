import { describe, expect, it } from "@effect/vitest"
import { makeFixed, makeSeparated } from "./randomTables.ts"
import { lines, parse, read } from "./support.ts"

describe("columns by their places", () => {
  it.each([
    [
      "a label without a name, made up for by a name with a blank",
      lines("        day       q  sum N", "WELL      1    1.50   70.0", "WELL      2   -2.00   80.0"),
      ["", "day", "q", "sum N"]
    ],
    [
      "numbered rows without a name",
      lines("      q  Air temp", "0   1.5      12.5", "1  -2.0      13.5"),
      ["", "q", "Air temp"]
    ],
    [
      "names that touch",
      lines("  day       qevap_mm  n", "    1     1.5    7.0  1", "    2    -2.0    8.0  2"),
      ["day", "q", "evap_mm", "n"]
    ],
    [
      "touching names that all stand a character early",
      lines("   t       qsnow_mmevap_mm", "    1     1.5    7.0    1.0", "    2    -2.0    8.0    2.0"),
      ["t", "q", "snow_mm", "evap_mm"]
    ],
    [
      "a year that touches a number in every row",
      lines("CROP  YEAR      AREA       q", "OATS  1999.12500E+02   1.500", "OATS  2000.25000E+01  -2.000"),
      ["CROP", "YEAR", "AREA", "q"]
    ],
    [
      "a sign that touches in one row",
      lines("   t      h    q", " 1.0  -90.0  1.5", " 2.0-1000.0 -2.0"),
      ["t", "h", "q"]
    ],
    [
      "labels with blanks",
      lines("town          q", "Le Havre    1.5", "Oslo       -2.0"),
      ["town", "q"]
    ],
    [
      "a mark before the header, and a name filled to the width of its text",
      lines("@  RUN NAME.........     q", "     1 wet year        1.5", "     2 dry year       -2.0"),
      ["RUN", "NAME.........", "q"]
    ],
    ["R's labels", lines('"t" "q"', '"a" 1 1.5', '"b" 2 -2'), ["", "t", "q"]],
    [
      "a header that is only near its columns",
      lines("t   q   head", "1000.25   1.5   213.6", "1442.76   -2.0   -120.6"),
      ["t", "q", "head"]
    ],
    [
      "a column that is blank throughout",
      lines("@DAY  TMAX  DEWP     q  RHUM", "   1  32.4         1.5  71.2", "   2  31.9        -2.0  71.0"),
      ["@DAY", "TMAX", "q", "RHUM"]
    ],
    [
      "more columns than names",
      lines("  time     q    conc(i)", "   1.0    1.5    0.1    0.2", "   2.0   -2.0    0.3    0.4"),
      ["time", "q", "conc(i)", ""]
    ]
  ])("reads %s", (_, content, names) => {
    expect(parse(content).names).toEqual(names)
    expect(read(content)).toEqual([[1.5, -2]])
  })

  it("counts positions by those columns", () => {
    const content = lines("CROP  YEAR      AREA", "OATS  1999.12500E+02", "OATS  2000.25000E+01")
    expect(read(content, { columns: [1, 2] })).toEqual([[1999, 2000], [12.5, 2.5]])
  })

  it("finds a name without its mark or its dots", () => {
    expect(read(lines("@DAY  Q....", "   1    2.5"), { columns: ["day", "q"] })).toEqual([[1], [2.5]])
  })

  it("takes ranges and dates for names", () => {
    expect(parse(lines("site,0-5,5-15", "a,1,2", "b,3,4")).names).toEqual(["site", "0-5", "5-15"])
    expect(parse(lines("site 2001-01-01", "a 1", "b 3")).names).toEqual(["site", "2001-01-01"])
  })

  it("gives no name rather than a guess", () => {
    expect(() => read(lines("p q", "x 1 2", "y 3 4"))).toThrow("no header that fits the 3 columns")
  })

  it("reads a blank below a name as missing, but not a row that ends early", () => {
    expect(read(lines("  t   q   r", "  1   2   3", "  2       4"))).toEqual([[2, NaN]])
    expect(() => read(lines("  t   q   r", "  1   2   3", "  2   4"))).toThrow("line 3: expected 3 fields")
    expect(() => parse(lines("  1   2   3", "  2       4"))).toThrow("line 2: expected 3 fields")
  })

  it("does not cut a number that grows past its column far down", () => {
    const top = lines("town      q      r", ...Array<string>(3000).fill("Le Havre  1.5    2"))
    expect(read(top)[0][2999]).toBe(1.5)
    expect(() => read(`${top}Le Havre  1.525  2\n`)).toThrow("line 3002")
  })

  it("reads numbers that first touch far down, and refuses a row that leaves its places", () => {
    const top = lines(
      "     t       q",
      ...Array.from({ length: 3000 }, (_, row) => `${String(row).padStart(6)}    1.50`)
    )
    expect(read(`${top}  3000-1000.25\n`)[0].slice(-2)).toEqual([1.5, -1000.25])
    expect(() => read(`${top}  3000-10000.25\n`)).toThrow("line 3002")
  })
})

describe("widths", () => {
  const widths = [4, 2, 5]

  it.each(["yearmo    q", "year mo q", "# year mo q"])("cuts the rows below %j", (header) => {
    const table = parse(lines("A title", "", header, "200101 1.25", "200112-2.50 remark", "200201", "end"), { widths })
    expect(table.names).toEqual(["year", "mo", "q"])
    expect(table.columns.map((column) => [...column])).toEqual([[2001, 2001, 2002], [1, 12, 1], [1.25, -2.5, NaN]])
  })

  it("refuses a last line that is cut short", () => {
    expect(() => parse("200101 1.25\n200102 1.", { widths })).toThrow("line 2: the last number is cut short")
  })

  it.each([{ widths: [] }, { widths: [4, 0] }, { widths, separator: "," as const }])("refuses %j", (options) => {
    expect(() => parse("1 2\n", options)).toThrow("widths")
  })
})

describe("a line of units", () => {
  it.each([
    ["t\tq", "10d\t14n"],
    ["t q", "[d] [m^3/s]"],
    ["t,q", ",cfs/mi2"],
    ["t q", "day kg/ha_N"],
    ["   t      q", "         tha"],
    ["time     q", "day    cms"],
    ["t,q", "(d),(kg m-2)"]
  ])("is passed over: %j above %j", (header, units) => {
    const separator = /[,\t]/.exec(header)?.[0] ?? "      "
    const table = parse(lines(header, units, `1${separator}1.5`, `2${separator}-2`))
    expect([table.names![1], [...table.columns[1]]]).toEqual(["q", [1.5, -2]])
  })

  it("is told from a header by the name that is asked for", () => {
    expect(read(lines("date q", "day cumecs", "1 2"))).toEqual([[2]])
    expect(read(lines("Model output", "t q", "1 2"))).toEqual([[2]])
  })
})

describe("vectors", () => {
  it("give a column for each number", () => {
    const table = parse(lines("# t\tforce(pressure viscous)", "1\t((1 2) (3 4))", "2\t((5 6) (7 8))"))
    expect(table.names).toEqual(["t", "force[0]", "force[1]", "force[2]", "force[3]"])
    expect([...table.columns[3]]).toEqual([3, 7])
    expect(read(lines("t v q", "1 [1.0, 2.0] 5", "2 [ 3.0, -4.0] 6"), { columns: ["v[1]", "q"] })).toEqual([
      [2, -4],
      [5, 6]
    ])
    expect(read(lines("t (p q)", "1 (2 3)"))).toEqual([[3]])
  })

  it("leave alone one number in brackets, and the positions that tabs give", () => {
    expect(() => read(lines("t q", "1 (2.5)"))).toThrow("not a number")
    expect(read(lines("t\tv\tq", "1\t(1 2 3)\t5"), { columns: [2] })).toEqual([[5]])
  })
})

it.each([makeSeparated, makeFixed])("never gives another column than the one asked for (%#)", (make) => {
  const SEEDS = 300
  let refused = 0
  for (let seed = 0; seed < SEEDS; seed++) {
    const { columns, names, text } = make(seed)
    for (const column of [names.at(-1)!, names.length - 1]) {
      let values
      try {
        values = read(text, { columns: [column] })[0]
      } catch {
        refused++
        continue
      }
      expect(values, text).toEqual(columns.at(-1))
    }
  }
  // Some are ambiguous, as a title of two words above a header of two names.
  expect(refused).toBeLessThan(SEEDS / 50)
})
