import type { Attributes } from "../schema.ts"
import { bytesPerCell, type ClassicType, padded, type Version } from "./format.ts"

/** A variable as the header lists it. */
export interface Entry {
  readonly name: string
  readonly dtype: ClassicType
  readonly dimensionIds: ReadonlyArray<number>
  readonly attributes: Attributes
  /** The position of its values, or of those in the first record. */
  readonly begin: number
}

export interface Header {
  readonly version: Version
  /** Absent in a file that was written as a stream, whose size tells. */
  readonly records: number | undefined
  /** The unlimited one has length 0. */
  readonly dimensions: ReadonlyArray<{ readonly name: string; readonly length: number }>
  readonly attributes: Attributes
  readonly variables: ReadonlyArray<Entry>
}

/** Where a variable's values lie. */
export interface Placement extends Entry {
  /** With 0 for the unlimited dimension. */
  readonly lengths: ReadonlyArray<number>
  readonly isRecord: boolean
  /** The bytes of a cell. */
  readonly width: number
  /** In one record, or in all of a fixed variable. */
  readonly cells: number
  /** The cells that follow those, up to a multiple of 4 bytes. */
  readonly padding: number
  /** The bytes from one record to the next. */
  readonly recordSize: number
}

/** The bytes up to the next variable. */
export const roomOf = ({ cells, padding, width }: Pick<Placement, "cells" | "padding" | "width">): number =>
  (cells + padding) * width

/** Sizes come from the shapes: those in a header are redundant, and cannot tell 4 GiB or more. */
export const placementsOf = ({ dimensions, variables }: Header): Array<Placement> => {
  const isRecord = ({ dimensionIds }: Entry): boolean => dimensions[dimensionIds[0]]?.length === 0
  // The format leaves the records of a lone record variable unpadded.
  const isLone = variables.filter(isRecord).length === 1
  const sized = variables.map((entry) => {
    const lengths = entry.dimensionIds.map((id) => dimensions[id].length)
    const width = bytesPerCell(entry.dtype)
    const cells = lengths.reduce((product, length) => product * (length || 1), 1)
    const padding = isLone && isRecord(entry) ? 0 : padded(cells * width) / width - cells
    return { ...entry, lengths, isRecord: isRecord(entry), width, cells, padding }
  })
  const recordSize = sized.reduce((sum, variable) => variable.isRecord ? sum + roomOf(variable) : sum, 0)
  return sized.map((variable) => ({ ...variable, recordSize }))
}

/** The position after a variable's last value. */
export const endOf = ({ begin, cells, isRecord, recordSize, width }: Placement, records: number): number =>
  isRecord && records === 0 ? 0 : begin + (isRecord ? (records - 1) * recordSize : 0) + cells * width
