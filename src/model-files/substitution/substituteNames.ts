import { InvalidInput } from "../../core/errors/errors.ts"
import type { Edit } from "../splice.ts"
import { type Assignment, findAssignments } from "./assignments.ts"
import { unclear, valueEdits } from "./valueEdits.ts"

/** What substitution makes of one file. */
export interface Substitution {
  readonly edits: ReadonlyArray<Edit>
  /** The indices of the values that it placed. */
  readonly used: Iterable<number>
  /** The names or markers that the file holds. */
  readonly present: ReadonlyArray<string>
}

/** Spaces count only between words, so that `k(1,2)` finds `k( 1, 2 )`. */
const keyOf = (name: string, ignoreCase: boolean): string => {
  const key = /\s/.test(name) ? name.trim().replace(/\s+/g, " ").replace(/ ?([(),:%[\]]) ?/g, "$1") : name
  return ignoreCase ? key.toLowerCase() : key
}

const indexNames = (names: ReadonlyArray<string>, ignoreCase: boolean): Map<string, number> => {
  const indices = new Map<string, number>()
  names.forEach((name, index) => {
    const key = typeof name === "string" ? keyOf(name, ignoreCase) : ""
    if (key === "") throw new InvalidInput({ message: `Name ${index} must be a string that is not empty.` })
    if (indices.has(key)) {
      const hint = names[indices.get(key)!] === name ? "" : " If letter case tells them apart, use subParamsNamesCase."
      throw new InvalidInput({ message: `"${name}" is among the names twice.${hint}` })
    }
    indices.set(key, index)
  })
  return indices
}

/** Sets each `name = value` of a text. Throws `InvalidInput` or `UnreadableContent`. */
export const substituteNames = (
  text: string,
  values: ReadonlyArray<string>,
  names: ReadonlyArray<string>,
  ignoreCase: boolean
): Substitution => {
  const indices = indexNames(names, ignoreCase)
  const file = findAssignments(text)
  const matches: Array<{ assignment: Assignment; index: number; doubtful: boolean }> = []
  const certain = new Set<number>()
  for (const assignment of file.assignments) {
    const whole = assignment.phrase === assignment.name ? undefined : indices.get(keyOf(assignment.phrase, ignoreCase))
    const index = whole ?? indices.get(keyOf(assignment.name, ignoreCase))
    if (index === undefined) continue
    const doubtful = whole === undefined && assignment.doubtful
    // "depth" must not set "max depth".
    if (doubtful && !assignment.attribute) continue
    if (!doubtful) certain.add(index)
    matches.push({ assignment, index, doubtful })
  }
  const edits: Array<Edit> = []
  const phrases = new Map<number, string>()
  for (const { assignment, doubtful, index } of matches) {
    if (doubtful && certain.has(index)) continue
    const other = phrases.get(index) ?? assignment.phrase
    if (doubtful && other !== assignment.phrase) {
      throw unclear(file, assignment, `it could be "${other}" or "${assignment.phrase}", so give the whole name`)
    }
    phrases.set(index, assignment.phrase)
    if (file.tokens[assignment.equals].start < (edits.at(-1)?.end ?? 0)) {
      throw unclear(file, assignment, "it is inside another value that is being set")
    }
    for (const edit of valueEdits(file, assignment, values[index])) edits.push(edit)
  }
  const present = file.assignments.map(({ doubtful, name, phrase }) => doubtful ? phrase : name)
  return { edits, used: phrases.keys(), present }
}
