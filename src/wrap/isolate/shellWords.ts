/** A word of a command line whose value is known without running a shell. */
export interface ShellWord {
  /** Where it starts in the line. */
  readonly at: number
  /** Without its quotes. */
  readonly text: string
}

const GAP = /[ \t\r]+|\\\n|#[^\n]*/
const REDIRECTION = /<<|[<>][>|&]?/
const SEPARATOR = /[;&|()`\n]/
const WORD = /(?:[^ \t\r\n'"\\;&|()<>`]|\\[^]|'[^']*'|"(?:[^"\\]|\\[^])*")+/
const TOKEN = new RegExp(`${GAP.source}|(${REDIRECTION.source})|${SEPARATOR.source}|(${WORD.source})`, "gy")

const unquote = (word: string): string | undefined => {
  let expands = word.startsWith("~")
  const text = word.replace(/\\([^])|'([^']*)'|"((?:[^"\\]|\\[^])*)"|[$*?[]/g, (_, escaped, single, double) => {
    if (double === undefined) expands ||= (escaped ?? single) === undefined
    else expands ||= /[$`]/.test(double)
    return escaped ?? single ?? double?.replace(/\\(["\\])/g, "$1") ?? ""
  })
  return expands ? undefined : text
}

/**
 * The literal words of a POSIX command line, without the targets of redirections. It stops at a `cd`, after which
 * relative paths mean something else, and at a here-document.
 */
export const shellWords = (line: string): Array<ShellWord> => {
  const words: Array<ShellWord> = []
  let isTarget = false
  for (const { 1: redirection, 2: word, index } of line.matchAll(TOKEN)) {
    if (redirection === "<<" || word === "cd" || word === "pushd") break
    if (redirection !== undefined) isTarget = true
    if (word === undefined) continue
    const text = isTarget ? undefined : unquote(word)
    if (text !== undefined) words.push({ at: index, text })
    isTarget = false
  }
  return words
}
