import { refuseUnknown } from "../../core/errors/nearestName.ts"
import { textIn } from "../dataset/attributeValues.ts"
import type { Variable } from "../dataset/Dataset.ts"
import type { Variable as NetcdfVariable } from "../netcdf/schema.ts"

/** An invisible character (ASCII 6) that may end the name in a variable's label, whatever follows it. */
export const SEPCHAR = "\u0006"

/**
 * "name (units)" for an axis, with `long_name`, else `standard_name`, else `name`. A variable from `selvar` knows its
 * name; for any other, give it.
 */
export const setAxisLabel = (
  variable: Pick<Variable, "attributes"> & { readonly name?: string | undefined },
  name: string = variable.name ?? ""
): string => {
  const { attributes } = variable
  const title = textIn(attributes, "long_name") ?? textIn(attributes, "standard_name") ?? name
  const units = textIn(attributes, "units")
  return units === undefined ? title : `${title} (${units})`.trimStart()
}

/** "dimension=length" for each dimension of a variable. */
export const zipDimNameLength = (
  variable: Pick<Variable, "dims" | "shape"> | Pick<NetcdfVariable, "dimensions" | "shape">
): Array<string> =>
  ("dims" in variable ? variable.dims : variable.dimensions).map((name, axis) => `${name}=${variable.shape[axis]}`)

/** Where the list of dimensions opens, or -1. Names of variables and of dimensions may hold brackets of their own. */
const startOfDimensions = (label: string): number => {
  if (!/(\(|=\d+'?,?)\)$/.test(label)) return -1
  for (let at = label.length - 1, depth = 0; at >= 0; at--) {
    if (label[at] === ")") depth++
    else if (label[at] === "(" && --depth === 0) return at
  }
  return label.lastIndexOf("(")
}

/**
 * The variable's name in a label such as `file1/latitude (lat=32,lon=64)`, with its group; and the index of that group
 * in `groups`, or 0 without either. Throws `UnknownName` for a group that is not in the list.
 */
export const vardim2var = (
  vardim: string,
  groups: ReadonlyArray<string> = []
): { readonly group: number; readonly name: string } => {
  const label = vardim.trimEnd()
  const end = label.includes(SEPCHAR) ? label.indexOf(SEPCHAR) : startOfDimensions(label)
  const name = end < 0 ? label : label.slice(0, end).trimEnd()
  if (groups.length === 0 || name.indexOf("/") <= 0) return { group: 0, name }
  const [innermost] = groups.filter((group) => name.startsWith(`${group}/`)).sort((a, b) => b.length - a.length)
  return { group: groups.indexOf(innermost ?? refuseUnknown(name.split("/")[0], groups, "the groups")), name }
}

/** The values that are in both lists, each once, in the order of the first. */
export const listIntersection = <A>(first: Iterable<A>, second: Iterable<A>): Array<A> => {
  const others = new Set(second)
  return [...new Set(first)].filter((value) => others.has(value))
}
