// A code such as -9999 that passes for a measurement spoils every score without a sign.
import type { Rows } from "./sources/Rows.ts"

/** -999, -9999, -999.9 and so on. */
const USUAL_CODE = /^-9{3,}(?:\.9+)?$/
/** These may also be measurements. */
const OTHER_CODE = /^(?:-9\.9+|(?:-99|9{3,})(?:\.9+)?|-?(?:8{3,}|7{3,})|-32768)$/
/** Fill values such as 1e20, 1e30 and netCDF's 9.97e36 are at least this large. */
const SMALLEST_FILL = 1e20
/** No code is nearer to 0. */
const SMALLEST_CODE = 9.9
/** A positive code is at least this many times the largest measurement. */
const FAR_ABOVE = 20

const fits = (value: number, code: RegExp): boolean => Math.abs(value) >= SMALLEST_CODE && code.test(String(value))

const isFill = (value: number): boolean => Number.isFinite(value) && Math.abs(value) >= SMALLEST_FILL

const findStrayCode = (values: ReadonlyArray<number>): number => {
  const areCodes = values.map((value) => isFill(value) || fits(value, OTHER_CODE))
  let least = Infinity
  let most = -Infinity
  values.forEach((value, row) => {
    if (areCodes[row] || Number.isNaN(value)) return
    least = Math.min(least, value)
    most = Math.max(most, value)
  })
  // Fewer than two different measurements have no range to stray from.
  if (!(least < most)) return -1
  const reach = FAR_ABOVE * Math.max(Math.abs(least), Math.abs(most))
  return values.findIndex((value, row) => areCodes[row] && (Math.abs(value) > reach || (value < 0 && least >= 0)))
}

/** Rejects the first value that looks like a code for a gap. With `"usual"`, only -999 and its kind. */
export const rejectCodes = (
  { reject, values }: Rows,
  missing: ReadonlyArray<unknown> | undefined,
  which: "usual" | "all"
): void => {
  if (missing?.length === 0) return
  const usual = values.findIndex((value) => value < 0 && fits(value, USUAL_CODE))
  const row = usual >= 0 || which === "usual" ? usual : findStrayCode(values)
  if (row < 0) return
  const codes = JSON.stringify([...missing ?? [], values[row]])
  reject(row, `${values[row]} looks like a code for a gap. Set missing: ${codes}, or missing: [] if it is a value`)
}
