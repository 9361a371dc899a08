// An enum is read as its integers. Attributes carry the names of its members, so that they reach every copy, dataset and
// field, also in a format without enums.
import { formatJson } from "../../../../text/json.ts"
import { NdArray } from "../../../array/NdArray.ts"
import type { Attributes, EnumMembers } from "../../schema.ts"
import type { Datatype } from "./datatype.ts"

const FLAGS = ["flag_values", "flag_masks", "flag_meanings"]

/** Whether it is the enum in which h5py stores booleans. */
export const isBoolean = ({ dtype, members = {} }: Datatype): boolean =>
  dtype === "int8" && members.FALSE === 0 && members.TRUE === 1 && Object.keys(members).length === 2

const formatMembers = (members: EnumMembers): string =>
  formatJson(new Map(Object.entries(members).map(([name, value]) => [name, BigInt(value)])))

/** Whether two types are enums of the same members. */
export const haveSameMembers = ({ members }: Datatype, other: Datatype | undefined): boolean =>
  members !== undefined && other?.members !== undefined && formatMembers(members) === formatMembers(other.members)

/** A variable's own attributes, and those that name the members of its type. */
export const withMemberNames = (attributes: Attributes, type: Datatype): Attributes => {
  const { dtype, members } = type
  if (members === undefined) return attributes
  // So xarray marks booleans.
  if (isBoolean(type) && attributes.dtype === undefined) return { ...attributes, dtype: "bool" }

  const names = Object.keys(members)
  const words = names.map((name) => name.replace(/\s/g, "_"))
  const hasOwnFlags = FLAGS.some((name) => Object.hasOwn(attributes, name))
  const flags = { flag_values: NdArray.from(Object.values(members), { dtype }), flag_meanings: words.join(" ") }
  const flagsSayAll = !hasOwnFlags && words.every((word, at) => word === names[at])
  return {
    ...attributes,
    ...!hasOwnFlags && flags,
    ...!flagsSayAll && { enum_members: attributes.enum_members ?? formatMembers(members) }
  }
}
