import type { Axis, Box } from "./chart.ts"
import { FAINT_INK, GRID } from "./palette.ts"
import type { Scale } from "./scale.ts"
import { element, LINE_HEIGHT, pixel, shorten, text, textWidth, uprightText, widestOf } from "./svg.ts"
import type { Tick } from "./ticks.ts"

/** The frame of a panel, the way from values to pixels, and the drawn axes. */
export interface Axes {
  readonly frame: Box
  readonly x: (value: number) => number
  readonly y: (value: number) => number
  readonly markup: string
}

type Fitted = readonly [Axis, Scale]

const TITLE_ROOM = 26
const TICK_ROOM = 8
const RIGHT_MARGIN = 18
const WIDEST_NAME = 170

/** The most ticks, up to about `count`, that fit. Two ticks are the least that give a scale. */
const fittingTicks = (scale: Scale, count: number, fit: (ticks: Array<Tick>) => boolean): Array<Tick> => {
  let fewest: Array<Tick> = []
  for (let tried = Math.max(4, Math.min(12, Math.round(count))); tried >= 2; tried--) {
    const ticks = scale.ticks(tried)
    if (ticks.length < 2 && fewest.length > 0) break
    if (fit(ticks)) return ticks
    fewest = ticks
  }
  const ends = [fewest[0], fewest[fewest.length - 1]]
  return fewest.length > 1 && fit(ends) ? ends : fewest.slice(0, 1)
}

const apart = (centreOf: (tick: Tick) => number, sizeOf: (label: string) => number) => (ticks: Array<Tick>): boolean =>
  ticks.slice(1).every((tick, at) =>
    centreOf(tick) - centreOf(ticks[at]) >= (sizeOf(tick.label) + sizeOf(ticks[at].label)) / 2 + 10
  )

const nameTicks = (scale: Scale, length: number, room: number): Array<Tick> =>
  scale.ticks(Math.max(1, Math.floor(length / (LINE_HEIGHT - 2))))
    .map(({ label, value }) => ({ value, label: shorten(label, Math.min(WIDEST_NAME, room)) }))

const widestLabel = (ticks: ReadonlyArray<Tick>): number => widestOf(ticks.map(({ label }) => label))

const titleOf = ([axis, { hidesValues }]: Fitted, room: number): string =>
  shorten(hidesValues ? `${axis.label} (≤ 0 not shown)` : axis.label, room)

const verticalTicks = ([axis, scale]: Fitted, cell: Box, height: number): Array<Tick> =>
  axis.categories === undefined
    ? fittingTicks(scale, height / 55, apart(({ value }) => scale.fraction(value) * height, () => LINE_HEIGHT - 4))
    : nameTicks(scale, height, (cell.right - cell.left) / 3)

/** The room that the vertical axis needs. Panels in a column share the largest, so that their frames line up. */
export const leftMargin = (vertical: Fitted, cell: Box): number => {
  const height = cell.bottom - cell.top
  const labels = [height, height / 2].flatMap((length) => verticalTicks(vertical, cell, length))
  return TITLE_ROOM + widestLabel(labels) + TICK_ROOM
}

export const drawAxes = (horizontal: Fitted, vertical: Fitted, cell: Box, margin: number): Axes => {
  const [[xAxis, xScale], [yAxis, yScale]] = [horizontal, vertical]
  const [left, right, top] = [cell.left + margin, Math.max(cell.left + margin + 1, cell.right - RIGHT_MARGIN), cell.top]
  const width = right - left
  const x = (value: number): number => left + xScale.fraction(value) * width
  // A long label at either end moves inwards, to stay in its cell.
  const centreOf = ({ label, value }: Tick): number =>
    Math.max(cell.left + textWidth(label) / 2, Math.min(x(value), cell.right - textWidth(label) / 2))
  const xTicks = xAxis.categories === undefined
    ? fittingTicks(xScale, width / 80, apart(centreOf, textWidth))
    : nameTicks(xScale, width, (cell.bottom - top) / 3)
  const upright = xAxis.categories !== undefined && widestLabel(xTicks) + 6 > width / xTicks.length
  const labelRoom = TICK_ROOM + (upright ? widestLabel(xTicks) : LINE_HEIGHT)
  const bottom = Math.max(top + 1, cell.bottom - TITLE_ROOM - labelRoom)
  const yTicks = verticalTicks(vertical, cell, bottom - top)
  const y = (value: number): number => bottom - yScale.fraction(value) * (bottom - top)

  const across = (from: number, to: number): string =>
    yTicks.map(({ value }) => `M${pixel(from)} ${pixel(y(value))}H${pixel(to)}`).join("")
  const down = (from: number, to: number): string =>
    xTicks.map(({ value }) => `M${pixel(x(value))} ${pixel(from)}V${pixel(to)}`).join("")
  const xLabel = ({ label, value }: Tick): string => {
    if (upright) return uprightText(label, x(value), bottom + TICK_ROOM, { "text-anchor": "end" })
    return text(label, centreOf({ label, value }), bottom + TICK_ROOM + LINE_HEIGHT / 2, { "text-anchor": "middle" })
  }
  const centred = { "text-anchor": "middle" }
  const markup = [
    element("path", {
      d: (yAxis.categories ? "" : across(left, right)) + (xAxis.categories ? "" : down(top, bottom)),
      stroke: GRID
    }),
    element("rect", { x: left, y: top, width, height: bottom - top, fill: "none", stroke: FAINT_INK }),
    element("path", { d: across(left - 4, left) + down(bottom, bottom + 4), stroke: FAINT_INK }),
    ...xTicks.map(xLabel),
    ...yTicks.map(({ label, value }) => text(label, left - TICK_ROOM, y(value), { "text-anchor": "end" })),
    text(titleOf(horizontal, width), (left + right) / 2, cell.bottom - TITLE_ROOM / 2, centred),
    uprightText(titleOf(vertical, bottom - top + 16), cell.left + TITLE_ROOM / 2, (top + bottom) / 2, centred)
  ].join("")
  return { frame: { left, top, right, bottom }, x, y, markup }
}
