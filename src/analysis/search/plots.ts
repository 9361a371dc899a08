import { LengthMismatch, refuse } from "../../core/errors/errors.ts"
import { wholeNumber } from "../../core/errors/wholeNumber.ts"
import { parseLoneDate } from "../../data/time/dateColumn.ts"
import { ISO_CALENDAR } from "../../data/time/milliseconds.ts"
import { quantile } from "../../numerics/statistics.ts"
import type { Axis, Mark } from "../../plot/chart.ts"
import { count } from "../../plot/count.ts"
import { LATEST_DATE } from "../../plot/dateTicks.ts"
import { figure } from "../../plot/figure.ts"
import type { PlotOptions } from "../../plot/options.ts"
import { INK, palette } from "../../plot/palette.ts"
import type { SearchResult } from "./types.ts"

export type { PlotOptions }

/** The options of `plotConvergence`. */
export interface ConvergencePlotOptions extends PlotOptions {
  /** What the values are, such as `1 − NSE`. */
  readonly label?: string | undefined
  /** By default `log` if the values span decades. If the best is the highest, or at most 0, `log` shows the distance to it. */
  readonly scale?: "linear" | "log" | undefined
}

/** The options of `plotFit`. */
export interface FitPlotOptions extends PlotOptions {
  /** For each value a `Date`, ISO text or milliseconds since 1970. Text without a time zone is in UTC. */
  readonly dates?: ArrayLike<Date | string | number> | undefined
  /** The number of leading values that the score leaves out. They are grey, and have no residuals. */
  readonly warmUp?: number | undefined
  /** The quantity and its unit. */
  readonly label?: string | undefined
  /** Of the values. By default `linear`. */
  readonly scale?: "linear" | "log" | undefined
}

/** The ratio from which a linear axis would flatten most of a search. */
const WIDE_SPAN = 100

const checkedScale = (scale: "linear" | "log"): "linear" | "log" =>
  scale === "linear" || scale === "log" ? scale : refuse(`scale must be "linear" or "log", but is "${scale}".`)

const spansDecades = (values: ReadonlyArray<number>, best: number): boolean => {
  const heights = best > 0 ? values : values.map((value) => value - best).filter((height) => height > 0)
  return quantile(heights, 1) > WIDE_SPAN * (best > 0 ? best : quantile(heights, 0.25))
}

/** The value of each run of `minimize` or `leastSquares`, the best so far and the failed runs, as SVG. */
export const plotConvergence = (
  { history, maximize }: Pick<SearchResult, "history" | "maximize">,
  options: ConvergencePlotOptions = {}
): string => {
  if (history === undefined) refuse("plotConvergence needs a result of minimize or leastSquares.")
  const { label = "Value" } = options
  const numbers = history.map((_, at) => at + 1)
  const valueOf = (run: number): number => history[run - 1].value
  const worked = numbers.filter((run) => Number.isFinite(valueOf(run)))
  const failed = numbers.filter((run) => !Number.isFinite(valueOf(run)))
  const records: Array<number> = []
  const sign = maximize ? -1 : 1
  const costOf = (run: number): number => sign * valueOf(run)
  for (const run of worked) if (records.length === 0 || costOf(run) < costOf(records.at(-1)!)) records.push(run)
  const bestRun = records.at(-1)
  const best = bestRun === undefined ? NaN : valueOf(bestRun)
  const scale = checkedScale(options.scale ?? (spansDecades(worked.map(costOf), sign * best) ? "log" : "linear"))
  const isShifted = scale === "log" && (maximize || best <= 0)
  const heightOf = (run: number): number => isShifted ? costOf(run) - sign * best || NaN : valueOf(run)
  const heights = worked.map(heightOf).filter(Number.isFinite)
  const [bottom, top] = heights.length === 0 ? [1, 1] : [quantile(heights, 0), quantile(heights, 1)]
  const above = scale === "log"
    ? top * ((top / bottom) ** 0.06 + 0.01)
    : top + (top - bottom || Math.abs(top) || 1) / 16
  const many = history.length > 300
  const marks: Array<Mark> = [
    { kind: "points", x: worked, y: worked.map(heightOf), radius: many ? 1.5 : 2.5, label: "run", color: palette.sky },
    {
      kind: "points",
      x: failed,
      y: failed.map(() => Math.min(above, Number.MAX_VALUE)),
      shape: "cross",
      radius: 3,
      label: "failed run, no value",
      color: palette.vermilion
    },
    {
      kind: "line",
      x: records.flatMap((run, at) => [run, records[at + 1] ?? history.length]),
      y: records.flatMap((run) => [heightOf(run), heightOf(run)]),
      label: "best so far",
      color: palette.blue
    }
  ]
  if (bestRun !== undefined) marks.push({ kind: "rule", axis: "x", value: bestRun, label: "best run" })
  const subtitle = count(history.length, "run") + (failed.length > 0 ? `, ${failed.length} failed` : "")
    + (bestRun === undefined ? "" : `; best ${Number(best.toPrecision(6))} in run ${bestRun}`)
  return figure({
    title: options.title ?? "Convergence",
    subtitle,
    description: `The value of each run and the best so far. ${subtitle}.`,
    width: options.width,
    height: options.height,
    panels: [{
      x: { label: "Run", whole: true, include: [0, history.length] },
      y: { label: isShifted ? `${label}, distance ${maximize ? "below" : "above"} the best` : label, scale },
      marks
    }]
  })
}

