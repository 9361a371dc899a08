// Seeded tables in the ways that programs and people write them, each with the values that it holds.
import { Random } from "../../../src/numerics/Random.ts"

export interface RandomTable {
  readonly text: string
  /** "" where the header leaves a column without a name. */
  readonly names: ReadonlyArray<string>
  readonly columns: ReadonlyArray<ReadonlyArray<number> | undefined>
}

const NAMES = ["time", "Q", "head", "flow_out", "PRECIPmm", "t", "x", "Temp", "sum(vTop)", "NO3kg/ha", "LAI", "depth"]
const SPACED_NAMES = ["TOT Nkg", "Air temp", "Q (mm)"]
const UNITS = [["[T]", "[L/T]", "[-]"], ["m^3/s", "kgha", "mm"], ["5s", "14n", "10d"], ["(m)", "(d)", "(kg m-2)"]]
const LABELS = ["REACH", "hru1", "corn", "Low", "A7"]
const TITLES = [
  "Model output",
  " ******* Program FLOW",
  "Run of 22 May 2021",
  "# made by a program",
  "",
  "version 4.1, built on 2020-01-03",
  "Units: L = cm, T = days"
]
const CLOSING = ["Loop time of 0.5 on 1 procs for 200 steps", "Total wall time: 0:00:01", "", "Normal end of the run"]

const makePicker = (seed: number) => {
  const random = new Random(seed)
  const below = (count: number) => random.integer(count)
  const pick = <A>(items: ReadonlyArray<A>) => items[below(items.length)]
  const some = <A>(items: ReadonlyArray<A>, most: number) => Array.from({ length: below(most + 1) }, () => pick(items))
  const distinct = <A>(items: ReadonlyArray<A>, count: number) => {
    const left = [...items]
    return Array.from({ length: count }, () => left.splice(below(left.length), 1)[0])
  }
  return { below, pick, some, distinct, chance: (share: number) => random.uniform() < share }
}

/** A table whose cells a separator parts. Titles, units and closing lines may surround it. */
export const makeSeparated = (seed: number): RandomTable => {
  const { below, chance, distinct, pick, some } = makePicker(seed)
  const separator = pick([",", ";", "\t", " ", "   ", ", ", "|"])
  const rowCount = pick([1, 2, 3, 7, 40])
  const first = pick(["count", "date", "label", "number"])
  const names = distinct(NAMES, 2 + below(5))
  const hasCommas = separator === ";" && chance(0.5)
  const cells = names.map((_, at) => {
    const digits = below(4)
    return Array.from({ length: rowCount }, (_, row) => {
      if (at === 0 && first === "count") return String(row + 1)
      if (at === 0 && first === "date") return new Date(Date.UTC(2001, 0, 1 + row)).toISOString().slice(0, 10)
      if (at === 0 && first === "label") return pick(LABELS)
      return ((below(200_000) - 50_000) / 100).toFixed(digits)
    })
  })
  const spell = (cell: string) => hasCommas ? cell.replace(".", ",") : cell
  const units = pick(UNITS).filter((unit) => separator.trim() !== "" || !unit.includes(" "))
  const lines = [
    ...some(TITLES, 3),
    names.join(separator),
    ...chance(0.3) ? [names.map((_, at) => units[at % units.length]).join(separator)] : [],
    ...cells[0].map((_, row) => cells.map((column) => spell(column[row])).join(separator)),
    ...first === "label" ? [] : some(CLOSING, 2)
  ]
  const isText = (at: number) => at === 0 && (first === "date" || first === "label")
  const columns = cells.map((column, at) => isText(at) ? undefined : column.map(Number))
  return { text: `${lines.join(pick(["\n", "\r\n"]))}\n`, names, columns }
}

/** A table in a fixed format, whose names and numbers may fill their fields, and whose labels may have no name. */
export const makeFixed = (seed: number): RandomTable => {
  const { below, chance, distinct, pick, some } = makePicker(seed)
  const rowCount = pick([2, 3, 7, 40])
  const counted = distinct([...NAMES, ...SPACED_NAMES], 3 + below(5))
  const widths = counted.map((name, at) => at === 0 ? 11 : Math.max(name.length, 7 + below(4)))
  const cells = widths.map((width, at) => {
    const mayFill = at > 0 && chance(0.25)
    return Array.from({ length: rowCount }, (_, row) => {
      if (at === 0) return String(row + 1)
      const isFull = mayFill && row > 0 && chance(0.5)
      return (isFull ? -(10 ** (width - 5)) - below(90) : below(9000) / 10 - 90).toFixed(2)
    })
  })
  const label = pick([undefined, "", "site"])
  const format = (start: string, fields: ReadonlyArray<string>) =>
    (label === undefined ? "" : start.padEnd(5)) + fields.map((field, at) => field.padStart(widths[at])).join("")
  const lines = [
    ...some(TITLES, 3),
    format(label ?? "", counted),
    ...cells[0].map((_, row) => format(pick(LABELS), cells.map((column) => column[row]))),
    ...label === undefined ? some(CLOSING, 2) : []
  ]
  const columns = cells.map((column) => column.map(Number))
  const text = `${lines.join("\n")}\n`
  return label === undefined
    ? { text, names: counted, columns }
    : { text, names: [label, ...counted], columns: [undefined, ...columns] }
}
