import { sizeOf } from "../../../array/dtype.ts"
import { NdArray } from "../../../array/NdArray.ts"
import { decodeAttribute } from "../../classic/attributes.ts"
import type { Attribute } from "../../schema.ts"
import { readRecords } from "./btree.ts"
import { type Cursor, NONE, paddedTo8, terminatedText, unsupported } from "./Cursor.ts"
import { type Datatype, decode, parseDataspace, parseDatatype } from "./datatype.ts"
import { haveSameMembers, isBoolean } from "./enums.ts"
import type { Hdf5File, Reading } from "./Hdf5File.ts"
import { bodyOf, type Header, Kind, readShared } from "./header.ts"
import { openFractalHeap } from "./heaps.ts"

/** An attribute of which only the name has been parsed. */
export interface StoredAttribute {
  readonly flags: number
  readonly type: Uint8Array
  readonly space: Uint8Array
  readonly data: Uint8Array
}

export type StoredAttributes = ReadonlyMap<string, StoredAttribute>

const parseAttribute = (body: Cursor): readonly [string, StoredAttribute] => {
  const [version, flags] = body.take(2)
  const sizes = [body.uint(2), body.uint(2), body.uint(2)]
  if (version === 3) body.skip(1)
  const [name, type, space] = sizes.map((size) => body.take(version === 1 ? paddedTo8(size) : size))
  return [terminatedText(name), { flags: version === 1 ? 0 : flags, type, space, data: body.take(body.left) }]
}

/** An object's attributes in the order of their creation. */
export function* readAttributes(file: Hdf5File, header: Header): Reading<StoredAttributes> {
  const found: Array<{ readonly order: number; readonly body: Cursor }> = []
  const refuseShared = (): never => unsupported("attributes in HDF5's table of shared messages")
  for (const { body, isShared, kind, order } of header) {
    if (kind === Kind.attribute) found.push({ order, body: isShared ? refuseShared() : file.over(body) })
  }
  const info = yield* bodyOf(file, header, Kind.attributeInfo)
  const heap = info?.skip(info.skip(1).uint(1) & 1 ? 2 : 0).address() ?? NONE
  if (info !== undefined && heap !== NONE) {
    const fetch = yield* openFractalHeap(file, heap)
    for (const record of yield* readRecords(file, info.address())) {
      const id = record.part(8)
      if (record.uint(1) & 2) refuseShared()
      found.push({ order: record.uint(4), body: yield* fetch(id) })
    }
  }
  return new Map(found.sort((a, b) => a.order - b.order).map(({ body }) => parseAttribute(body)))
}

export function* typeOfAttribute(file: Hdf5File, { flags, type }: StoredAttribute): Reading<Datatype> {
  return parseDatatype(flags & 1 ? yield* readShared(file, file.over(type), Kind.datatype) : file.over(type))
}

/** As in netCDF, one string of fixed length is text, and everything else is a list. `owner` is its variable's type. */
export function* valueOf(
  file: Hdf5File,
  name: string,
  attribute: StoredAttribute,
  owner?: Datatype
): Reading<Attribute> {
  const type = yield* typeOfAttribute(file, attribute)
  const isLikeOwner = haveSameMembers(type, owner)
  // Nothing would keep the names of its members.
  if (type.members !== undefined && !isLikeOwner && !isBoolean(type)) unsupported("an enum type of its own")
  const space = file.over(attribute.space)
  const { isNull, shape } = parseDataspace(attribute.flags & 2 ? yield* readShared(file, space, Kind.dataspace) : space)
  const count = isNull ? 0 : sizeOf(shape)
  const bytes = file.over(attribute.data).take(count * type.size)
  if (type.text !== undefined && type.text !== "heap" && shape.length === 0) {
    return decodeAttribute(name, "char", bytes)
  }
  const listed: Datatype = type.dtype === "char" ? { ...type, dtype: "string" } : type
  const list = yield* decode(file, listed, [count], new Uint8Array(bytes))
  if (!isBoolean(type) || name === "_FillValue") return list
  return new NdArray({ dtype: "bool", shape: [count], data: Uint8Array.from(bytes, (byte) => +(byte !== 0)) })
}
