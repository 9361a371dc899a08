import { IS_LITTLE_ENDIAN, swapBytes } from "../../array/bytes.ts"
import { typedArrays } from "../../array/dtype.ts"
import type { NetcdfFormat, NetcdfType } from "../schema.ts"

export type ClassicType = Exclude<NetcdfType, "string">

/** In the order of their codes, which start at 1. */
export const TYPES: ReadonlyArray<ClassicType> = [
  "int8",
  "char",
  "int16",
  "int32",
  "float32",
  "float64",
  "uint8",
  "uint16",
  "uint32",
  "int64",
  "uint64"
]

/** What sets the three classic formats apart. */
export interface Version {
  readonly format: NetcdfFormat
  /** The byte after "CDF". */
  readonly code: number
  readonly countBytes: 4 | 8
  readonly offsetBytes: 4 | 8
  readonly types: ReadonlyArray<ClassicType>
  /** The longest dimension, and the most bytes in a variable or in one record of it, unless it is the last. */
  readonly mostSize: number
  readonly mostOffset: number
  readonly mostRecords: number
}

export const VERSIONS: ReadonlyArray<Version> = [{
  format: "classic",
  code: 1,
  countBytes: 4,
  offsetBytes: 4,
  types: TYPES.slice(0, 6),
  mostSize: 2 ** 31 - 4,
  mostOffset: 2 ** 31 - 1,
  mostRecords: 2 ** 31 - 1
}, {
  format: "64bit-offset",
  code: 2,
  countBytes: 4,
  offsetBytes: 8,
  types: TYPES.slice(0, 6),
  mostSize: 2 ** 32 - 4,
  mostOffset: Number.MAX_SAFE_INTEGER,
  mostRecords: 2 ** 31 - 1
}, {
  format: "cdf5",
  code: 5,
  countBytes: 8,
  offsetBytes: 8,
  types: TYPES,
  mostSize: Number.MAX_SAFE_INTEGER,
  mostOffset: Number.MAX_SAFE_INTEGER,
  mostRecords: Number.MAX_SAFE_INTEGER
}]

/** "CDF". */
export const MAGIC = 0x43_44_46
export const RECORD_COUNT_POSITION = 4
export const TAGS = { dimensions: 10, variables: 11, attributes: 12 } as const

/** Real headers have kilobytes, or a few megabytes of history. */
export const MOST_HEADER_BYTES = 1 << 26
/** The netCDF library's own limit. */
export const MOST_RANK = 1024

export const bytesPerCell = (dtype: ClassicType): number => typedArrays[dtype].BYTES_PER_ELEMENT

export const padded = (bytes: number): number => Math.ceil(bytes / 4) * 4

/** Between the file's byte order, big-endian, and this machine's: either way, in place or into `target`. */
export const reorder = (bytes: Uint8Array, width: number, target = bytes): Uint8Array => {
  swapBytes(bytes, IS_LITTLE_ENDIAN ? width : 1, target)
  return target
}
