import { refuse } from "../../core/errors/errors.ts"
import type { NdArray } from "../array/NdArray.ts"
import { positionsOf } from "./cellText.ts"

/** A cell of a grid, with the coordinates of its centre. */
export interface Cell {
  readonly row: number
  readonly column: number
  readonly x: number
  readonly y: number
}

/** The centres of a grid's cells along x or y. They are `rowStep` and `columnStep` apart in `centres`. */
interface Coordinate {
  readonly centres: Float64Array
  readonly rowStep: number
  readonly columnStep: number
  readonly edges?: Float64Array
}

interface Axis extends Coordinate {
  readonly range: readonly [low: number, high: number]
}

export interface Grid {
  readonly rows: number
  readonly columns: number
  readonly x: Axis
  readonly y: Axis
  /** Whether x changes only along a row, and y only along a column. */
  readonly isRectangular: boolean
}

const rangeOf = (values: Float64Array): [low: number, high: number] => [
  values.reduce((low, value) => value < low ? value : low, Infinity),
  values.reduce((high, value) => value > high ? value : high, -Infinity)
]

const coordinateOf = (array: NdArray, shape: ReadonlyArray<number>, axis: 0 | 1): Coordinate => {
  const [length, columns] = [shape[axis], shape[1]]
  const values = positionsOf(array)
  const steps = { rowStep: 1 - axis, columnStep: axis }
  if (array.shape.length === 1 && values.length === length) return { ...steps, centres: values }
  if (array.shape.length === 1 && values.length === length + 1) {
    return { ...steps, centres: values.subarray(1).map((edge, at) => values[at] / 2 + edge / 2), edges: values }
  }
  if (`${array.shape}` !== `${shape}`) {
    refuse(
      `${axis === 0 ? "yy" : "xx"} has the shape [${array.shape}]. For zz of shape [${shape}] it needs that shape, `
        + `${length} centres or ${length + 1} edges.`
    )
  }
  const isLine = values.every((value, at) => value === values[axis === 0 ? at - at % columns : at % columns])
  return isLine
    ? { ...steps, centres: Float64Array.from({ length }, (_, at) => values[axis === 0 ? at * columns : at]) }
    : { centres: values, rowStep: columns, columnStep: 1 }
}

// A read-out runs on each move of the mouse, and arrays are immutable, so a table is examined once.
const examined = new WeakMap<NdArray, { readonly use: string; readonly coordinate: Axis }>()

const axisFor = (array: NdArray, shape: ReadonlyArray<number>, axis: 0 | 1): Axis => {
  const use = `${axis} of ${shape}`
  const known = examined.get(array)
  if (known?.use === use) return known.coordinate
  const found = coordinateOf(array, shape, axis)
  const coordinate = { ...found, range: rangeOf(found.edges ?? found.centres) }
  examined.set(array, { use, coordinate })
  return coordinate
}

export const gridOf = (xx: NdArray, yy: NdArray, { shape }: NdArray): Grid => {
  if (shape.length !== 2) refuse(`zz has the shape [${shape}], but needs two dimensions: y, then x.`)
  const [x, y] = [axisFor(xx, shape, 1), axisFor(yy, shape, 0)]
  return { rows: shape[0], columns: shape[1], x, y, isRectangular: x.rowStep === 0 && y.columnStep === 0 }
}

const centreAt = ({ centres, columnStep, rowStep }: Coordinate, row: number, column: number): number =>
  centres[row * rowStep + column * columnStep]

const cellAt = (grid: Grid, row: number, column: number): Cell | undefined =>
  row < 0 || column < 0 || row >= grid.rows || column >= grid.columns
    ? undefined
    : { row, column, x: centreAt(grid.x, row, column), y: centreAt(grid.y, row, column) }

/** The first index with the least distance, or -1 if none has one. */
const closest = (count: number, distanceAt: (at: number) => number): number => {
  let [best, least] = [-1, Infinity]
  for (let at = 0; at < count; at++) {
    const distance = distanceAt(at)
    if (distance < least) [best, least] = [at, distance]
  }
  return best
}

