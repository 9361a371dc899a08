import type { Mark } from "./chart.ts"
import { drawMark } from "./marks.ts"
import { shorten, text, textWidth } from "./svg.ts"

const ROW = 18
const SAMPLE = 20
const MOST_ROWS = 4

/** The mark in small, from 0 to 1 in x, at 0 in y. */
const sampleOf = (mark: Mark): Mark => {
  switch (mark.kind) {
    case "line":
      return { ...mark, x: [0, 1], y: [0, 0] }
    case "points":
      return { ...mark, x: [0.6], y: [0], names: undefined, radius: undefined }
    case "bars":
      return { ...mark, along: "x", at: [0], value: [1], thickness: 10 }
    case "errorBars":
      return { ...mark, along: "x", at: [0], low: [0], high: [1] }
    case "rule":
      return { ...mark, axis: "y", value: 0 }
  }
}

const isEmpty = (mark: Mark): boolean => mark.kind !== "rule" && ("at" in mark ? mark.at : mark.x).length === 0

/** Rows above the panels, where they cover no data. Marks that look and read the same are listed once. */
export const drawLegend = (
  marks: ReadonlyArray<Mark>,
  area: { readonly left: number; readonly right: number; readonly top: number }
): { readonly markup: string; readonly height: number } => {
  const listed = marks.filter((mark) => mark.label !== undefined && !isEmpty(mark))
  const entries = [...new Map(listed.map((mark) => [`${mark.kind} ${mark.color} ${mark.label}`, mark])).values()]
  let [left, row, markup] = [area.left, 0, ""]
  for (const [index, mark] of entries.entries()) {
    const label = shorten(mark.label ?? "", Math.min(320, area.right - area.left - SAMPLE - 6))
    const width = SAMPLE + 6 + textWidth(label)
    if (left > area.left && left + width > area.right) [left, row] = [area.left, row + 1]
    const middle = area.top + (row + 0.5) * ROW
    if (row === MOST_ROWS) {
      markup += text(`and ${entries.length - index} more`, left, middle)
      break
    }
    const frame = { left, right: left + SAMPLE, top: middle, bottom: middle }
    markup += drawMark(sampleOf(mark), { frame, x: (x) => frame.left + x * SAMPLE, y: (y) => middle + y })
    markup += text(label, left + SAMPLE + 6, middle)
    left += width + 14
  }
  return { markup, height: entries.length === 0 ? 0 : (row + 1) * ROW }
}
