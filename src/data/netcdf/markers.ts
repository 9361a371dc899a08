import { own } from "../../core/records.ts"
import { allocate, type Cells, isBig, isFloat, isInteger } from "../array/dtype.ts"
import { shortest } from "../array/shortest.ts"
import { defaultFillValues } from "./codec.ts"
import { asMeant, type Cell, meantType, packerOf, type Packing, spanOf, statedIn } from "./scaling.ts"
import type { NetcdfType } from "./schema.ts"

// The stored values that mean "missing". CF wants them in the variable's own type, but real files also give them in
// another type, as text, or in unpacked units. Pure.

type MarkerAttribute = "_FillValue" | "missing_value"

/** A stored value that means "missing", and what says so. */
export interface Marker {
  readonly cell: Cell
  /** Absent for the type's default fill value. */
  readonly attribute?: MarkerAttribute
}

/** How far from a whole number of steps the rounding of a float32 `scale_factor` can put a marker. */
const STEP_TOLERANCE = 0.01

/** A marker this close to an end of its type is a stored number, such as -32767 or 254. */
const EDGE = 2

const isSame = (one: Cell, other: Cell): boolean => one <= other && one >= other || Object.is(one, other)

/** What a cell of this type holds after the number is put into it: rounded, cut or wrapped around. */
const putInto = (dtype: NetcdfType, number: Cell): Cell => {
  const cells: Cells = allocate(dtype, [1])
  const isWhole = typeof number === "bigint" || Number.isInteger(number)
  cells[0] = isBig(dtype) ? BigInt(isWhole ? number : 0) : Number(number)
  return cells[0] as Cell
}

/** The cell that stands for a number, if any. Floats round, but not to 0 or infinity. */
const cellFor = (packing: Packing, number: Cell): Array<Cell> => {
  const cell = putInto(packing.dtype, number)
  const isRounded = isFloat(packing.dtype) && cell !== 0 && Number.isFinite(cell)
  return isRounded || isSame(cell, number) || isSame(asMeant(packing, cell), number) ? [cell] : []
}

/** The cell that unpacks to a marker which has the type of the unpacked values. */
const packedCellFor = (packing: Packing, number: number): Array<Cell> => {
  const steps = packerOf(packing)?.(number)
  const [low, high] = spanOf(meantType(packing))
  if (steps === undefined || Math.round(steps) < low || Math.round(steps) > high) return []
  // A marker that may be a stored number must not take a real value with it by chance.
  const isChance = Math.abs(steps - Math.round(steps)) > STEP_TOLERANCE || number - low <= EDGE || high - number <= EDGE
  return isChance && cellFor(packing, number).length > 0 ? [] : cellFor(packing, Math.round(steps))
}

const charactersIn = ({ attributes }: Packing, name: MarkerAttribute): Array<Cell> => {
  const attribute = own(attributes, name)
  if (typeof attribute === "string") return attribute.length <= 1 ? [attribute.charCodeAt(0) || 0] : []
  return attribute?.dtype === "char" ? Array.from(attribute.data as Uint8Array) : []
}

/** The stored values that an attribute marks, the most literal reading first. */
export const cellsOf = (packing: Packing, name: MarkerAttribute): Array<Cell> => {
  if (packing.dtype === "string") return []
  if (packing.dtype === "char") return charactersIn(packing, name)
  const { dtype, numbers } = statedIn(packing, name)
  const cells = numbers.flatMap((number) => cellFor(packing, number))
  // Doubles may hold the float32 -999.9 with its rounding, or as the decimal that it stands for.
  if (packing.dtype === "float64" && dtype === "float32") cells.push(...numbers.map(Number).map(shortest))
  if (isInteger(packing.dtype) && !isInteger(dtype)) {
    cells.push(...numbers.flatMap((number) => packedCellFor(packing, Number(number))))
  }
  return [...new Set(cells)]
}

/** The first value of an attribute, if the variable's type holds it exactly. Python's netCDF4 heeds no other. */
export const exactCellOf = (packing: Packing, name: MarkerAttribute): Cell | undefined => {
  const [cell] = cellsOf(packing, name)
  if (cell === undefined || packing.dtype === "char") return cell
  const { dtype, numbers } = statedIn(packing, name)
  return dtype !== "string" && isSame(cell, numbers[0]) ? cell : undefined
}

/** What netCDF gives to cells that were never written. */
export const defaultFillOf = (dtype: NetcdfType): Cell =>
  dtype === "char" || dtype === "string" ? 0 : defaultFillValues[dtype]

/** All markers of a variable. With `noFill`, the default fill value is a value like any other. */
export const markersOf = (packing: Packing, noFill = false): Array<Marker> => {
  const markers = (["missing_value", "_FillValue"] as const).flatMap((attribute) =>
    cellsOf(packing, attribute).map((cell): Marker => ({ cell, attribute }))
  )
  const hasDefault = !noFill && exactCellOf(packing, "_FillValue") === undefined
  return hasDefault ? [...markers, { cell: defaultFillOf(packing.dtype) }] : markers
}

/** The marker to write: if possible, one that other programs take as missing too. */
export const markerToWrite = (packing: Packing): Cell => {
  const exact = exactCellOf(packing, "missing_value") ?? exactCellOf(packing, "_FillValue")
  return exact ?? (meantType(packing) === packing.dtype ? defaultFillOf(packing.dtype) : markersOf(packing)[0].cell)
}

/** A marker as it is found among the values as they are meant. */
export const meantCellOf = (packing: Packing, { attribute, cell }: Marker): Cell =>
  // A negative default fill value matches nothing in a variable that is meant as unsigned.
  attribute === undefined ? cell : asMeant(packing, cell)

/** For messages: "its _FillValue", or "the default fill value of int16". */
export const describeMarker = ({ dtype }: Packing, { attribute }: Marker): string =>
  attribute === undefined ? `the default fill value of ${dtype}, as it has no _FillValue` : `its ${attribute}`

/** Flags the markers among values as they are meant. It allocates nothing unless it finds one. */
export const findMarked = (values: ArrayLike<Cell>, packing: Packing, noFill = false): Uint8Array | undefined => {
  const cells = values as Float64Array
  let flags: Uint8Array | undefined
  // The built-in search is quickest where nothing is missing, and a plain loop where much is.
  for (const marker of new Set(markersOf(packing, noFill).map((marker) => meantCellOf(packing, marker)))) {
    if (!cells.includes(marker as number)) continue
    const found = flags ??= new Uint8Array(cells.length)
    if (Number.isNaN(marker)) { for (let at = 0; at < cells.length; at++) found[at] |= +(cells[at] !== cells[at]) }
    else for (let at = 0; at < cells.length; at++) found[at] |= +(cells[at] === marker)
  }
  return flags
}
