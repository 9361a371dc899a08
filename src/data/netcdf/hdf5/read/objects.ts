import { bytesOf, IS_LITTLE_ENDIAN, swapBytes } from "../../../array/bytes.ts"
import { NdArray } from "../../../array/NdArray.ts"
import { defaultFillValues } from "../../codec.ts"
import type { Attribute, Attributes } from "../../schema.ts"
import { readAttributes, type StoredAttributes, typeOfAttribute, valueOf } from "./attributes.ts"
import { damaged, Unsupported, unsupported } from "./Cursor.ts"
import { type Dataset, readDataset } from "./dataset.ts"
import { type Dataspace, type Datatype, parseDataspace } from "./datatype.ts"
import { withMemberNames } from "./enums.ts"
import type { Hdf5File, Reading } from "./Hdf5File.ts"
import { bodyOf, type Header, Kind, readHeader } from "./header.ts"
import { readVariableLength } from "./heaps.ts"
import { isGroup, type Link, readLinks } from "./links.ts"

/** A dataset, with the marks by which netCDF makes it a variable, a dimension or both. */
export interface DatasetNode {
  readonly name: string
  readonly address: number
  readonly space: Dataspace
  readonly isScale: boolean
  readonly isVariable: boolean
  readonly dimensionId: number | undefined
  /** The dimension of each axis: by its ID, and by the address of its scale. */
  readonly dimensionIds: ReadonlyArray<number>
  readonly scales: ReadonlyArray<number | undefined>
  /** Absent if the dataset is no variable that we can read. */
  readonly content?: { readonly dataset: Dataset; readonly attributes: Attributes; readonly padding: Uint8Array }
}

export interface GroupNode {
  readonly datasets: ReadonlyArray<DatasetNode>
  readonly groups: ReadonlyMap<string, GroupNode>
  readonly attributes: Attributes
  readonly unsupported: ReadonlyMap<string, string>
  readonly isClassicModel: boolean
}

const HIDDEN = new Set([
  "CLASS",
  "DIMENSION_LIST",
  "NAME",
  "REFERENCE_LIST",
  "_Format",
  "_IsNetcdf4",
  "_NCProperties",
  "_Netcdf4Coordinates",
  "_Netcdf4Dimid",
  "_SuperblockVersion",
  "_nc3_strict"
])
const ONLY_A_DIMENSION = "This is a netCDF dimension but not a netCDF variable"
/** Before the name of a variable that is named as a dimension without being its coordinate. */
const NOT_A_COORDINATE = /^_nc4_non_coord_(?=.)/

const MOST_DEPTH = 100
const MOST_OBJECTS = 1_000_000
const MOST_SOFT_LINKS = 16

type Faults = Map<string, string>

/** Notes what is unsupported under `name`, and carries on. */
function* noting<A>(faults: Faults, name: string, reading: Reading<A>): Reading<A | undefined> {
  try {
    return yield* reading
  } catch (error) {
    if (!(error instanceof Unsupported)) throw error
    faults.set(name, error.message)
    return undefined
  }
}

function* visible(
  file: Hdf5File,
  stored: StoredAttributes,
  owner: string,
  faults: Faults,
  type?: Datatype
): Reading<Attributes> {
  const entries: Array<readonly [string, Attribute]> = []
  for (const [name, attribute] of stored) {
    const value = HIDDEN.has(name)
      ? undefined
      : yield* noting(faults, `${owner}:${name}`, valueOf(file, name, attribute, type))
    if (value !== undefined) entries.push([name, value])
  }
  return Object.fromEntries(entries)
}

/** The stored element that netCDF gives past the end of a variable that is shorter than its dimension. */
function* paddingOf(file: Hdf5File, { fill, type }: Dataset, stored: StoredAttributes): Reading<Uint8Array> {
  if (fill !== undefined) return fill
  const own = stored.get("_FillValue")
  const ownType = own && (yield* noting(new Map(), "", typeOfAttribute(file, own)))
  const isOwn = own !== undefined && ownType?.dtype === type.dtype && ownType.size === type.size &&
    own.data.length >= type.size
  if (!isOwn && type.text !== undefined) return new Uint8Array(type.size)
  const bytes = isOwn
    ? new Uint8Array(own.data.subarray(0, type.size))
    : bytesOf(NdArray.full([], defaultFillValues[type.dtype], type.dtype).data as ArrayBufferView)
  if (type.bigEndian !== (isOwn ? ownType.bigEndian : !IS_LITTLE_ENDIAN)) swapBytes(bytes, type.size)
  return bytes
}

