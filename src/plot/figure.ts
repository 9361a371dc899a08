import { InvalidInput } from "../core/errors/errors.ts"
import { drawAxes, leftMargin } from "./axes.ts"
import type { Box, Figure, Panel } from "./chart.ts"
import { drawLegend } from "./legend.ts"
import { drawMark } from "./marks.ts"
import { colorAt, FAINT_INK, INK } from "./palette.ts"
import { drawPointNames } from "./pointNames.ts"
import { scaleOf } from "./scale.ts"
import { element, escape, FONT_SIZE, shorten, text } from "./svg.ts"

const MARGIN = 12
const TITLE_SIZE = 16
const SMALLEST = 200
const LARGEST = 100_000

const checkedSize = (option: string, value: number): number => {
  if (value >= SMALLEST && value <= LARGEST) return value
  throw new InvalidInput({ message: `${option} must be from ${SMALLEST} to ${LARGEST} pixels, but is ${value}.` })
}

const withColors = (panel: Panel): Panel => {
  let next = 0
  const marks = panel.marks.map((mark) => ({
    ...mark,
    color: mark.color ?? (mark.kind === "rule" || mark.kind === "errorBars" ? INK : colorAt(next++))
  }))
  return { ...panel, marks }
}

const drawGrid = (panels: Figure["panels"], columns: number, area: Box): string => {
  const width = (area.right - area.left) / columns
  const height = (area.bottom - area.top) / Math.ceil(panels.length / columns)
  const titleRoom = panels.some((panel) => panel?.title !== undefined) ? 26 : 8
  const margins = Array<number>(columns).fill(0)
  const placed = panels.flatMap((panel, index) => {
    if (panel === undefined) return []
    const column = index % columns
    const [left, top] = [area.left + column * width, area.top + Math.floor(index / columns) * height]
    const cell = { left, top: top + titleRoom, right: left + width, bottom: top + height }
    const [x, y] = (["x", "y"] as const).map((axis) => [panel[axis], scaleOf(panel[axis], axis, panel.marks)] as const)
    margins[column] = Math.max(margins[column], leftMargin(y, cell))
    return [{ panel, column, cell, x, y }]
  })
  return placed.map(({ cell, column, panel: { marks, title }, x, y }) => {
    const axes = drawAxes(x, y, cell, margins[column])
    const { left, right, top } = axes.frame
    const heading = title === undefined
      ? ""
      : text(shorten(title, (right - left) / 1.1), left, top - 11, { "font-weight": "bold" })
    return heading + axes.markup + marks.map((mark) => drawMark(mark, axes)).join("") + drawPointNames(marks, axes)
  }).join("")
}

/** Draws a grid of panels under one title and one legend, as a stand-alone SVG document. */
export const figure = (spec: Figure): string => {
  const { columns = 1, description, subtitle, title } = spec
  if (!Number.isInteger(columns) || columns < 1) {
    throw new InvalidInput({ message: `columns must be a whole number from 1, but is ${columns}.` })
  }
  const panels = spec.panels.map((panel) => panel && withColors(panel))
  const rows = Math.ceil(panels.length / columns)
  const width = checkedSize("width", spec.width ?? Math.max(720, 220 * columns))
  const height = checkedSize("height", spec.height ?? Math.max(460, 80 + 200 * rows))
  const room = width - 2 * MARGIN
  const top = subtitle === undefined ? 34 : 52
  const legend = drawLegend(panels.flatMap((panel) => panel?.marks ?? []), { left: MARGIN, right: width - MARGIN, top })
  const content = [
    element("title", {}, escape(title)),
    element("desc", {}, escape(description)),
    element("rect", { width, height, fill: "white" }),
    // Bold letters are about a tenth wider.
    text(shorten(title, room / 1.1, TITLE_SIZE), MARGIN, 20, { "font-size": TITLE_SIZE, "font-weight": "bold" }),
    subtitle === undefined ? "" : text(shorten(subtitle, room), MARGIN, 40, { fill: FAINT_INK }),
    legend.markup,
    drawGrid(panels, columns, { left: 4, top: top + legend.height, right: width, bottom: height - 4 })
  ]
  return element("svg", {
    xmlns: "http://www.w3.org/2000/svg",
    width,
    height,
    viewBox: `0 0 ${width} ${height}`,
    role: "img",
    "font-family": "Helvetica, Arial, 'Liberation Sans', sans-serif",
    "font-size": FONT_SIZE,
    fill: INK
  }, content.join(""))
}
