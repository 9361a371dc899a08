import { InvalidInput, UnknownName } from "../../core/errors/errors.ts"
import { nearestName } from "../../core/errors/nearestName.ts"
import { parseDesignator, type Part, pathOf } from "./designator.ts"
import { type Assignment, MAX_VALUES, parseGroups } from "./syntax.ts"
import type { NamelistOptions } from "./types.ts"
import { groupBy, type NamelistText, type Variable, variablesOf } from "./variables.ts"

export interface LabelledGroup {
  readonly name: string
  /** Which group of that name it is, from 1. */
  readonly number: number
  /** The name, and the number if the name is repeated. */
  readonly label: string
  readonly assignments: ReadonlyArray<Assignment>
}

export interface Document {
  readonly source: NamelistText
  readonly groups: ReadonlyArray<LabelledGroup>
}

/** Throws `UnreadableContent` or `InvalidInput`. */
export const documentOf = (text: string, options: NamelistOptions): Document => {
  if (![undefined, ".", ","].includes(options.decimal)) {
    throw new InvalidInput({ message: `decimal must be "." or ",", not "${options.decimal}".` })
  }
  if (!Object.values(options.startIndex ?? {}).every(Number.isSafeInteger)) {
    throw new InvalidInput({ message: "startIndex must give an integer for each name." })
  }
  const groups = [...groupBy(parseGroups(text, options.decimal), (group) => group.name)].flatMap(([name, same]) =>
    same.map((group, at) => ({ ...group, number: at + 1, label: same.length > 1 ? `${name}(${at + 1})` : name }))
  )
  return { source: { text, options, room: MAX_VALUES }, groups }
}

/** What a user's name leads to. */
export interface Target {
  readonly variable: Variable
  readonly parts: ReadonlyArray<Part>
}

const ADDRESS = /^(?:([a-z][\w-]*)(?:\((\d+)\))?\.)?([^.]+)$/

/**
 * Looks up names such as `group(2).a%x(3)`. Only the variables asked for are worked out, so that an unclear one
 * elsewhere in the file is no obstacle. Throws `UnknownName`, `InvalidInput` or `UnreadableContent`.
 */
export const finder = ({ groups, source }: Document, where: string): (name: string) => Target => {
  const entries = groups.flatMap((group) =>
    [...groupBy(group.assignments, ({ parts }) => parts[0].name).values()].flatMap((assignments) => {
      let known: Map<string, Variable> | undefined
      const variables = (): Map<string, Variable> => known ??= variablesOf(assignments, source)
      return [...new Set(assignments.map(({ parts }) => pathOf(parts)))].map((path) => ({ group, path, variables }))
    })
  )
  const byPath = groupBy(entries, ({ path }) => path)
  const fullName = ({ group, path }: typeof entries[number]): string => `${group.label}.${path}`
  return (name) => {
    const [, groupName, number, rest = ""]: Array<string | undefined> = ADDRESS.exec(name.trim().toLowerCase()) ?? []
    const parts = parseDesignator(rest)
    const found = (parts === undefined ? [] : byPath.get(pathOf(parts)) ?? []).filter(({ group }) =>
      (groupName ?? group.name) === group.name && Number(number ?? group.number) === group.number
    )
    if (parts === undefined || found.length === 0) {
      const nearest = nearestName(name, name.includes(".") ? entries.map(fullName) : byPath.keys())
      const hint = parts === undefined
        ? "Write a name as group.name, group.name(2) or group.name%component."
        : undefined
      throw new UnknownName({ unknown: name, nearest, where, hint })
    }
    if (found.length > 1) {
      const choices = found.slice(0, 5).map((entry) => `"${fullName(entry)}"`).join(" or ")
      throw new InvalidInput({ message: `"${name}" is in ${found.length} groups of ${where}. Write ${choices}.` })
    }
    return { variable: found[0].variables().get(found[0].path)!, parts }
  }
}

/** The bounds to read a target's subscripts against: `x = 1` may be the start of a list. Throws `InvalidInput`. */
export const boundsFor = (name: string, { parts, variable }: Target, isList: boolean): Variable["bounds"] => {
  const listed = isList && variable.bounds.flat().length === parts.flatMap((part) => part.subscripts).filter(
    (subscript) => typeof subscript === "number"
  ).length
  return variable.bounds.map((bounds, at) => {
    const { length } = parts[at].subscripts
    if (parts[at].substring) throw new InvalidInput({ message: `"${name}" is a part of a string. Name the whole.` })
    if (bounds.length === 0 && at === parts.length - 1 && (length === 1 || (length === 0 && listed))) return [1]
    if (length === 0 || length === bounds.length) return bounds
    throw new InvalidInput({
      message: `"${name}" has ${length} indices, but the file shows ${bounds.length}. Count along a plain list with ` +
        "one index, or write the section in full in the file, as in m(1:2, 1:3)."
    })
  })
}
