import type { Box, Mark } from "./chart.ts"
import { type Placement, RADIUS, seriesOf } from "./marks.ts"
import { LINE_HEIGHT, shorten, text, textWidth } from "./svg.ts"

const MOST_TRIED = 300
const WIDEST_NAME = 140

/** Right, left, above, below, then the corners. */
const sides = [[1, 0], [-1, 0], [0, -1], [0, 1], [1, -1], [-1, -1], [1, 1], [-1, 1]]

const around = (x: number, y: number, halfWidth: number, halfHeight: number): Box => ({
  left: x - halfWidth,
  right: x + halfWidth,
  top: y - halfHeight,
  bottom: y + halfHeight
})

const overlap = (a: Box, b: Box): boolean =>
  a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom

const within = (a: Box, b: Box): boolean =>
  a.left >= b.left && a.right <= b.right && a.top >= b.top && a.bottom <= b.bottom

/** Writes each name on a side of its point that is free of names and named points, or not at all. */
export const drawPointNames = (marks: ReadonlyArray<Mark>, placement: Placement): string => {
  const points = marks.flatMap((mark) => {
    if (mark.kind !== "points" || mark.names === undefined) return []
    const { x, y } = seriesOf(mark, placement)
    return mark.names.map((name, at) => ({ name, x: x(at), y: y(at), radius: mark.radius ?? RADIUS }))
  }).filter(({ x, y }) => !Number.isNaN(x + y))
  const taken = points.map(({ radius, x, y }) => around(x, y, radius, radius))
  return points.filter(({ name }) => name !== "").slice(0, MOST_TRIED).map(({ name, radius, x, y }) => {
    const label = shorten(name, WIDEST_NAME)
    const [halfWidth, halfHeight] = [textWidth(label) / 2 + 1, LINE_HEIGHT / 2]
    for (const [dx, dy] of sides) {
      const gap = radius + (dx !== 0 && dy !== 0 ? 0.5 : 2)
      const [centre, middle] = [x + dx * (halfWidth + gap), y + dy * (halfHeight + gap)]
      const box = around(centre, middle, halfWidth, halfHeight)
      if (!within(box, placement.frame) || taken.some((other) => overlap(box, other))) continue
      taken.push(box)
      const anchor = ["end", "middle", "start"][dx + 1]
      // The white outline keeps a name legible over lines.
      const halo = { stroke: "white", "stroke-width": 3, "paint-order": "stroke" }
      return text(label, centre - dx * (halfWidth - 1), middle, { "text-anchor": anchor, ...halo })
    }
    return ""
  }).join("")
}
