import { addCyclic, hasCyclic, NdArray } from "effect-partialwrap/view"
import type { View } from "./View.ts"

/** Takes out a jump by a whole turn, as in 358, 359, 0, 1. */
const unwrapped = (lon: ReadonlyArray<number>) => {
  let shift = 0
  return lon.map((value, at) => {
    const step = at === 0 ? 0 : value - lon[at - 1]
    if (Math.abs(step) > 180) shift -= 360 * Math.round(step / 360)
    return value + shift
  })
}

/** Puts the columns in order from west to east, in the wanted convention, and closes a grid that goes round the globe. */
export const arrangeLongitudes = (given: ReadonlyArray<number>, values: NdArray, convention: View["longitudes"]) => {
  let lon = unwrapped(given)
  let order = [...lon.keys()].sort((a, b) => lon[a] - lon[b])
  const [first, last] = [lon[order[0]], lon[order.at(-1)!]]
  const step = (last - first) / (lon.length - 1)
  const isGlobal = last - first + 1.5 * step > 360 && last - first < 360.001
  const west = convention === "0 to 360" ? 0 : convention === "-180 to 180" ? -180 : undefined
  if (west !== undefined && isGlobal) {
    if (hasCyclic([first, last], { precision: 1e-3 })) order = order.slice(0, -1)
    lon = lon.map((value) => value - 360 * Math.floor((value - west) / 360))
    order.sort((a, b) => lon[a] - lon[b])
  } else if (west !== undefined) {
    // A region moves as a whole, so that no gap opens in it.
    lon = lon.map((value) => value - 360 * Math.floor(((first + last) / 2 - west) / 360))
  }
  const [x, data] = [NdArray.from(order.map((at) => lon[at])), values.slice(null, order)]
  return isGlobal ? addCyclic(data, { x, precision: 1e-3 }) : { data, x }
}
