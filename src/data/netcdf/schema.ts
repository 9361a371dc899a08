import type { NdArray } from "../array/NdArray.ts"

/** The kinds of netCDF file. */
export type NetcdfFormat = "classic" | "64bit-offset" | "cdf5" | "netcdf4" | "netcdf4-classic"

/** The types of netCDF variables and attributes. */
export type NetcdfType =
  | "int8"
  | "uint8"
  | "int16"
  | "uint16"
  | "int32"
  | "uint32"
  | "int64"
  | "uint64"
  | "float32"
  | "float64"
  | "char"
  | "string"

/** Text (NC_CHAR), or a list with its type: one dimension, also for a single number. */
export type Attribute = string | NdArray

/** Attributes in the file's order. */
export type Attributes = Readonly<Record<string, Attribute>>

/** A dimension. An unlimited one has the size that it has reached. */
export interface Dimension {
  readonly size: number
  readonly unlimited: boolean
}

/** How netCDF-4 stores a variable. The classic formats have none of this. */
export interface Storage {
  /** Absent for contiguous storage. */
  readonly chunks?: ReadonlyArray<number> | undefined
  /** The zlib level, from 1 to 9. */
  readonly deflate?: number | undefined
  readonly shuffle?: boolean | undefined
  readonly fletcher32?: boolean | undefined
  readonly bigEndian?: boolean | undefined
  /** Bytes that were written without filling, among which the default fill value is a value like any other. */
  readonly noFill?: boolean | undefined
  /** An HDF5 dataset without any element, such as h5py's `Empty`. It reads as a scalar that is missing. */
  readonly noValue?: boolean | undefined
}

/** The values of an enum type, by their names. */
export type EnumMembers = Readonly<Record<string, number | bigint>>

/** A variable without its values. */
export interface Variable {
  readonly dtype: NetcdfType
  /** Each is the nearest of that name, from the variable's group upwards; or a path from the root, if that is hidden. */
  readonly dimensions: ReadonlyArray<string>
  readonly shape: ReadonlyArray<number>
  readonly attributes: Attributes
  readonly storage: Storage
  /** Present if its type is an enum, whose integers are of `dtype`. */
  readonly members?: EnumMembers | undefined
}

/** A file's root or one of its groups. */
export interface Group {
  readonly dimensions: Readonly<Record<string, Dimension>>
  readonly variables: Readonly<Record<string, Variable>>
  readonly attributes: Attributes
  readonly groups: Readonly<Record<string, Group>>
  /** What cannot be represented, with the reason: a variable as `name`, an attribute as `variable:name` or `:name`. */
  readonly unsupported: Readonly<Record<string, string>>
}
