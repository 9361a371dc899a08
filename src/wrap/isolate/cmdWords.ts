import type { ShellWord } from "./shellWords.ts"

/** A word of a line for cmd.exe. */
export interface CmdWord extends ShellWord {
  /** Where it ends in the line. */
  readonly end: number
  /** Whether it names the program of its command. */
  readonly isProgram: boolean
  /** Where the `cd` commands before it have led, one after another. */
  readonly folders: ReadonlyArray<string>
}

const GAP = /[ \t,;=@]+/
/** The second kind, as in `2>&1`, names no file. */
const REDIRECTION = /\d?[<>]&\d|(\d?[<>]>?)/
const SEPARATOR = /[&|()\r\n]/
const WORD = /(?:[^ \t,;=&|()<>\r\n"^]|\^[^]|"[^"]*"?)+/
const TOKEN = new RegExp(`${GAP.source}|${REDIRECTION.source}|(${SEPARATOR.source})|(${WORD.source})`, "gy")

/** The folder needs no quotes, and in `cd..` and `cd\x` no space either. */
const CHANGE_OF_FOLDER = /(?:cd|chdir|pushd)(?=[ \t.\\/"])(?:[ \t]*\/d\b)?((?:"[^"]*"|[^&|<>)\r\n"])*)/iy
/** After these, the folder is not known, or the line is a remark. */
const LAST_COMMAND = /^(popd|rem|[a-z]:)$/i
/** Later in a command, as in `if exist a cd a`. */
const CONDITIONAL_CHANGE = /^(cd|chdir|pushd)$/i
const EXPANDS = /%.+%|[*?]/

/** Whether a word in a program's place hands that place on to the next, as in `start /wait model`. */
export const leadsToProgram = (word: string): boolean => /^(call|start|cmd(\.exe)?|\/\w+|"")$/i.test(word)

const unquote = (word: string): string => word.replace(/\^([^])|"([^"]*)"?/g, (_, escaped, quoted) => escaped ?? quoted)

const findChange = (line: string, at: number): RegExpExecArray | null => {
  CHANGE_OF_FOLDER.lastIndex = at
  return CHANGE_OF_FOLDER.exec(line)
}

/** The literal words of a line for cmd.exe, without the targets of redirections, for as long as its folder is known. */
export const cmdWords = (line: string): Array<CmdWord> => {
  const words: Array<CmdWord> = []
  let folders: ReadonlyArray<string> = []
  let isTarget = false
  let isProgram = true
  let readUpTo = 0
  for (const { 1: redirection, 2: separator, 3: word, index } of line.matchAll(TOKEN)) {
    if (index < readUpTo) continue
    if (redirection !== undefined) isTarget = true
    if (separator !== undefined) isProgram = true
    if (word === undefined) continue
    if (isTarget) {
      isTarget = false
      continue
    }
    if ((isProgram ? LAST_COMMAND : CONDITIONAL_CHANGE).test(word)) break

    const change = isProgram ? findChange(line, index) : null
    if (change !== null) {
      if (EXPANDS.test(change[1])) break
      folders = [...folders, unquote(change[1].trim())]
      readUpTo = index + change[0].length
      continue
    }
    const end = index + word.length
    if (!EXPANDS.test(word)) words.push({ at: index, end, text: unquote(word), isProgram, folders })
    isProgram &&= leadsToProgram(word)
  }
  return words
}
