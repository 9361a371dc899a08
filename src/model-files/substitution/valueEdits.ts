import { UnreadableContent } from "../../core/errors/errors.ts"
import { lineAt } from "../../text/encoding.ts"
import { parseNumber } from "../../text/parseNumber.ts"
import type { Edit } from "../splice.ts"
import type { Assignment, AssignmentFile } from "./assignments.ts"
import { isLiteral, type Token } from "./tokens.ts"

/** The error for an assignment that cannot be changed with certainty. */
export const unclear = (
  { text, tokens }: AssignmentFile,
  { equals, name }: Assignment,
  why: string
): UnreadableContent =>
  new UnreadableContent({
    line: lineAt(text, tokens[equals].start),
    text: text.slice(tokens[equals].lineStart).split(/[\r\n]/, 1)[0],
    reason: `cannot set "${name}": ${why}. Change the line, or mark the value with #JA0000# and use subParamsJa`
  })

const textOf = ({ text }: AssignmentFile, token: Token): string => text.slice(token.start, token.end)

const isContinuation = (file: AssignmentFile, token: Token): boolean => /^(?:[&\\]|\.\.\.)$/.test(textOf(file, token))

const isData = (file: AssignmentFile, token: Token): boolean =>
  token.kind === "quoted" || token.kind === "comma" || isLiteral(textOf(file, token)) ||
  (token.inGroup && token.kind === "open")

/** Whether `token`, the first of its line, carries on the value that has got as far as `last`. */
const carriesOn = (file: AssignmentFile, assignment: Assignment, last: Token, token: Token): boolean => {
  if (isContinuation(file, last)) return true
  const expected = token.inGroup || last.kind === "comma"
  if (expected && isData(file, token)) return true
  const name = file.tokens[assignment.equals - 1]
  const indent = /^\s*/.exec(file.text.slice(name.lineStart, name.start))![0].length
  const indented = token.start - token.lineStart > indent
  const mayCarryOn = expected
    ? token.kind === "word" && textOf(file, token) !== "$"
    : indented && (last.kind === "equals" || isData(file, token))
  if (mayCarryOn) throw unclear(file, assignment, "the next line may or may not be part of its value")
  return false
}

/** The tokens from the equals sign to the next assignment or the end of the statement, with the comments among them. */
const valueTokens = (file: AssignmentFile, assignment: Assignment): Array<Token> => {
  const value: Array<Token> = []
  let last = file.tokens[assignment.equals]
  let depth = 0
  for (let index = assignment.equals + 1; index < file.tokens.length; index++) {
    const token = file.tokens[index]
    if (depth === 0 && token.kind !== "comment") {
      const sameLine = token.lineStart === last.lineStart
      if (token.kind === "end" || token.kind === "close") break
      if (file.starts.has(index)) {
        const words = value.filter((part) => part.kind === "word" && !isData(file, part)).length
        if (sameLine && !token.inGroup && last.kind !== "comma" && (value.length === 0 || words > 1)) {
          throw unclear(file, assignment, "the assignment after it may or may not be part of its value")
        }
        break
      }
      if (!sameLine && !carriesOn(file, assignment, last, token)) break
    }
    if (token.kind === "unclosed") throw unclear(file, assignment, "a quote is not closed")
    if (token.kind === "open") depth++
    if (token.kind === "close") depth--
    if (token.kind !== "comment") last = token
    value.push(token)
  }
  if (depth > 0) throw unclear(file, assignment, "a bracket is not closed")
  const trails = (token: Token): boolean =>
    token.kind === "comma" || token.kind === "comment" || isContinuation(file, token) ||
    (token.inGroup && textOf(file, token) === "$")
  while (value.length > 0 && trails(value[value.length - 1])) value.pop()
  return value
}

/** Leaves out the unit or remark in `10 m/s`, unless the new text brings its own. */
const withoutRemark = (
  file: AssignmentFile,
  assignment: Assignment,
  value: Array<Token>,
  text: string
): Array<Token> => {
  // The slash of XML's "/>" is not a part of the value.
  const tagEnd = value[0]?.kind === "quoted" && value.length > 1 && /^[/?]?>/.test(textOf(file, value[1]))
  if (tagEnd) return [value[0]]
  const cut = value.findIndex((token) => token.kind !== "comment" && !isData(file, token))
  if (cut <= 0 || value[cut].start === value[cut - 1].end || value[cut - 1].kind === "comma") return value
  if (!/^[\p{L}([°:$]/u.test(textOf(file, value[cut]))) return value
  if (value[0].kind !== "quoted" && !text.trim().split(/[\s,]+/).every(isLiteral)) return value
  if (value.slice(cut).some((token) => parseNumber(textOf(file, token)) !== undefined)) {
    throw unclear(file, assignment, "its value mixes numbers and words")
  }
  return value.slice(0, cut)
}

const insertion = ({ text, tokens }: AssignmentFile, { equals }: Assignment): number => {
  const { end, lineStart } = tokens[equals]
  let at = end
  while (text[at] === " " || text[at] === "\t") at++
  // One space stays before whatever follows on the line.
  return tokens[equals + 1]?.lineStart === lineStart ? Math.max(end, at - 1) : at
}

/** The edits that give an assignment a new value. Throws `UnreadableContent` where the old value has no clear end. */
export const valueEdits = (file: AssignmentFile, assignment: Assignment, text: string): Array<Edit> => {
  const value = withoutRemark(file, assignment, valueTokens(file, assignment), text)
  if (value.length === 0) {
    const at = insertion(file, assignment)
    return [{
      start: at,
      end: at,
      text: file.starts.has(assignment.equals + 1) && /\S/.test(file.text[at]) ? `${text} ` : text
    }]
  }
  const [{ end, kind, start: quote }] = value
  const quotesNumber = value.length === 1 && kind === "quoted" &&
    parseNumber(file.text.slice(quote + 1, end - 1)) !== undefined
  // A file that quotes its numbers, as XML does, needs the new one quoted too.
  if (quotesNumber && parseNumber(text) !== undefined) return [{ start: quote + 1, end: end - 1, text }]
  // Comments inside a list stay, so the list goes in pieces.
  const edits: Array<Edit> = []
  let start: number | undefined
  value.forEach((token, index) => {
    if (token.kind === "comment") return
    start ??= token.start
    if (index + 1 < value.length && value[index + 1].kind !== "comment") return
    edits.push({ start, end: token.end, text: edits.length === 0 ? text : "" })
    start = undefined
  })
  return edits
}
