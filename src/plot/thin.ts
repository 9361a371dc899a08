export type Pixel = readonly [x: number, y: number]

/** The pixel of each entry, with NaN where it cannot be shown. */
export interface Series {
  readonly length: number
  readonly x: (at: number) => number
  readonly y: (at: number) => number
}

/**
 * Splits a line at its gaps. Of consecutive points in one pixel column it keeps the first, lowest, highest and last,
 * which draws the same picture. A gap within one column is too narrow to see, and is closed.
 */
export const thinLine = (series: Series): Array<Array<Pixel>> => {
  const pieces: Array<Array<Pixel>> = []
  let [column, first, lowest, highest, last, low, high, broken] = [NaN, -1, 0, 0, 0, 0, 0, true]
  const keepColumn = (): void => {
    if (first < 0) return
    for (const at of new Set([first, Math.min(lowest, highest), Math.max(lowest, highest), last])) {
      pieces[pieces.length - 1].push([series.x(at), series.y(at)])
    }
  }
  for (let at = 0; at < series.length; at++) {
    const x = Math.floor(series.x(at))
    const y = series.y(at)
    if (Number.isNaN(x + y)) {
      broken = true
      continue
    }
    if (x !== column) {
      keepColumn()
      if (broken) pieces.push([])
      column = x
      first = lowest = highest = at
      low = high = y
    }
    if (y < low) [low, lowest] = [y, at]
    if (y > high) [high, highest] = [y, at]
    last = at
    broken = false
  }
  keepColumn()
  return pieces
}

const SAMPLE = 3000
const GOLDEN = (Math.sqrt(5) - 1) / 2

/** Of a great many points it keeps an even sample for their density, and one in each square for the outliers. */
export const thinPoints = (series: Series, square: number): Array<Pixel> => {
  const taken = new Set<number>()
  const kept: Array<Pixel> = []
  for (let at = 0; at < series.length; at++) {
    const x = series.x(at)
    const y = series.y(at)
    const key = Math.floor(x / square) * 2 ** 20 + Math.floor(y / square)
    // Unlike every n-th point, this cannot fall in step with interleaved chains.
    const sampled = at * GOLDEN % 1 < SAMPLE / series.length
    if (Number.isNaN(key) || (!sampled && taken.has(key))) continue
    taken.add(key)
    kept.push([x, y])
  }
  return kept
}
