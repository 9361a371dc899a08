import { UnreadableContent } from "../../core/errors/errors.ts"
import { refuseUnknown } from "../../core/errors/nearestName.ts"
import { own } from "../../core/records.ts"
import type { VariablePath } from "./codec.ts"
import type { Dimension, Group, Variable } from "./schema.ts"

export const pathOf = (name: string): Array<string> => name.split("/").filter((part) => part !== "")

/** The root and every group below it, parents first, each with what goes before its names: "" or "a/b/". */
export const groupsOf = (group: Group, prefix = ""): Array<readonly [prefix: string, group: Group]> => [
  [prefix, group],
  ...Object.entries(group.groups).flatMap(([name, child]) => groupsOf(child, `${prefix}${name}/`))
]

/** Every variable, by its path. */
export const variablesOf = (root: Group): Array<readonly [name: string, variable: Variable]> =>
  groupsOf(root).flatMap(([prefix, { variables }]) =>
    Object.entries(variables).map(([name, variable]) => [prefix + name, variable] as const)
  )

const groupAt = (root: Group, path: ReadonlyArray<string>): Group | undefined =>
  path.reduce<Group | undefined>((group, name) => own(group?.groups, name), root)

export const findVariable = (root: Group, name: string, file: string): Variable => {
  const path = pathOf(name)
  const group = groupAt(root, path.slice(0, -1))
  const variable = own(group?.variables, path.at(-1) ?? "")
  if (variable !== undefined) return variable
  const reason = own(group?.unsupported, path.at(-1) ?? "")
  if (reason !== undefined) throw new UnreadableContent({ file, reason: `"${name}" cannot be read: ${reason}` })
  return refuseUnknown(name, variablesOf(root).map(([known]) => known), `the variables of ${file}`)
}

/** The paths at which a variable's dimension of this name may be defined, nearest first. */
export const placesOf = (variable: VariablePath, dimension: string): Array<string> =>
  dimension.includes("/")
    ? [pathOf(dimension).join("/")]
    : variable.map((_, up) => [...variable.slice(0, -1 - up), dimension].join("/"))

export const dimensionsOf = (root: Group, name: string, variable: Variable): Array<Dimension> =>
  variable.dimensions.map((dimension, axis) =>
    placesOf(pathOf(name), dimension).map(pathOf)
      .map((path) => own(groupAt(root, path.slice(0, -1))?.dimensions, path.at(-1)!))
      .find((found) => found !== undefined) ?? { size: variable.shape[axis], unlimited: false }
  )
