import { UnreadableContent } from "../../core/errors/errors.ts"
import { type CanonicalEncoding, type DecodedText, splitLines } from "../../text/encoding.ts"
import { type Dialect, type InstructionOptions, makeManualDialect, makePestppDialect } from "./dialects.ts"
import { LineReader, Mismatch } from "./LineReader.ts"
import type { Group, Instruction } from "./parseInstructions.ts"

type Observation = [name: string, value: number]

/** Where a reading stopped. */
interface Failure {
  readonly mismatch: Mismatch
  readonly instruction: Instruction
  /** How many instructions of its group come before it. */
  readonly step: number
  /** In the output, counted from 1. */
  readonly line: number
}

/** Instructions that only look for a place. A marker that is missing after nothing but these renews the search. */
const isSearch = ({ kind }: Instruction): boolean =>
  kind === "advance" || kind === "primary" || kind === "secondary" || kind === "whitespace"

/** Whether the markers that a group starts with are all on the line. */
const hasMarkers = (line: string, group: Group): boolean => {
  let cursor = 0
  for (const instruction of group) {
    if (!("marker" in instruction)) break
    const start = line.indexOf(instruction.marker, cursor)
    if (start < 0) return false
    cursor = start + instruction.marker.length
  }
  return true
}

/** One pass through an output, in one dialect. */
class Reading {
  /** The observations of the groups that were followed to their end. */
  readonly found: Array<Observation> = []
  readonly failure: Failure | undefined
  private readonly lines: ReadonlyArray<string>
  private readonly encoding: CanonicalEncoding
  private readonly dialect: Dialect
  private line = 0

  constructor(
    lines: ReadonlyArray<string>,
    encoding: CanonicalEncoding,
    groups: ReadonlyArray<Group>,
    dialect: Dialect
  ) {
    this.lines = lines
    this.encoding = encoding
    this.dialect = dialect
    for (const group of groups) {
      const count = this.found.length
      this.failure = this.search(group)
      if (this.failure === undefined) continue
      this.found.length = count
      break
    }
  }

  /** Follows a group again and again, further down, until its markers are there. The first miss explains best. */
  private search(group: Group): Failure | undefined {
    const first = this.follow(group)
    let last = first
    while (last?.instruction.kind === "secondary" && group.slice(0, last.step).every(isSearch)) {
      last = this.follow(group)
    }
    const isExhausted = last !== undefined && last.instruction.kind !== "secondary" && isSearch(last.instruction)
    return isExhausted ? first : last
  }

  private follow(group: Group): Failure | undefined {
    let at = 0
    try {
      let reader = this.goToLine(group, 0)
      for (at = 1; at < group.length; at++) {
        const instruction = group[at]
        if (instruction.kind === "advance") reader = this.goToLine(group, at)
        else if (instruction.kind !== "secondary") this.followInLine(reader, group, at)
        else if (!reader.passMarker(instruction.marker)) return this.fail(group, at, reader.describeMissingMarker())
      }
      return undefined
    } catch (error) {
      if (error instanceof Mismatch) return this.fail(group, at, error)
      throw error
    }
  }

  private fail(group: Group, step: number, mismatch: Mismatch): Failure {
    return { instruction: group[step], step, mismatch, line: Math.max(1, Math.min(this.line, this.lines.length)) }
  }

  /** Follows a line advance or a primary marker. */
  private goToLine(group: Group, at: number): LineReader {
    const instruction = group[at]
    if (instruction.kind === "advance") this.advance(instruction.count, at === group.length - 1)
    if (instruction.kind === "primary") this.findMarkers(group)
    const reader = new LineReader(this.lines[this.line - 1] ?? "", group, this.dialect, this.encoding)
    if (instruction.kind === "primary") reader.passMarker(instruction.marker)
    return reader
  }

  private advance(count: number, readsNothing: boolean): void {
    // PEST++ sees an empty line after the last line end.
    if (this.line + count > this.lines.length + (readsNothing ? 1 : 0)) {
      throw new Mismatch(`line ${this.line + count} is needed, but the output has ${this.lines.length}`)
    }
    this.line += count
  }

  private findMarkers(group: Group): void {
    const { lines } = this
    let index = this.line
    while (index < lines.length && !hasMarkers(lines[index], group)) index++
    const isFound = index < lines.length
    this.line = isFound ? index + 1 : this.line + 1
    if (isFound) return
    const others = group[1]?.kind === "secondary" ? " and those after it" : ""
    throw new Mismatch(`no line from here to the end has this marker${others}. Letter case and blanks must match`)
  }

  private followInLine(reader: LineReader, group: Group, at: number): void {
    const instruction = group[at]
    switch (instruction.kind) {
      case "whitespace":
        return reader.passWhitespace()
      case "tab":
        return reader.passColumn(instruction.column)
      case "free":
        return this.keep(instruction.name, reader.readFree(instruction.isDummy, group[at + 1]))
      case "fixed":
        return this.keep(instruction.name, reader.readFixed(instruction, group[at - 1], group[at + 1]))
      case "semiFixed":
        return this.keep(instruction.name, reader.readSemiFixed(instruction, group[at - 1]))
    }
  }

  private keep(name: string, value: number | undefined): void {
    if (value !== undefined) this.found.push([name, value])
  }
}

const isLater = (a: Failure, b: Failure): boolean => (a.instruction.line - b.instruction.line || a.step - b.step) > 0

const describeFailure = ({ instruction, line, mismatch }: Failure, file: string, hint = ""): UnreadableContent => {
  const reason = `${instruction.source} at ${file}, line ${instruction.line}: ${mismatch.reason}${hint}`
  return new UnreadableContent({ line, text: mismatch.text, reason })
}

/**
 * The observations in an output: those that PEST++ finds, or where it fails, those that its manual promises. Throws
 * `UnreadableContent` with the output's line and the instruction's.
 */
export const followInstructions = (
  { encoding, text }: DecodedText,
  groups: ReadonlyArray<Group>,
  instructionFile: string,
  options: InstructionOptions
): Array<Observation> => {
  const lines = splitLines(text)
  if (lines.at(-1) === "") lines.pop()

  const pestpp = new Reading(lines, encoding, groups, makePestppDialect(options))
  if (pestpp.failure === undefined) return pestpp.found
  if (pestpp.failure.mismatch.isFinal) throw describeFailure(pestpp.failure, instructionFile)

  const manual = new Reading(lines, encoding, groups, makeManualDialect(options))
  if (manual.failure !== undefined) {
    const furthest = isLater(manual.failure, pestpp.failure) ? manual.failure : pestpp.failure
    throw describeFailure(furthest, instructionFile)
  }

  // One short line in a file for PEST++ must not change the meaning of all the others.
  const disputed = pestpp.found.find(([, value], at) => !Object.is(value, manual.found[at][1]))
  if (disputed === undefined) return manual.found
  const hint = `. If commas and semicolons count as blanks, which changes "${disputed[0]}", set separators: ",;"`
  throw describeFailure(pestpp.failure, instructionFile, hint)
}