const timeOf = (date: Date | string | number, at: number): number => {
  const written = typeof date === "string" ? parseLoneDate(date, ISO_CALENDAR, `dates[${at}]`) : undefined
  const time = written === undefined ? Number(date ?? NaN) : written.start - (written.offset ?? 0)
  return Math.abs(time) <= LATEST_DATE
    ? time
    : refuse(`dates[${at}] is "${date}". Give a Date, text such as 2001-12-31, or milliseconds since 1970.`)
}

/** Simulated and observed series above their residuals, as SVG. NaN, `null` and `undefined` leave gaps. */
export const plotFit = (
  simulated: ArrayLike<number>,
  observed: ArrayLike<number | null | undefined>,
  options: FitPlotOptions = {}
): string => {
  const { dates, label = "Value", scale = "linear" } = options
  const { length } = observed
  for (const [what, list] of [["simulated", simulated], ["dates", dates]] as const) {
    if (list === undefined || list.length === length) continue
    throw new LengthMismatch({ what, against: "observed", expected: length, actual: list.length })
  }
  const warmUp = wholeNumber("warmUp", options.warmUp ?? 0, 0, length)
  const [model, data] = [simulated, observed].map((list) => Array.from(list, (value) => value ?? NaN))
  const x = dates === undefined ? data.map((_, at) => at) : Array.from(dates, timeOf)
  const residuals = model.map((value, at) => at < warmUp ? NaN : value - data[at])
  const gaps = (values: Array<number>): number => values.slice(warmUp).filter((value) => !Number.isFinite(value)).length
  const subtitle = [
    `${count(residuals.filter(Number.isFinite).length, "value")} compared`,
    warmUp > 0 && `${warmUp} of warm-up`,
    gaps(data) > 0 && `${gaps(data)} not observed`,
    gaps(model) > 0 && `${gaps(model)} not simulated`
  ].filter(Boolean).join(", ")
  const include = [quantile(x, 0), quantile(x, 1)]
  const time: Axis = dates === undefined
    ? { label: "Index", whole: true, include }
    : { label: "Date", scale: "date", include }
  const line = (y: Array<number>, label: string, color: string, from = 0, to = length): Mark => {
    return { kind: "line", x: x.slice(from, to), y: y.slice(from, to), label, color }
  }
  const measured = (y: Array<number>, label: string, color: string): Mark =>
    length > 100 ? line(y, label, color) : { kind: "points", x, y, radius: 3, label, color }
  return figure({
    title: options.title ?? "Simulated and observed",
    subtitle,
    description: `Simulated and observed values, and their differences. ${subtitle}.`,
    width: options.width ?? 960,
    height: options.height ?? 620,
    panels: [{
      x: time,
      y: { label, scale: checkedScale(scale) },
      marks: [
        measured(data, "observed", INK),
        line(model, "simulated, warm-up", palette.grey, 0, warmUp && warmUp + 1),
        { ...line(model, "simulated", palette.orange, warmUp), opacity: 0.85 }
      ]
    }, {
      x: time,
      y: { label: "Simulated − observed" },
      marks: [{ kind: "rule", axis: "y", value: 0, color: palette.grey }, measured(residuals, "residual", palette.blue)]
    }]
  })
}
