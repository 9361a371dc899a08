import { type Assignment, HASH_LINE } from "./syntax.ts"

export const DISPUTED =
  "gfortran 12 shifts the values after a comment that follows a comma or =, and after a comma that " +
  "starts a line. Drop that comma or give the comment its own line; or set standardLists: true if your compiler " +
  "follows the standard here"

const HASH_LINES = new RegExp(HASH_LINE, "gm")

/**
 * Where gfortran 12 departs from the standard and shifts the values that follow: at a comment straight after a
 * separator or `=`, and at a separator that starts a line.
 */
export const disputedAt = ({ items, valuesStart }: Assignment, text: string): number | undefined => {
  let from = valuesStart
  for (const { end, start } of items) {
    if (start === end) continue
    const gap = text.slice(from, start).replace(HASH_LINES, "").replace(/![^\r\n]*/g, "!").replace(/[ \t]+/g, "")
    if (/[,;]!|^[\r\n][\s!]*[,;]/.test(gap) || (from === valuesStart && gap[0] === "!")) return from
    from = end
  }
  return undefined
}
