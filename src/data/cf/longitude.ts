import { without } from "../../core/records.ts"
import { isText } from "../array/dtype.ts"
import type { NdArray } from "../array/NdArray.ts"
import { STORAGE, textIn } from "./attributes.ts"
import type { Data } from "./data.ts"
import { decimalsOf, type Order } from "./numbers.ts"
import { changeData, float64, type Part } from "./Part.ts"

export const TURN = 360

export const isLongitude = ({ attributes, data, ncvar }: Part): boolean => {
  const units = textIn(attributes, "units")
  if (isText(data.dtype)) return false
  if (/^degrees?[_ ]?e(ast)?$/i.test(units ?? "")) return true
  return /^(deg(rees?)?)?$/i.test(units ?? "") &&
    /^(grid_)?(lon|longitude)$/i.test(textIn(attributes, "standard_name") ?? ncvar ?? "")
}

/** The turns to add to a longitude so that it lies from `west` to `east`: 0 if it does already, NaN if none help. */
export const turnsInto = (value: number, west: number, east: number, order: Order): number => {
  const least = Math.ceil((west - value) / TURN)
  const most = Math.floor((east - value) / TURN)
  // The neighbours are for values that miss an end by rounding only.
  for (const turns of [0, least - 1, least, most, most + 1]) {
    if (order(value, west - turns * TURN) >= 0 && order(value, east - turns * TURN) <= 0) return turns
  }
  return NaN
}

/** A range that runs eastwards, so that 350 to 10 is -10 to 10, and 170 to -170 is 170 to 190. */
export const eastwards = (west: number, east: number): [number, number] => {
  if (west <= east) return [west, east]
  const by = Math.ceil((west - east) / TURN) * TURN
  return east + by > TURN ? [west - by, east] : [west, east + by]
}

/** Adds whole turns to each cell of a longitude axis, and to its bounds. */
export const turned = (part: Part, turns: ReadonlyArray<number>): Part => {
  const shift = (data: Data): NdArray => {
    const perCell = data.shape[1] ?? 1
    const values = decimalsOf(data as NdArray).map((value, at) => value + turns[Math.floor(at / perCell)] * TURN)
    return float64(data.shape, values).astype(data.dtype === "float32" ? "float32" : "float64")
  }
  const shifted = changeData(part, shift)
  return {
    ...shifted,
    attributes: without(part.attributes, STORAGE),
    bounds: part.bounds && turned(part.bounds, turns)
  }
}