function* readScales(file: Hdf5File, stored: StoredAttributes, rank: number): Reading<Array<number | undefined>> {
  const list = stored.get("DIMENSION_LIST")
  const scales: Array<number | undefined> = []
  if (list === undefined || (list.type[0] & 15) !== 9) return scales
  for (const elements = file.over(list.data); scales.length < rank;) {
    const references = file.over(yield* readVariableLength(file, elements, file.widths.address))
    // Of several scales, netCDF takes the last.
    scales.push(references.left === 0 ? undefined : references.skip(references.left - file.widths.address).address())
  }
  return scales
}

function* readDatasetNode(
  file: Hdf5File,
  link: string,
  address: number,
  header: Header,
  faults: Faults
): Reading<DatasetNode> {
  const name = link.replace(NOT_A_COORDINATE, "")
  const space = parseDataspace((yield* bodyOf(file, header, Kind.dataspace)) ?? damaged("a variable has no shape"))
  const stored = yield* readAttributes(file, header)
  function* mark(name: string): Reading<Attribute | undefined> {
    const attribute = stored.get(name)
    return attribute && (yield* noting(new Map(), name, valueOf(file, name, attribute)))
  }
  const integers = (value: Attribute | undefined): Array<number> =>
    value instanceof NdArray && value.dtype !== "string" ? value.toNumbers() : []
  const isScale = space.shape.length > 0 && (yield* mark("CLASS")) === "DIMENSION_SCALE"
  const label = yield* mark("NAME")
  const node = {
    name,
    address,
    space,
    isScale,
    isVariable: !(isScale && typeof label === "string" && label.startsWith(ONLY_A_DIMENSION)),
    dimensionId: integers(yield* mark("_Netcdf4Dimid")).at(0),
    dimensionIds: integers(yield* mark("_Netcdf4Coordinates")),
    scales: yield* readScales(file, stored, space.shape.length)
  }
  const dataset = node.isVariable ? yield* noting(faults, name, readDataset(file, header, space)) : undefined
  if (dataset === undefined) return node
  const attributes = withMemberNames(yield* visible(file, stored, name, faults, dataset.type), dataset.type)
  const padding = yield* paddingOf(file, dataset, stored)
  // A dataset without elements reads as a scalar that was never written.
  return { ...node, content: { dataset: space.isNull ? { ...dataset, fill: padding } : dataset, attributes, padding } }
}

/** Reads the headers of all groups and datasets. */
export function* readObjects(file: Hdf5File, root: number): Reading<GroupNode> {
  let objects = 0

  function* resolve(group: number, target: Link["target"], hops: { left: number }): Reading<number> {
    if (typeof target === "number") return target
    if (target === undefined) return unsupported("a link to another file")
    if (hops.left-- === 0) unsupported("a circle of links")
    let address = target.startsWith("/") ? root : group
    for (const part of target.split("/").filter((part) => part !== "" && part !== ".")) {
      const link = (yield* readLinks(file, yield* readHeader(file, address))).find(({ name }) => name === part)
      address = yield* resolve(address, (link ?? unsupported(`a link to the missing ${target}`)).target, hops)
    }
    return address
  }

  function* readGroup(address: number, header: Header, above: ReadonlyArray<number>): Reading<GroupNode> {
    if (above.includes(address)) unsupported("a link to a group that contains it")
    if (above.length > MOST_DEPTH) unsupported(`more than ${MOST_DEPTH} groups above it`)
    const faults: Faults = new Map()
    const datasets: Array<DatasetNode> = []
    const groups = new Map<string, GroupNode>()
    function* readMember({ name, target }: Link): Reading<void> {
      const at = yield* resolve(address, target, { left: MOST_SOFT_LINKS })
      const member = yield* readHeader(file, at)
      if (isGroup(member)) groups.set(name, yield* readGroup(at, member, [...above, address]))
      else if (member.some(({ kind }) => kind === Kind.layout || kind === Kind.dataspace)) {
        datasets.push(yield* readDatasetNode(file, name, at, member, faults))
      } else if (!member.some(({ kind }) => kind === Kind.datatype)) damaged(`${name} is no group, variable or type`)
    }
    for (const link of yield* readLinks(file, header)) {
      if (++objects > MOST_OBJECTS) unsupported(`more than ${MOST_OBJECTS} groups and variables`)
      yield* noting(faults, link.name, readMember(link))
    }
    const stored = yield* readAttributes(file, header)
    const attributes = yield* visible(file, stored, "", faults)
    return { datasets, groups, attributes, unsupported: faults, isClassicModel: stored.has("_nc3_strict") }
  }

  const header = yield* readHeader(file, root)
  return isGroup(header) ? yield* readGroup(root, header, []) : damaged("it has no root group")
}