/** May give up with NaN where the distance is surely above `least`. */
type Distance = (x: number, y: number, least?: number) => number

const closestCell = (grid: Grid, distanceTo: Distance): Cell | undefined => {
  let cell: Cell | undefined
  let least = Infinity
  // A coarse pass first, so that the full one can give up early on most cells.
  for (const step of [16, 1]) {
    for (let row = 0; row < grid.rows; row += step) {
      for (let column = 0; column < grid.columns; column += step) {
        const distance = distanceTo(centreAt(grid.x, row, column), centreAt(grid.y, row, column), least)
        if (!(distance < least)) continue
        least = distance
        cell = cellAt(grid, row, column)
      }
    }
  }
  return cell
}

type Difference = (from: number, to: number) => number

const straight: Difference = (from, to) => to - from

/** The shorter way round, from -180 to 180. */
export const degreesBetween: Difference = (from, to) => {
  const turn = (to - from) % 360
  return turn > 180 ? turn - 360 : turn < -180 ? turn + 360 : turn
}

/** The nearest cell along one coordinate. Between edges it is the cell that holds the position. */
const indexAlong = ({ centres, edges }: Coordinate, position: number, difference: Difference): number =>
  closest(
    centres.length,
    (at) =>
      Math.abs(difference(centres[at], position)) - (edges === undefined ? 0 : Math.abs(edges[at + 1] - edges[at]) / 2)
  )

/** The outer cells reach as far outwards as inwards. A single cell has no known width, and covers everything. */
const covers = ({ centres, edges, range: [low, high] }: Axis, position: number): boolean => {
  if (position >= low && position <= high) return true
  if (edges !== undefined) return false
  const end = position < low ? low : high
  const [gap] = rangeOf(centres.map((centre) => Math.abs(centre - end) || NaN))
  return Math.abs(position - end) <= gap / 2
}

/** The cell of a plane grid under a point, if there is one. */
export const cellUnder = (grid: Grid, x: number, y: number): Cell | undefined => {
  if (grid.isRectangular) {
    if (!covers(grid.x, x) || !covers(grid.y, y)) return undefined
    return cellAt(grid, indexAlong(grid.y, y, straight), indexAlong(grid.x, x, straight))
  }
  // x and y have different units, so each counts as a share of its range, as on the screen.
  const [width, height] = [grid.x, grid.y].map(({ range: [low, high] }) => high - low || 1)
  const from = (x0: number, y0: number): Distance => (x1, y1) => ((x1 - x0) / width) ** 2 + ((y1 - y0) / height) ** 2
  const cell = closestCell(grid, from(x, y))
  if (cell === undefined) return undefined
  const fromCell = from(cell.x, cell.y)
  const around = [-1, 0, 1].flatMap((down) =>
    [-1, 0, 1].flatMap((across) => cellAt(grid, cell.row + down, cell.column + across) ?? [])
  )
  return around.some((other) => 4 * fromCell(x, y) <= fromCell(other.x, other.y)) ? cell : undefined
}

const RADIAN = Math.PI / 180

/** The cell of a longitude-latitude grid that is nearest to a point, also across the date line and the poles. */
export const cellOnGlobe = (grid: Grid, lon: number, lat: number): Cell | undefined => {
  if (grid.isRectangular) {
    return cellAt(grid, indexAlong(grid.y, lat, straight), indexAlong(grid.x, lon, degreesBetween))
  }
  const haversine = (degrees: number): number => Math.sin(degrees * RADIAN / 2) ** 2
  const cosine = Math.cos(lat * RADIAN)
  return closestCell(grid, (x, y, least = Infinity) => {
    // A latitude past the pole is a fill value. The second test spares most sines: haversine(d) >= (d / 180)².
    if (Math.abs(y) > 90.001 || ((y - lat) / 180) ** 2 > least) return NaN
    return haversine(y - lat) + cosine * Math.cos(y * RADIAN) * haversine(x - lon)
  })
}
