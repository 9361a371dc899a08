import { UnreadableContent } from "effect-partialwrap"

/** One day of a catchment, in mm/day. */
export interface Day {
  readonly date: string
  readonly rain: number
  readonly evaporation: number
  /** NaN where discharge was not measured. */
  readonly observed: number
}

export const DAY_MS = 86_400_000

const headings = {
  date: /^date/i,
  rain: /^(precip|rain|p\b)/i,
  evaporation: /^(etp|pet|evap|e\b)/i,
  observed: /^(qobs|observed|discharge|q\b)/i
}
const decimal = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i

const decode = (bytes: Uint8Array) => {
  const encoding = bytes[0] === 0xff ? "utf-16le" : bytes[0] === 0xfe ? "utf-16be" : "utf-8"
  return new TextDecoder(encoding).decode(bytes)
}

const split = (line: string, separator: string) =>
  line.split(separator).map((field) => field.trim().replace(/^"(.*)"$/, "$1").trim())

/** The first line that names a date and a rain column. */
const findHeader = (lines: ReadonlyArray<string>) => {
  for (const [index, line] of lines.entries()) {
    for (const separator of [",", ";", "\t"]) {
      const names = split(line, separator)
      const named = (heading: RegExp) => names.some((name) => heading.test(name))
      if (named(headings.date) && named(headings.rain)) return { index, names, separator }
    }
  }
}

/** Reads consecutive days from a CSV with columns for date, rain, evaporation and, optionally, discharge. */
export const parseForcing = (bytes: Uint8Array, file: string): Array<Day> => {
  const lines = decode(bytes).split(/\r\n|\r|\n/)
  const refuse = (reason: string, index?: number, text?: string): never => {
    throw new UnreadableContent({ file, reason, text, line: index === undefined ? undefined : index + 1 })
  }
  const { index: headerIndex, names, separator } = findHeader(lines) ??
    refuse("no header such as Date,Precip (mm),ETP (mm),Qobs (mm/day)")

  const column = (key: keyof typeof headings) => {
    const named = names.filter((name) => headings[key].test(name))
    const usable = named.filter((name) => key === "date" || !/[([]/.test(name) || /[([]\s*mm/i.test(name))
    if (usable.length === 1) return names.indexOf(usable[0])
    if (key === "observed" && named.length === 0) return -1
    return refuse(`expected one ${key} column${key === "date" ? "" : " in mm/day"}`, headerIndex, lines[headerIndex])
  }
  const at = { date: column("date"), rain: column("rain"), evaporation: column("evaporation"), q: column("observed") }

  const days: Array<Day> = []
  for (let index = headerIndex + 1; index < lines.length; index++) {
    const fields = split(lines[index], separator)
    if (fields.every((field) => field === "")) continue
    if (fields.length !== names.length) refuse(`expected ${names.length} fields, as in the header`, index, lines[index])

    const number = (field: string) => {
      const text = separator === "," ? field : field.replace(",", ".")
      return decimal.test(text) ? Number(text) : refuse("expected a number", index, field)
    }
    const depth = (field: string) => number(field) >= 0 ? number(field) : refuse("expected 0 or more", index, field)

    const date = fields[at.date]
    if (!/^\d{4}-\d\d-\d\d$/.test(date) || Number.isNaN(Date.parse(date))) refuse("expected YYYY-MM-DD", index, date)
    const previous = days.at(-1)?.date
    if (previous !== undefined && Date.parse(date) - Date.parse(previous) !== DAY_MS) {
      refuse(`expected the day after ${previous}`, index, date)
    }
    const gauge = fields[at.q] ?? ""
    // Gauge records mark a gap with a blank, NA or a negative number such as -9999.
    const observed = /^(na|nan)?$/i.test(gauge) || number(gauge) < 0 ? NaN : number(gauge)
    days.push({ date, rain: depth(fields[at.rain]), evaporation: depth(fields[at.evaporation]), observed })
  }
  return days.length > 0 ? days : refuse("no days below the header")
}

/** The layout that the GR4J programs read. */
export const formatForcing = (days: ReadonlyArray<Omit<Day, "observed">>) =>
  `Date,Precip (mm),ETP (mm)\n${days.map((day) => `${day.date},${day.rain},${day.evaporation}\n`).join("")}`
