import { refuse } from "../../../core/errors/errors.ts"
import type { Definition } from "../../../parameters/Definition.ts"
import { checkLength } from "../../../parameters/lists.ts"
import type { Factors } from "./Trajectory.ts"

/** The names of the results, and the varying parameters behind each. A held parameter or group has none. */
export const groupsOf = (
  names: ReadonlyArray<string>,
  groups: ReadonlyArray<string> | undefined,
  varying: ReadonlyArray<number>
): { readonly names: Array<string>; readonly members: Factors } => {
  checkLength("groups", groups, names.length)
  const labels = groups ?? names
  const unnamed = names.find((_, index) => typeof labels[index] !== "string")
  if (unnamed !== undefined) refuse(`groups must give each parameter the name of a group, but ${unnamed} has none.`)
  const members = new Map(labels.map((label) => [label, [] as Array<number>]))
  for (const index of varying) members.get(labels[index])?.push(index)
  return { names: [...members.keys()], members: [...members.values()] }
}

/** The group of each parameter of a record, if any has one. The others stand alone. Throws `InvalidInput`. */
export const findGroups = (definitions: ReadonlyArray<Definition>): Array<string> | undefined => {
  const named = new Set(definitions.flatMap(({ group }) => group ?? []))
  if (named.size === 0) return undefined
  const clash = definitions.find(({ group, name }) => group === undefined && named.has(name))
  if (clash !== undefined) refuse(`"${clash.name}" is a group, and a parameter outside it. Rename the group.`)
  return definitions.map(({ group, name }) => group ?? name)
}
