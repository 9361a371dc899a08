import { UnreadableContent } from "../../core/errors/errors.ts"
import { splitLines } from "../../text/encoding.ts"
import { parseNumber, whyNotANumber } from "../../text/parseNumber.ts"
import type { NumberOptions } from "../outputs/content.ts"
import { type Group, type Instruction, isDummy } from "./parseInstructions.ts"

/** Options of PEST instructions. */
export interface InstructionOptions extends NumberOptions {
  /** Characters that count as blanks. By default commas and semicolons do, but an empty cell is refused. */
  readonly separators?: string | undefined
}

type Mismatch = (instruction: Instruction, reason: string, text?: string) => never

/** Whether the primary marker and the markers right after it are all on the line. */
const hasMarkers = (line: string, group: Group): boolean => {
  let cursor = 0
  for (const instruction of group) {
    if (!("marker" in instruction)) break
    const at = line.indexOf(instruction.marker, cursor)
    if (at < 0) return false
    cursor = at + instruction.marker.length
  }
  return true
}

/** The word around a range, if it reads as one number with a decimal comma. */
const decimalCommaAround = (line: string, start: number, end: number): string | undefined => {
  if (line[start - 1] !== "," && line[end] !== ",") return undefined
  const word = line.slice(Math.max(0, start - 40), start).split(/[\s;=:]/).at(-1) + line.slice(start, end) +
    line.slice(end, end + 40).split(/[\s;]/, 1)[0]
  return /\d,\d/.test(word) && parseNumber(word, ",") !== undefined ? word : undefined
}

const readLine = (
  line: string,
  group: Group,
  { decimal, separators }: InstructionOptions,
  mismatch: Mismatch,
  found: Array<[string, number]>
): void => {
  const blanks = ` \t\u00a0${separators ?? (decimal === "," ? ";" : ",;")}`
  const skip = (from: number, blank: boolean): number => {
    while (from < line.length && blanks.includes(line[from]) === blank) from++
    return from
  }
  const commasAreSettled = decimal !== undefined || separators !== undefined ||
    group.some((instruction) => "marker" in instruction && instruction.marker.includes(",")) ||
    (group.length > 2 && !/[\s;]/.test(line.trim()))
  let cursor = 0
  let lastRead = 0
  const read = (instruction: Instruction & { readonly name: string }, start: number, end: number): void => {
    cursor = lastRead = end
    if (isDummy(instruction.name)) return
    const doubtful = commasAreSettled || instruction.kind === "fixed" ? undefined : decimalCommaAround(line, start, end)
    if (doubtful !== undefined) mismatch(instruction, `${whyNotANumber(doubtful)}, or "." if it is not`, doubtful)
    const token = line.slice(start, end).trim()
    const value = parseNumber(token.replace(/^"(.*)"$/, "$1"), decimal)
    found.push([instruction.name, value ?? mismatch(instruction, whyNotANumber(token), token)])
  }
  /** Skips blanks, but not an empty cell: its neighbour would be read in its place. */
  const nextWord = (instruction: Instruction, from: number): number => {
    const start = skip(from, true)
    if (start >= line.length) mismatch(instruction, "the line ends too soon", line)
    const gap = line.slice(from > 0 && blanks.includes(line[from - 1]) ? from - 1 : from, start).replace(/\s/g, "")
    if (separators === undefined && gap.length > (from === 0 ? 0 : 1)) {
      mismatch(instruction, `a cell is empty. If it always is, set separators: "${gap[0]}" to skip it`, line)
    }
    return start
  }
  group.forEach((instruction, at) => {
    switch (instruction.kind) {
      case "primary":
      case "secondary": {
        const start = line.indexOf(instruction.marker, cursor)
        if (start < 0) mismatch(instruction, `the marker is not on the line after column ${cursor}`, line)
        cursor = start + instruction.marker.length
        break
      }
      case "whitespace":
        cursor = nextWord(instruction, skip(cursor, false))
        break
      case "tab":
        if (instruction.column < cursor) mismatch(instruction, `the line is already read to column ${cursor}`, line)
        if (instruction.column > line.length) mismatch(instruction, "the line ends too soon", line)
        cursor = instruction.column
        break
      case "fixed":
        read(instruction, instruction.first - 1, instruction.last)
        break
      case "semiFixed": {
        let start = skip(instruction.first - 1, true)
        if (start >= Math.min(instruction.last, line.length)) mismatch(instruction, "these columns are blank", line)
        while (start > 0 && !blanks.includes(line[start - 1])) start--
        if (start < lastRead) mismatch(instruction, "the number in these columns has already been passed", line)
        read(instruction, start, skip(start, false))
        break
      }
      case "free": {
        const start = nextWord(instruction, cursor)
        const next = group[at + 1]
        const endsAt = (end: number): boolean =>
          blanks.includes(line[end]) || (next?.kind === "secondary" && line.startsWith(next.marker, end))
        let end = start + 1
        while (end < line.length && !endsAt(end)) end++
        read(instruction, start, end)
      }
    }
  })
}

/** The observations in an output. Throws `UnreadableContent` with the output's line and the instruction's. */
export const followInstructions = (
  output: string,
  groups: ReadonlyArray<Group>,
  instructionFile: string,
  options: InstructionOptions
): Array<[string, number]> => {
  const lines = splitLines(output)
  if (lines.at(-1) === "") lines.pop()
  const found: Array<[string, number]> = []
  let line = 0
  const mismatch: Mismatch = (instruction, reason, text) => {
    const place = `${instruction.source} at ${instructionFile}, line ${instruction.line}`
    throw new UnreadableContent({ line: Math.max(1, line), text, reason: `${place}: ${reason}` })
  }
  for (const group of groups) {
    const [head] = group
    let next = line + (head.kind === "advance" ? head.count : 1)
    while (next <= lines.length && !hasMarkers(lines[next - 1], group)) next++
    if (next > lines.length) {
      if (head.kind === "advance") mismatch(head, `line ${next} is needed, but the output has ${lines.length}`)
      line = Math.min(line + 1, lines.length)
      const others = group[1]?.kind === "secondary" ? " and those after it" : ""
      mismatch(head, `no line from here to the end has this marker${others}. Letter case and blanks must match`)
    }
    line = next
    readLine(lines[line - 1], group, options, mismatch, found)
  }
  return found
}
