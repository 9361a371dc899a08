import { refuse } from "../../../core/errors/errors.ts"
import type { Attributes, Group, NetcdfFormat } from "../schema.ts"
import { encodeText, simplified } from "./attributes.ts"
import { encodeHeader } from "./encodeHeader.ts"
import { type ClassicType, TYPES, type Version, VERSIONS } from "./format.ts"
import { endOf, type Entry, type Header, type Placement, placementsOf, roomOf } from "./header.ts"

const MOST_NAME_BYTES = 256

/** Throws `InvalidInput`, naming the formats that would do: netCDF-4, and the classic ones that pass `holds`. */
const cannotHold = (version: Version, what: string, holds: (other: Version) => boolean = () => false): never => {
  const others = [...VERSIONS.filter(holds).map(({ format }) => format), "netcdf4"]
  return refuse(`The format "${version.format}" cannot hold ${what}. Use "${others.join('" or "')}".`)
}

const faultOfName = (name: string): string | undefined => {
  if (!/^[\w\u0080-\uffff]/.test(name)) return "it must start with a letter, a digit or an underscore"
  if (/[^ -~\u0080-\u{10ffff}]|\/|\p{Surrogate}/u.test(name)) {
    return "it must have no slash and no control character"
  }
  if (name.endsWith(" ")) return "it must not end with a space"
  if (encodeText(name).length > MOST_NAME_BYTES) return `it must have at most ${MOST_NAME_BYTES} bytes`
  // The netCDF library composes a name before it looks for it, and would never find this one.
  return name === name.normalize() ? undefined : "its accents must be composed, as by name.normalize()"
}

const checkName = (kind: string, name: string): void => {
  const fault = faultOfName(name)
  if (fault !== undefined) refuse(`${JSON.stringify(name)} cannot name a netCDF ${kind}: ${fault}.`)
}

const checkType = (version: Version, what: string, dtype: string): ClassicType => {
  const type = dtype as ClassicType
  if (version.types.includes(type)) return type
  if (!TYPES.includes(type) && dtype !== "string") {
    refuse(`netCDF has no type ${dtype} for ${what}. Convert it with astype.`)
  }
  return cannotHold(version, `${what} of type ${dtype}`, ({ types }) => types.includes(type))
}

const checkAttributes = (version: Version, owner: string, attributes: Attributes): Attributes => {
  for (const [name, attribute] of Object.entries(attributes)) {
    checkName("attribute", name)
    const value = simplified(attribute)
    if (typeof value !== "string") checkType(version, `the attribute "${owner}:${name}"`, value.dtype)
  }
  return attributes
}

const dimensionsOf = (version: Version, root: Group): Header["dimensions"] => {
  const all = Object.entries(root.dimensions)
  const open = all.filter(([, { unlimited }]) => unlimited).map(([name]) => `"${name}"`)
  if (open.length > 1) cannotHold(version, `more than one unlimited dimension (${open.join(", ")})`)
  return all.map(([name, { size, unlimited }]) => {
    checkName("dimension", name)
    if (!Number.isSafeInteger(size) || size < 0) refuse(`The dimension "${name}" cannot have size ${size}.`)
    if (unlimited) return { name, length: 0 }
    if (size === 0) refuse(`The dimension "${name}" has size 0, which netCDF allows only for an unlimited one.`)
    const holds = ({ mostSize }: Version): boolean => size <= mostSize
    if (!holds(version)) cannotHold(version, `the dimension "${name}" of size ${size}`, holds)
    return { name, length: size }
  })
}

const entriesOf = (version: Version, root: Group, dimensions: Header["dimensions"]): Array<Entry> => {
  const ids = new Map(dimensions.map(({ name }, id) => [name, id]))
  return Object.entries(root.variables).map(([name, variable]) => {
    checkName("variable", name)
    const dimensionIds = variable.dimensions.map((dimension, axis) => {
      const id = ids.get(dimension.replace(/^\//, "")) ??
        refuse(`The variable "${name}" has the dimension "${dimension}", which is not defined.`)
      if (axis > 0 && dimensions[id].length === 0) {
        cannotHold(version, `the variable "${name}", whose unlimited dimension "${dimension}" is not its first`)
      }
      return id
    })
    const dtype = checkType(version, `the variable "${name}"`, variable.dtype)
    return { name, dtype, dimensionIds, attributes: checkAttributes(version, name, variable.attributes), begin: 0 }
  })
}

/** Throws `InvalidInput` if a file cannot have so many records. */
export const checkRecords = (version: Version, placements: ReadonlyArray<Placement>, records: number): void => {
  const holds = ({ mostRecords }: Version): boolean => records <= mostRecords
  if (!holds(version)) cannotHold(version, `${records} records`, holds)
  const huge = placements.find((variable) => !Number.isSafeInteger(endOf(variable, records)))
  if (huge !== undefined) refuse(`The variable "${huge.name}" would make the file larger than 2^53 bytes.`)
}

/** Lays the fixed variables out after the header, and then the record variables. */
const withPositions = (header: Header): Header => {
  const inOrder = placementsOf(header).sort((one, other) => Number(one.isRecord) - Number(other.isRecord))
  const begins = new Map<string, number>()
  let free = encodeHeader(header).length
  for (const variable of inOrder) {
    begins.set(variable.name, free)
    free += roomOf(variable)
  }
  const misfit = ({ mostOffset, mostSize }: Version): Placement | undefined =>
    inOrder.find((variable) =>
      begins.get(variable.name)! > mostOffset || variable !== inOrder.at(-1) && roomOf(variable) > mostSize
    )
  if (!Number.isSafeInteger(free)) refuse("The variables would make the file larger than 2^53 bytes.")
  const variable = misfit(header.version)
  if (variable !== undefined) {
    const what = `the variable "${variable.name}", with ${roomOf(variable)} bytes from byte ${
      begins.get(variable.name)
    } on`
    cannotHold(header.version, what, (other) => misfit(other) === undefined)
  }
  return { ...header, variables: header.variables.map((entry) => ({ ...entry, begin: begins.get(entry.name)! })) }
}

/** The header of a new file. Throws `InvalidInput` for what the format cannot hold. */
export const planHeader = (format: NetcdfFormat, root: Group): Header & { readonly records: number } => {
  const version = VERSIONS.find((candidate) => candidate.format === format) ??
    refuse(`"${format}" is no classic netCDF format.`)
  const [group] = Object.keys(root.groups)
  if (group !== undefined) cannotHold(version, `groups, such as "${group}"`)
  const dimensions = dimensionsOf(version, root)
  const records = Object.values(root.dimensions).find(({ unlimited }) => unlimited)?.size ?? 0
  const attributes = checkAttributes(version, "", root.attributes)
  const header = withPositions({
    version,
    records,
    dimensions,
    attributes,
    variables: entriesOf(version, root, dimensions)
  })
  checkRecords(version, placementsOf(header), records)
  return { ...header, records }
}
