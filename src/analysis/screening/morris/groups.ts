import { refuse } from "../../../core/errors/errors.ts"
import { checkLength } from "../../../parameters/parameters.ts"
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
