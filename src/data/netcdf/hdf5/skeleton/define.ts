import * as Either from "effect/Either"
import { attempt } from "../../../../core/errors/attempt.ts"
import { InvalidInput, refuse } from "../../../../core/errors/errors.ts"
import { bytesOf } from "../../../array/bytes.ts"
import type { Data } from "../../../array/dtype.ts"
import { NdArray } from "../../../array/NdArray.ts"
import { defaultFillValues } from "../../codec.ts"
import type { Attribute, Attributes, NetcdfType } from "../../schema.ts"
import { bigints, COMPOUND, describe, type Hdf5File, REFERENCE, withCells } from "./cells.ts"
import { PLACEHOLDERS } from "./header.ts"
import type { DatasetPlan, Plan } from "./plan.ts"

const UNLIMITED = 2n ** 64n - 1n

/** netCDF would hide these, or take them for the structure of the file. */
const RESERVED = new Set([
  "CLASS",
  "DIMENSION_LIST",
  "NAME",
  "REFERENCE_LIST",
  "_Netcdf4Coordinates",
  "_Netcdf4Dimid",
  "_nc3_strict"
])

const put = (
  { id, Module }: Hdf5File,
  path: string,
  name: string,
  data: Data,
  type: ReturnType<typeof describe>
): void => void withCells(Module, data, (address) => Module.create_attribute(id, path || "/", name, address, type))

/** A `_FillValue` that the variable's type cannot hold counts as none. */
const ownFill = (dtype: NetcdfType, { _FillValue: value }: Attributes): Data | undefined => {
  if (value === undefined) return undefined
  const converted = attempt(() => NdArray.from(value, { dtype }).data.slice(0, 1), InvalidInput)
  return Either.getOrUndefined(Either.filterOrLeft(converted, (data) => data.length === 1, () => undefined))
}

const putAttribute = (file: Hdf5File, path: string, name: string, value: Attribute): void => {
  if (RESERVED.has(name)) refuse(`netCDF-4 reserves the name of the attribute ${path}:${name}. Rename or remove it.`)
  if (typeof value !== "string" && value.dtype !== "char") {
    if (!Object.hasOwn(defaultFillValues, value.dtype)) refuse(`${path}:${name} is ${value.dtype}, which netCDF lacks.`)
    return put(file, path, name, value.data, describe(value.dtype as NetcdfType, [value.size]))
  }
  const bytes = typeof value === "string" ? new TextEncoder().encode(value) : value.data as Uint8Array
  // HDF5 has no text of no bytes.
  const text = bytes.length === 0 ? new Uint8Array(1) : bytes
  put(file, path, name, text, { ...describe("char", []), size: text.length })
}

const createEmpty = (file: Hdf5File, { attributes, axes, bigEndian, chunks, dtype, path }: DatasetPlan): void => {
  const fill = ownFill(dtype, attributes) ?? NdArray.from([defaultFillValues[dtype]], { dtype }).data
  const type = {
    ...describe(dtype, axes.map(() => 0)),
    ...chunks && {
      chunks: bigints(chunks),
      maxshape: axes.map(({ size, unlimited }) => unlimited ? UNLIMITED : BigInt(size))
    },
    track_order: true
  }
  // A scalar gets its value at once, before its byte order is set.
  const first = bigEndian ? bytesOf(fill as Uint8Array).toReversed() : fill
  withCells(file.Module, first, (address) => file.Module.create_dataset(file.id, path, address, type))
  for (const name of PLACEHOLDERS) put(file, path, name, fill, describe(dtype, []))
}

/** Makes the groups and empty datasets. Returns where the header of each dataset is. */
export const createObjects = (file: Hdf5File, { datasets, groups }: Plan): Array<Uint8Array> => {
  for (const { path } of groups.slice(1)) file.Module.create_group(file.id, path, true)
  return datasets.map((dataset) => {
    createEmpty(file, dataset)
    return Uint8Array.from(file.Module.create_object_reference(file.id, dataset.path))
  })
}

/** Adds attributes, and marks the datasets that stand for dimensions. */
export const describeObjects = (file: Hdf5File, { datasets, groups }: Plan, isClassic: boolean): void => {
  const { id, Module } = file
  if (isClassic) put(file, "", "_nc3_strict", Int32Array.of(1), describe("int32", []))
  for (const { attributes, path } of groups) {
    for (const [name, value] of Object.entries(attributes)) putAttribute(file, path, name, value)
  }
  for (const { attributes, axes, chunks, dtype, isVariable, path, scaleName, shape } of datasets) {
    if (chunks !== undefined) Module.resize_dataset(id, path, bigints(shape))
    if (isVariable && axes.length > 0) {
      put(file, path, "_Netcdf4Coordinates", Int32Array.from(axes, (axis) => axis.id), describe("int32", [axes.length]))
    }
    if (scaleName !== undefined) {
      Module.set_scale(id, path, scaleName)
      put(file, path, "_Netcdf4Dimid", Int32Array.of(axes[0].id), describe("int32", []))
    }
    for (const [name, value] of Object.entries(attributes)) {
      // The fill value of chars is one byte, also beyond ASCII.
      const byte = name === "_FillValue" && dtype === "char" ? ownFill(dtype, attributes) : undefined
      putAttribute(file, path, name, byte ? new NdArray({ dtype, shape: [1], data: byte }) : value)
    }
  }
}

const ENTRY_SIZE = 16

const describeReferenceList = (length: number): ReturnType<typeof describe> => {
  const int = { ...describe("int32", []), shape: [], maxshape: [], chunks: null }
  const members = [
    { ...int, name: "dataset", offset: 0, type: REFERENCE, size: 8 },
    { ...int, name: "dimension", offset: 8 }
  ]
  return { ...describe("int32", [length]), type: COMPOUND, size: ENTRY_SIZE, compound_type: { members, nmembers: 2 } }
}

/** Ties variables to their dimensions, and back. */
export const attachDimensions = (file: Hdf5File, { datasets }: Plan, headers: ReadonlyArray<Uint8Array>): void => {
  const lists = new Map<string, Array<number>>()
  datasets.forEach(({ axes, path, scaleName }, dataset) => {
    // HDF5 attaches nothing to a scale: the axes of a coordinate are known from _Netcdf4Coordinates alone.
    if (scaleName !== undefined) return
    axes.forEach((axis, at) => {
      file.Module.attach_scale(file.id, path, axis.path, at)
      // HDF5 would go through this list for each further variable, in quadratic time.
      file.Module.delete_attribute(file.id, axis.path, "REFERENCE_LIST")
      if (!lists.has(axis.path)) lists.set(axis.path, [])
      lists.get(axis.path)!.push(...headers[dataset], at, 0, 0, 0, 0, 0, 0, 0)
    })
  })
  for (const [path, list] of lists) {
    put(file, path, "REFERENCE_LIST", Uint8Array.from(list), describeReferenceList(list.length / ENTRY_SIZE))
  }
}
