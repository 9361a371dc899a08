import type { Axis, Direction, Mark } from "./chart.ts"
import { dateTicks, DAY, LATEST_DATE } from "./dateTicks.ts"
import { linearTicks, logTicks, type Tick } from "./ticks.ts"

/** An axis fitted to its data. */
export interface Scale {
  /** 0 at the start of the axis and 1 at its end. NaN for a value that the axis cannot show. */
  readonly fraction: (value: number) => number
  /** About `count` ticks. At most that many on a category axis. */
  readonly ticks: (count: number) => Array<Tick>
  /** Whether a log axis leaves out values for being zero or less. */
  readonly hidesValues: boolean
}

const PADDING = 0.04

const valuesOf = (mark: Mark, direction: Direction): Array<ArrayLike<number>> => {
  switch (mark.kind) {
    case "line":
    case "points":
      return [mark[direction]]
    case "rule":
      return mark.axis === direction ? [[mark.value]] : []
    case "errorBars":
      return mark.along === direction ? [mark.low, mark.high] : [mark.at]
    case "bars":
      return mark.along === direction
        ? [mark.value]
        : [-0.5, 0.5].map((side) => Array.from(mark.at, (at) => at + side * mark.thickness))
  }
}

const categoryScale = (names: ReadonlyArray<string>, direction: Direction): Scale => ({
  fraction: (value) => {
    const fraction = value >= -0.5 && value <= names.length - 0.5 ? (value + 0.5) / Math.max(1, names.length) : NaN
    return direction === "x" ? fraction : 1 - fraction
  },
  ticks: (count) => {
    const stride = Math.ceil(names.length / count)
    return names.map((label, value) => ({ value, label })).filter(({ value }) => value % stride === 0)
  },
  hidesValues: false
})

/** Gives a range to no data, and to data that differ by rounding at most. */
const widen = (low: number, high: number, axis: Axis): [number, number] => {
  if (low > high) return axis.scale === "log" ? [1, 10] : axis.scale === "date" ? [0, DAY] : [0, 1]
  if (axis.scale === "date") return high - low < 2 ? [low - DAY, high + DAY] : [low, high]
  if (axis.scale === "log") {
    return high / low < 1 + 1e-12 || high - low < 1e-315 ? [low / 10, Math.max(high * 10, 1e-315)] : [low, high]
  }
  const size = Math.max(Math.abs(low), Math.abs(high))
  if (size < 1e-315) return [0, 1]
  if (high - low > Math.max(size * 1e-13, 1e-317)) return [low, high]
  const reach = Math.max(size / 10, axis.whole ? 1 : 0)
  return [low - reach, high + reach]
}

export const scaleOf = (axis: Axis, direction: Direction, marks: ReadonlyArray<Mark>): Scale => {
  if (axis.categories !== undefined) return categoryScale(axis.categories, direction)
  const log = axis.scale === "log"
  const most = axis.scale === "date" ? LATEST_DATE : Number.MAX_VALUE
  const least = log ? Number.MIN_VALUE : -most
  const hasBars = !log && marks.some((mark) => mark.kind === "bars" && mark.along === direction)
  let [min, max, hidesValues] = [hasBars ? 0 : Infinity, hasBars ? 0 : -Infinity, false]
  for (const values of [axis.include ?? [], ...marks.flatMap((mark) => valuesOf(mark, direction))]) {
    for (let at = 0; at < values.length; at++) {
      const value = values[at]
      if (log && value <= 0) hidesValues = true
      if (!(value >= least && value <= most)) continue
      if (value < min) min = value
      if (value > max) max = value
    }
  }
  const [low, high] = widen(min, max, axis).map((value) => Math.max(least, Math.min(most, value)))
  // Over a narrow range a logarithm is straight, and would only lose digits. Quarters keep any span finite.
  const curved = log && high / low > 1.000001
  const forth = (value: number): number => curved ? Math.log(value) : value / 4
  const back = (value: number): number => Math.max(least, Math.min(most, curved ? Math.exp(value) : value * 4))
  const padding = (forth(high) - forth(low)) * PADDING
  const start = forth(low) - (hasBars && low === 0 ? 0 : padding)
  const span = forth(high) + padding - start
  const [first, last] = [back(start), back(start + span)]
  return {
    fraction: (value) => value >= least && value <= most ? (forth(value) - start) / span : NaN,
    ticks: (count) =>
      axis.scale === "date"
        ? dateTicks(first, last, count)
        : log
        ? logTicks(first, last, count)
        : linearTicks(first, last, count, axis.whole ? 1 : 0),
    hidesValues
  }
}
