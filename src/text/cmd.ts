/** Characters that neither cmd.exe nor a program's C runtime treats specially. */
const PLAIN = /^[\w#$*+./:?@\\-]+$/

/** Quotes do not protect a `%`. An empty slice of the variable `cd` after it keeps it from starting a name. */
const LITERAL_PERCENT = "%%cd:~,%"

/**
 * `text` as one word of a line for cmd.exe. A batch file that hands the word on gives its program `text` again. It must
 * hold no line break.
 */
export const cmdQuote = (text: string): string => {
  if (PLAIN.test(text)) return text
  // The C runtime halves the backslashes before a quote. A doubled quote keeps cmd.exe inside the quoted text.
  const escaped = text.replace(/(?<!\\)\\+(?="|$)/g, "$&$&")
  return `"${escaped.replaceAll('"', '""').replaceAll("%", LITERAL_PERCENT)}"`
}

/** cmd.exe takes a slash in a program's path for the start of a switch. */
export const withBackslashes = (path: string): string => path.replaceAll("/", "\\")
