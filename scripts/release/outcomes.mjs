// What a case gave, as JSON, and how it differs from what the release gave.

/** Room for sums in another order. Vectors get none: a journal serves only the very same numbers. */
const RELATIVE_TOLERANCE = 1e-9
const ABSOLUTE_TOLERANCE = 1e-14

/** Sentences for people, which a release may reword. */
const PROSE = ["message", "notes"]

const isRecord = (value) => typeof value === "object" && value !== null && !Array.isArray(value)

/** Turns a value into one that JSON holds. Of an error, only its kind counts. */
export const toPlain = (value) => {
  if (typeof value === "number") return Number.isFinite(value) ? value : String(value)
  if (typeof value === "bigint") return `${value}n`
  if (typeof value === "function" || value === undefined) return typeof value
  if (typeof value !== "object" || value === null) return value
  if (value instanceof Error) return { error: value._tag ?? value.name }
  if (value instanceof Date) return value.toISOString()
  if (Symbol.iterator in value && "length" in value) return Array.from(value, toPlain)
  if ("toList" in value) return { dtype: value.dtype, values: toPlain(value.toList()) }
  const fields = Object.entries(value).filter(([name]) => !PROSE.includes(name))
  return Object.fromEntries(fields.map(([name, field]) => [name, toPlain(field)]))
}

const isClose = (a, b) => Math.abs(a - b) <= ABSOLUTE_TOLERANCE + RELATIVE_TOLERANCE * Math.abs(a)

/** Lists where `now` departs from `released`. A record may have gained fields. */
export const listDifferences = (released, now, path = "") => {
  if (Array.isArray(released) && Array.isArray(now)) {
    if (released.length !== now.length) return [`${path} had ${released.length} items, and has ${now.length}`]
    return released.flatMap((item, index) => listDifferences(item, now[index], `${path}[${index}]`))
  }
  if (isRecord(released) && isRecord(now)) {
    return Object.keys(released).flatMap((name) => listDifferences(released[name], now[name], `${path}.${name}`))
  }
  const areNumbers = typeof released === "number" && typeof now === "number"
  if (areNumbers ? isClose(released, now) : released === now) return []
  return [`${path} was ${JSON.stringify(released)}, and is ${JSON.stringify(now) ?? "gone"}`]
}
