import type { FileSystem } from "@effect/platform/FileSystem"
import type { Effect } from "effect/Effect"
import type { Scope } from "effect/Scope"
import type { FileError, InvalidInput, UnreadableContent } from "../../core/errors/errors.ts"
import type { OpenedFile } from "../../core/files/handles.ts"
import type { NdArray } from "../array/NdArray.ts"
import type { Group, NetcdfFormat } from "./schema.ts"

// What the two codecs have in common. They see raw values only, and requests that have been checked against the schema.

export type CodecError = FileError | UnreadableContent | InvalidInput

/** The groups down to a variable, and then its name. */
export type VariablePath = ReadonlyArray<string>

/** A block of a variable. Steps are at least 1. */
export type Slab = ReadonlyArray<{ readonly start: number; readonly count: number; readonly step: number }>

export interface NetcdfSource {
  readonly format: NetcdfFormat
  readonly root: Group
  /** The shape is the slab's counts. Cells that were never written have the fill value. */
  readonly read: (path: VariablePath, slab: Slab) => Effect<NdArray, CodecError>
  /** Opens the file again without reading its header, also after this scope has closed. It must not have changed. */
  readonly reopen: Opening<NetcdfSource>
}

export interface Sink {
  /** `values` has the variable's type, the slab's counts as its shape and nothing missing. Unlimited dimensions grow. */
  readonly write: (path: VariablePath, slab: Slab, values: NdArray) => Effect<void, CodecError>
  /** Completes the file: what was not written gets the fill value. Without this call the file is of no use. */
  readonly finish: Effect<void, CodecError>
}

/** A variable that gets longer. */
export interface Growth {
  readonly path: VariablePath
  readonly shape: ReadonlyArray<number>
  /** As `Sink.write` takes them. Without these, the new cells get the fill value. */
  readonly added?: { readonly slab: Slab; readonly values: NdArray } | undefined
}

/** A user's file that is open to be made longer in place. */
export interface Extensible {
  readonly root: Group
  /** To be called once, with all variables of a dimension. Whenever it stops, the file has what it had before. */
  readonly extend: (growth: ReadonlyArray<Growth>) => Effect<void, CodecError>
}

type Opening<A> = Effect<A, CodecError, FileSystem | Scope>

export interface Codec {
  readonly open: (file: string) => Opening<NetcdfSource>
  /** A new file with this schema. An unlimited dimension is at least as long as the schema says. */
  readonly create: (file: string, format: NetcdfFormat, root: Group) => Opening<Sink>
  /** Changes values of a file in place and keeps all else, also what cannot be represented. The caller works on a copy. */
  readonly update: (file: string) => Opening<Sink>
  /** The caller holds the file's lock. */
  readonly openToExtend: (file: string, opened: OpenedFile) => Opening<Extensible>
}

/** The values that netCDF gives to cells that were never written, where a variable has no `_FillValue`. @unexported */
export const defaultFillValues = {
  int8: -127,
  uint8: 255,
  int16: -32_767,
  uint16: 65_535,
  int32: -2_147_483_647,
  uint32: 4_294_967_295,
  int64: -9_223_372_036_854_775_806n,
  uint64: 18_446_744_073_709_551_614n,
  float32: 9.969209968386869e36,
  float64: 9.969209968386869e36,
  char: "\0",
  string: ""
} as const
