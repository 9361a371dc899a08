import type { Box, Mark } from "./chart.ts"
import { type Placement, RADIUS, seriesOf } from "./marks.ts"
import { INK } from "./palette.ts"
import { element, LINE_HEIGHT, pixel, shorten, text, textWidth } from "./svg.ts"

const MOST_TRIED = 300
const FEW_POINTS = 30
const WIDEST_NAME = 160

/** The corners come first, because error bars run through the sides. */
const sides = [[1, -1], [1, 1], [-1, -1], [-1, 1], [1, 0], [-1, 0], [0, -1], [0, 1]]

/** Further up or down, at the end of a longer line. Among many points such lines would only tangle. */
const afar = [1, 2, 3, 4, 5, 6].flatMap((rows) => sides.slice(0, 4).map(([dx, dy]) => [dx, dy, rows]))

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

/** Writes each name near its point, clear of names and named points, or not at all. */
export const drawPointNames = (marks: ReadonlyArray<Mark>, placement: Placement): string => {
  const points = marks.flatMap((mark) => {
    if (mark.kind !== "points" || mark.names === undefined) return []
    const { x, y } = seriesOf(mark, placement)
    return mark.names.map((name, at) => ({ name, x: x(at), y: y(at), radius: mark.radius ?? RADIUS }))
  }).filter(({ x, y }) => !Number.isNaN(x + y))
  const taken = points.map(({ radius, x, y }) => around(x, y, radius, radius))
  const places = points.length <= FEW_POINTS ? [...sides, ...afar] : sides
  return points.filter(({ name }) => name !== "").slice(0, MOST_TRIED).map(({ name, radius, x, y }) => {
    const label = shorten(name, WIDEST_NAME)
    const [halfWidth, halfHeight] = [textWidth(label) / 2 + 1, LINE_HEIGHT / 2]
    for (const [dx, dy, rows = 0] of places) {
      const gap = radius + (dx !== 0 && dy !== 0 ? 2 : 6)
      const [across, down] = [dx * (gap + 2 * rows), dy * (gap + rows * (LINE_HEIGHT + 0.5))]
      const [centre, middle] = [x + across + dx * halfWidth, y + down + dy * halfHeight]
      const box = around(centre, middle, halfWidth, halfHeight)
      if (!within(box, placement.frame) || taken.some((other) => overlap(box, other))) continue
      taken.push(box)
      const anchor = ["end", "middle", "start"][dx + 1]
      // The white outline keeps a name legible over lines.
      const halo = { stroke: "white", "stroke-width": 3, "paint-order": "stroke" }
      const d = `M${pixel(x)} ${pixel(y)}l${across + dx} ${down + dy * (rows > 0 ? halfHeight : 1)}`
      const leader = element("path", { d, stroke: INK, "stroke-width": 0.6 })
      return leader + text(label, centre - dx * (halfWidth - 1), middle, { "text-anchor": anchor, ...halo })
    }
    return ""
  }).join("")
}
