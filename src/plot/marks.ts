import { LengthMismatch } from "../core/errors/errors.ts"
import type { Axes } from "./axes.ts"
import type { Bars, ErrorBars, Line, Mark, Points, Rule, Shape } from "./chart.ts"
import { element, pixel } from "./svg.ts"
import { type Pixel, type Series, thinLine, thinPoints } from "./thin.ts"

export type Placement = Omit<Axes, "markup">

export const RADIUS = 4
const DASHES = "6 4"

const pair = ([x, y]: Pixel): string => `${pixel(x)} ${pixel(y)}`

const sameLength = (against: string, expected: number, lists: Record<string, { length: number } | undefined>): void => {
  for (const [what, list] of Object.entries(lists)) {
    if (list !== undefined && list.length !== expected) {
      throw new LengthMismatch({ what, against, expected, actual: list.length })
    }
  }
}

export const seriesOf = (mark: Line | Points, { x, y }: Placement): Series => {
  sameLength("x", mark.x.length, { y: mark.y, names: mark.kind === "points" ? mark.names : undefined })
  return { length: mark.x.length, x: (at) => x(mark.x[at]), y: (at) => y(mark.y[at]) }
}

const outlines: Record<Shape, (at: Pixel, r: number) => string> = {
  circle: ([x, y], r) => `M${pair([x - r, y])}a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`,
  square: ([x, y], r) => `M${pair([x - r, y - r])}h${2 * r}v${2 * r}h${-2 * r}z`,
  diamond: ([x, y], r) =>
    `M${pair([x - r - 1, y])}L${pair([x, y - r - 1])} ${pair([x + r + 1, y])} ${pair([x, y + r + 1])}z`,
  cross: ([x, y], r) => `M${pair([x - r, y - r])}l${2 * r} ${2 * r}m0 ${-2 * r}l${-2 * r} ${2 * r}`
}

const drawLine = (mark: Line, placement: Placement): string => {
  const pieces = thinLine(seriesOf(mark, placement))
  // A value between two gaps has no length, and would not show.
  const draw = (piece: Array<Pixel>): string =>
    piece.every((point) => pair(point) === pair(piece[0]))
      ? outlines.circle(piece[0], 1)
      : `M${piece.map(pair).join(" ")}`
  return element("path", {
    d: pieces.map(draw).join(""),
    fill: "none",
    "stroke-width": 1.5,
    "stroke-linejoin": "round",
    "stroke-dasharray": mark.dashed ? DASHES : undefined
  })
}

const drawPoints = (mark: Points, placement: Placement): string => {
  const { radius = RADIUS, shape = "circle" } = mark
  // Translucent points show density, which an even cover would flatten.
  const square = Math.max(1, radius) * (mark.opacity === undefined ? 1 : 4)
  const shapes = thinPoints(seriesOf(mark, placement), square).map((at) => outlines[shape](at, radius))
  // Only separate elements darken where they overlap.
  const paths = mark.opacity === undefined ? [shapes.join("")] : shapes
  const content = paths.map((d) => element("path", { d })).join("")
  return element("g", { "stroke-width": shape === "cross" ? 2 : 0 }, content)
}

/** Lets bars be drawn as if they all ran along x. */
const oriented = (
  { along }: Bars | ErrorBars,
  { frame, x, y }: Placement
): { value: Axes["x"]; place: Axes["x"]; edge: number; point: (value: number, place: number) => string } =>
  along === "x"
    ? { value: x, place: y, edge: frame.left, point: (value, place) => pair([value, place]) }
    : { value: y, place: x, edge: frame.bottom, point: (value, place) => pair([place, value]) }

const drawBars = (mark: Bars, placement: Placement): string => {
  sameLength("at", mark.at.length, { value: mark.value })
  const { edge, place, point, value } = oriented(mark, placement)
  const base = Number.isNaN(value(0)) ? edge : value(0)
  const bars = Array.from(mark.at, (at, index) => {
    const [tip, one, other] = [value(mark.value[index]), place(at - mark.thickness / 2), place(at + mark.thickness / 2)]
    if (Number.isNaN(tip + one + other)) return ""
    return `M${point(base, one)} ${point(tip, one)} ${point(tip, other)} ${point(base, other)}z`
  })
  return element("path", { d: bars.join(""), stroke: "none" })
}

const drawErrorBars = (mark: ErrorBars, placement: Placement): string => {
  sameLength("at", mark.at.length, { low: mark.low, high: mark.high })
  const { edge, place, point, value } = oriented(mark, placement)
  const bars = Array.from(mark.at, (at, index) => {
    const [low, high, middle] = [value(mark.low[index]), value(mark.high[index]), place(at)]
    const offLogAxis = Number.isNaN(low) && mark.low[index] <= 0
    if (Number.isNaN((offLogAxis ? 0 : low) + high + middle)) return ""
    const caps = (offLogAxis ? [high] : [low, high]).map((end) =>
      `M${point(end, middle - 2)} ${point(end, middle + 2)}`
    )
    return `M${point(offLogAxis ? edge : low, middle)} ${point(high, middle)}${caps.join("")}`
  })
  return element("path", { d: bars.join(""), fill: "none" })
}

const drawRule = ({ axis, value }: Rule, placement: Placement): string => {
  const { bottom, left, right, top } = placement.frame
  const at = placement[axis](value)
  if (Number.isNaN(at)) return ""
  const d = axis === "x" ? `M${pair([at, top])}V${pixel(bottom)}` : `M${pair([left, at])}H${pixel(right)}`
  return element("path", { d, "stroke-width": 1.5, "stroke-dasharray": DASHES })
}

const shapesOf = (mark: Mark, placement: Placement): string => {
  switch (mark.kind) {
    case "line":
      return drawLine(mark, placement)
    case "points":
      return drawPoints(mark, placement)
    case "bars":
      return drawBars(mark, placement)
    case "errorBars":
      return drawErrorBars(mark, placement)
    case "rule":
      return drawRule(mark, placement)
  }
}

export const drawMark = (mark: Mark, placement: Placement): string => {
  const { color, kind, opacity } = mark
  const style = { class: kind, fill: color, stroke: color, "fill-opacity": opacity, "stroke-opacity": opacity }
  return element("g", style, shapesOf(mark, placement))
}
