import { refuse } from "../../core/errors/errors.ts"
import { formatPlaceholder } from "../../model-files/template/formatSpec.ts"
import type { TimeUnits } from "../time/index.ts"
import { cellText, timeOf, valueText } from "./cellText.ts"
import { cellOnGlobe, cellUnder, degreesBetween, gridOf } from "./nearestCell.ts"
import { arrayOf, type ViewValues } from "./values.ts"

/** A vertical axis of a plot. */
export interface CursorAxis {
  /** The values at the bottom and at the top. */
  readonly limits: readonly [bottom: number, top: number]
  /** Whether the scale is logarithmic. */
  readonly log?: boolean | undefined
  /** Shows the values as dates. */
  readonly time?: TimeUnits | undefined
}

/** Two vertical axes that share a horizontal one. */
export interface ScatterAxes {
  readonly left: CursorAxis
  readonly right: CursorAxis
  /** Shows x as a date. */
  readonly xTime?: TimeUnits | undefined
}

/** Values on a grid. An array of `datetime64` shows as dates, and the cursor on it is in milliseconds since 1970. */
export interface CursorGrid {
  /** The centres of the columns, their edges, or the centre of each cell. */
  readonly xx: ViewValues
  /** The centres of the rows, their edges, or the centre of each cell. */
  readonly yy: ViewValues
  /** The values, with a row for each y and a column for each x. */
  readonly zz: ViewValues
  /** Shows x as a date. */
  readonly xTime?: TimeUnits | undefined
  /** Shows y as a date. */
  readonly yTime?: TimeUnits | undefined
  /** Shows z as a date. */
  readonly zTime?: TimeUnits | undefined
}

const SCATTER_DIGITS = 3
const GRID_DIGITS = 4

const scaledLimits = ({ limits, log }: CursorAxis, side: string): ReadonlyArray<number> => {
  if (log && limits.some((limit) => limit <= 0)) refuse(`The ${side} axis is logarithmic, but has limits [${limits}].`)
  return log ? limits.map(Math.log10) : limits
}

/** `Left: (x, y) Right: (x, y2)` for a cursor at `x` and at `y` on the right axis. */
export const formatCoordScatter = (x: number, y: number, { left, right, xTime }: ScatterAxes): string => {
  const [[bottom, top], [rightBottom, rightTop]] = [scaledLimits(left, "left"), scaledLimits(right, "right")]
  const height = rightTop === rightBottom
    ? NaN
    : ((right.log ? Math.log10(y) : y) - rightBottom) / (rightTop - rightBottom)
  const scaled = bottom + height * (top - bottom)
  const point = (value: number, { time }: CursorAxis): string =>
    `(${valueText(x, SCATTER_DIGITS, xTime)}, ${valueText(value, SCATTER_DIGITS, time)})`
  return `Left: ${point(left.log ? 10 ** scaled : scaled, left)} Right: ${point(y, right)}`
}

/** `x=…, y=…, z=…` of the cell under the cursor. Outside the grid it has the cursor's own place, and `z=nan`. */
export const formatCoordContour = (x: number, y: number, grid: CursorGrid): string => {
  const [xx, yy, zz] = [grid.xx, grid.yy, grid.zz].map(arrayOf)
  const cell = cellUnder(gridOf(xx, yy, zz), x, y)
  const xText = valueText(cell?.x ?? x, GRID_DIGITS, timeOf(xx, grid.xTime))
  const yText = valueText(cell?.y ?? y, GRID_DIGITS, timeOf(yy, grid.yTime))
  return `x=${xText}, y=${yText}, z=${cellText(zz, cell, GRID_DIGITS, grid.zTime)}`
}

const degreesText = (degrees: number, positive: string, negative: string): string =>
  Number.isFinite(degrees)
    ? `${formatPlaceholder(Math.abs(degrees), ".4f")} °${degrees < 0 ? negative : positive}`
    : "nan"

/**
 * `x=…, y=… (6.1000 °E, 48.7000 °N) z=…`: the nearest cell, the cursor, and the cell's value. All are in degrees, and
 * longitudes may run from -180 or from 0.
 */
export const formatCoordMap = (lon: number, lat: number, grid: Omit<CursorGrid, "xTime" | "yTime">): string => {
  const [xx, yy, zz] = [grid.xx, grid.yy, grid.zz].map(arrayOf)
  const cell = cellOnGlobe(gridOf(xx, yy, zz), lon, lat)
  const centre = `x=${valueText(cell?.x ?? NaN, GRID_DIGITS)}, y=${valueText(cell?.y ?? NaN, GRID_DIGITS)}`
  const cursor = `${degreesText(degreesBetween(0, lon), "E", "W")}, ${degreesText(lat, "N", "S")}`
  return `${centre} (${cursor}) z=${cellText(zz, cell, GRID_DIGITS, grid.zTime)}`
}
