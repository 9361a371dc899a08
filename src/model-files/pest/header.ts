import { UnreadableContent } from "../../core/errors/errors.ts"
import { lineAt } from "../../text/encoding.ts"

/** The delimiter that the first line declares, and where the line after it starts. */
export const headerOf = (
  text: string,
  keyword: "ptf" | "pif",
  file: string | undefined
): { readonly delimiter: string; readonly end: number } => {
  const start = text.length - text.trimStart().length
  const first = /^([^\r\n]*)(?:\r\n?|\n)?/.exec(text.slice(start))!
  const delimiter = new RegExp(`^[pj]${keyword.slice(1)}\\s*(\\S)$`, "i").exec(first[1].trim())?.[1]
  const forbidden = keyword === "ptf" ? /[a-z\d]/i : /[a-z\d![\]():&]/i
  if (delimiter !== undefined && !forbidden.test(delimiter)) return { delimiter, end: start + first[0].length }
  const reason = delimiter === undefined
    ? `the first line must be "${keyword}" and a delimiter, such as "${keyword} ~"`
    : `"${delimiter}" cannot be the delimiter. Use one such as ~`
  throw new UnreadableContent({ file, line: lineAt(text, start), text: first[1], reason })
}
