import { parseNumber } from "../../text/parseNumber.ts"

/** `end` closes a statement or opens or closes a namelist group. `unclosed` is a quote without its partner. */
export type TokenKind = "word" | "quoted" | "unclosed" | "equals" | "comma" | "open" | "close" | "end" | "comment"

/** A piece of a file of `name = value` assignments. */
export interface Token {
  readonly kind: TokenKind
  readonly start: number
  readonly end: number
  /** Where its line starts. */
  readonly lineStart: number
  /** Whether it is inside a Fortran namelist group. */
  readonly inGroup: boolean
}

const SPACE = /\s/
const REST_OF_LINE = /[^\r\n]*/y
const COMPARISON = /[=!<>+*~-]=(?<!\*=)=?|=>/y
const GROUP = /[&$][a-z]\w*(?=[\s/!,]|$)(?![ \t]*=)/iy
const MARKER_OR_COLOUR = /#(?:JA\d+#|[\da-f]{3,8}\b)/iy
const SUBSCRIPT = /\([^()=\r\n'"!#]{0,200}\)|\[[^[\]=\r\n'"!#]{0,200}\]/y
const SPACED_SUBSCRIPT = /[ \t]{1,8}\([\d\s,:+-]{1,200}\)(?=[ \t]*=)/y
const PLAIN = /[^\s=,;!#/:<>()[\]{}'"]*/y
const NEXT_ASSIGNMENT = /;(?:\s|$|[a-z_][\w.%()]{0,200}[ \t]*=)/iy
const ADDRESS = /[a-z]{2,16}:\/\/[^\s'"]*[^\s'",;)\]}]/iy
const NUMBER_AFTER = /.[+-]?\.?\d/y
const LINE_IS_OVER = /[ \t]*(?:[\r\n!#]|$)/y
const DELIMITER = /[\s,;!#/)\]}]|$/y

/** Where a sticky pattern ends if it matches at `at`, else 0. */
const endOf = (pattern: RegExp, text: string, at: number): number => {
  pattern.lastIndex = at
  return pattern.test(text) ? pattern.lastIndex : 0
}

/** Whether a word is a number, a logical or a Fortran repeat such as `3*0.5`. */
export const isLiteral = (word: string): boolean =>
  parseNumber(word) !== undefined || /^(?:\.?(?:t|f|true|false)\.?$|\d+\*)/i.test(word)

const closingQuote = (text: string, start: number, escapes: boolean, overLines: boolean): number => {
  for (let at = start + 1; at < text.length; at++) {
    const char = text[at]
    if (!overLines && (char === "\n" || char === "\r")) break
    if (char === "\\" && escapes) at++
    else if (char === text[start] && text[++at] !== char) return at
  }
  return 0
}

const quotedEnd = (text: string, start: number, inGroup: boolean): number => {
  const triple = text[start].repeat(3)
  const tripleEnd = !inGroup && text.startsWith(triple, start) ? text.indexOf(triple, start + 3) : -1
  if (tripleEnd >= 0) return tripleEnd + 3
  const plain = closingQuote(text, start, false, inGroup)
  if (inGroup || plain === 0 || !text.slice(start, plain).includes("\\")) return plain
  // A backslash escapes a quote in "a \" b", but not in 'C:\dir\'.
  const escaped = closingQuote(text, start, true, false)
  return escaped > 0 && endOf(DELIMITER, text, escaped) > 0 ? escaped : plain
}

/** Paths, addresses and subscripts stay in one piece; `/`, `#`, `;` and `!` end a word only where they cannot be in it. */
const wordEnd = (text: string, start: number, inGroup: boolean): number => {
  let isPath = text[start] === "/"
  for (let at = start + 1;; at++) {
    at = endOf(PLAIN, text, at)
    const char = text[at]
    const afterLiteral = at - start < 64 && "/#;".includes(char) && isLiteral(text.slice(start, at))
    if (char === "(" || char === "[") {
      const end = endOf(SUBSCRIPT, text, at)
      if (end === 0) return at
      at = end - 1
    } else if (char === "/") {
      const closes = inGroup
        ? endOf(DELIMITER, text, at + 1) > 0 || text[at + 1] === "&"
        : afterLiteral && (endOf(LINE_IS_OVER, text, at + 1) > 0 || text[at + 1] === "/")
      if (closes && !isPath) return at
      isPath = true
    } else if (char === "#" || char === ";") {
      if (afterLiteral ? endOf(NUMBER_AFTER, text, at) === 0 : endOf(NEXT_ASSIGNMENT, text, at) > 0) return at
    } else if (char === ":" || char === "<" || char === ">") {
      if (text[at + 1] === "=") return at
    } else if (char === "'" || char === '"') {
      if (text[at - 1] === "*") return at
    } else return endOf(SPACED_SUBSCRIPT, text, at) || at
  }
}

const commentEnd = (text: string, at: number, first: boolean, startsValue: boolean): number => {
  const [char, next] = [text[at], text[at + 1]]
  if (char === "/" && next === "*" && !startsValue) {
    const end = text.indexOf("*/", at + 2)
    return end < 0 ? text.length : end + 2
  }
  const starts = char === "!" ||
    (char === "#" && !(startsValue && endOf(MARKER_OR_COLOUR, text, at) > 0)) ||
    (!startsValue && (char === "%" || (char === "/" && next === "/"))) ||
    (first && (char === ";" || char === "*" || text.startsWith("-- ", at)))
  return starts ? endOf(REST_OF_LINE, text, at) : 0
}

const PUNCTUATION: Readonly<Record<string, TokenKind | undefined>> = {
  "=": "equals",
  ",": "comma",
  ";": "end",
  "(": "open",
  "[": "open",
  "{": "open",
  ")": "close",
  "]": "close",
  "}": "close"
}

/** Splits namelists, INI files, scripts and netlists into tokens, in one pass. */
export const tokenize = (text: string): Array<Token> => {
  const tokens: Array<Token> = []
  let [at, lineStart, inGroup] = [0, 0, false]
  const push = (kind: TokenKind, end: number): void => {
    tokens.push({ kind, start: at, end, lineStart, inGroup })
    at = end
  }
  while (at < text.length) {
    const char = text[at]
    if (SPACE.test(char)) {
      at++
      if (char === "\n" || char === "\r") lineStart = at
      continue
    }
    const previous = tokens.at(-1)
    const first = previous === undefined || previous.lineStart !== lineStart
    const startsValue = !first && previous.kind === "equals"
    const punctuation = PUNCTUATION[char]
    let end: number
    if ((end = endOf(COMPARISON, text, at)) > 0) push("word", end)
    else if ((end = commentEnd(text, at, first, startsValue)) > 0) push("comment", end)
    else if ((first || inGroup || previous.kind === "end") && (end = endOf(GROUP, text, at)) > 0) {
      inGroup = text.slice(at + 1, end).toLowerCase() !== "end"
      push("end", end)
    } else if (
      char === "/" && (inGroup ? !startsValue || endOf(DELIMITER, text, at + 1) > 0 : !startsValue &&
        endOf(LINE_IS_OVER, text, at + 1) > 0) &&
      previous?.kind !== "open" && text[at + 1] !== ")"
    ) {
      inGroup = false
      push("end", at + 1)
    } else if (char === "'" || char === '"') {
      end = quotedEnd(text, at, inGroup)
      push(end > 0 ? "quoted" : "unclosed", end || at + 1)
    } else if (char === ":" && text[at + 1] === "=") push("equals", at + 2)
    else if (punctuation !== undefined) push(punctuation, at + 1)
    else push("word", endOf(ADDRESS, text, at) || wordEnd(text, at, inGroup))
  }
  return tokens
}
