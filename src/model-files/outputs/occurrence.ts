import { InvalidInput, UnreadableContent } from "../../core/errors/errors.ts"
import { lineAt } from "../../text/encoding.ts"
import type { NumberOptions } from "./content.ts"

/** Which of the places that match is read. `"only"` refuses a second one. */
export type Occurrence = "only" | "first" | "last" | "all"

/** Options of the readers that search for a label or a pattern. */
export interface OccurrenceOptions<O extends Occurrence = Occurrence> extends NumberOptions {
  /** `"only"` by default. */
  readonly occurrence?: O | undefined
}

/** What a search gives: a number, or for `"all"` a list of them. */
export type OccurrenceValue<O extends Occurrence> = O extends "all" ? Array<number> : number

/** Reads the chosen matches only, so an overflow in an early iteration does not spoil the last. */
export const pick = <O extends Occurrence>(
  text: string,
  matches: Iterable<RegExpExecArray>,
  what: string,
  { occurrence }: OccurrenceOptions<O>,
  read: (match: RegExpExecArray) => number
): OccurrenceValue<O> => {
  const which = occurrence ?? "only"
  if (!["only", "first", "last", "all"].includes(which)) {
    throw new InvalidInput({ message: `occurrence must be "only", "first", "last" or "all", not "${which}".` })
  }
  const all: Array<number> = []
  let chosen: RegExpExecArray | undefined
  for (const match of matches) {
    if (which === "only" && chosen !== undefined) {
      const reason = `${what} is here and on line ${lineAt(text, chosen.index)}. ` +
        `Set occurrence to "first", "last" or "all"`
      throw new UnreadableContent({ line: lineAt(text, match.index), reason })
    }
    chosen = match
    if (which === "first") break
    if (which === "all") all.push(read(match))
  }
  if (chosen === undefined) throw new UnreadableContent({ reason: `${what} was not found` })
  return (which === "all" ? all : read(chosen)) as OccurrenceValue<O>
}
