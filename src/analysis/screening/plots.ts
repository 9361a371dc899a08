import { InvalidInput } from "../../core/errors/errors.ts"
import type { Mark, Points } from "../../plot/chart.ts"
import { count } from "../../plot/count.ts"
import { figure } from "../../plot/figure.ts"
import type { PlotOptions } from "../../plot/options.ts"
import { palette } from "../../plot/palette.ts"
import { shorten, widestOf } from "../../plot/svg.ts"
import { briefNumber } from "../../plot/ticks.ts"
import { joinNames } from "../evaluator/byName.ts"
import type { Plotted } from "../evaluator/types.ts"
import type { EeeResult, LogisticFit } from "./eee/types.ts"
import type { MorrisResult } from "./morris/types.ts"
import type { SobolResult } from "./sobol/types.ts"

export type { PlotOptions }

/** The options of `plotMorris` and `plotSobol`. */
export interface IndexPlotOptions extends PlotOptions {
  /** Plots one output of many, counted from 0, instead of their average. */
  readonly output?: number | undefined
}

const MU_STAR = "μ*, mean absolute elementary effect"
const UNDECIDED = { label: "undecided", color: palette.vermilion, shape: "cross" } as const

const listOf = (names: ReadonlyArray<string>, at: ReadonlyArray<number>): string =>
  joinNames(at.map((index) => names[index])) || "none"

const summary = (
  result: Pick<EeeResult, "runs" | "failures">,
  undecided: number,
  held: number,
  output?: number
): string =>
  [
    output !== undefined && `output ${output}`,
    count(result.runs, "run"),
    result.failures.length > 0 && `${result.failures.length} failed`,
    undecided > 0 && `${count(undecided, "parameter")} undecided`,
    held > 0 && `${held} held and not shown`
  ].filter(Boolean).join(", ")

const axisName = (name: string, undecided: boolean): string => undecided ? `${shorten(name, 80)} (undecided)` : name

/** Largest first, and NaN before any number: an unknown effect may be the largest. */
const descending = (values: ReadonlyArray<number>) => (a: number, b: number): number =>
  Number(Number.isNaN(values[b])) - Number(Number.isNaN(values[a])) || values[b] - values[a] || 0

const indicesOf = <A>(result: A & { outputs: ReadonlyArray<A> }, output: number | undefined): A => {
  if (output === undefined) return result
  if (result.outputs[output] !== undefined) return result.outputs[output]
  throw new InvalidInput({ message: `output must be from 0 to ${result.outputs.length - 1}, but is ${output}.` })
}

const fittedCurve = ({ height, midpoint, offset, scale, steepness }: LogisticFit, ranks: number): Mark => {
  const x = Array.from({ length: 401 }, (_, step) => step / 400)
  const y = x.map((rank) => scale * (height / (1 + Math.exp(-steepness * (rank - midpoint))) + offset))
  return { kind: "line", x: x.map((rank) => rank * (ranks - 1)), y, label: "fitted curve", color: palette.green }
}

/** The sorted mu* of the first step, with the fitted curve and the threshold, as SVG. */
export const plotEee = (result: Plotted<EeeResult>, options: PlotOptions = {}): string => {
  const { fit, muStar, names, status, threshold } = result
  const screened = [...names.keys()].filter((at) => status[at] !== "held")
  const order = screened.sort((a, b) => descending(muStar)(b, a))
  const having = (wanted: string): Array<number> => order.filter((at) => status[at] === wanted)
  const isLate = (at: number): boolean => status[at] === "informative" && (result.decidedAt[at] ?? 0) > 0
  const points = (style: Partial<Points>, shows: (at: number) => boolean, value = (at: number) => muStar[at]): Mark => {
    const x = [...order.keys()].filter((rank) => shows(order[rank]) && Number.isFinite(value(order[rank])))
    return { ...style, kind: "points", x, y: x.map((rank) => value(order[rank])) }
  }
  const marks: Array<Mark> = [
    ...(fit === undefined ? [] : [fittedCurve(fit, order.filter((at) => !Number.isNaN(muStar[at])).length)]),
    points({ label: "informative", color: palette.blue }, (at) => status[at] === "informative"),
    points(
      { label: "μ* in a later step", color: palette.orange, shape: "diamond" },
      isLate,
      (at) => result.steps[result.decidedAt[at] ?? 0].muStar[at]
    ),
    points({ label: "uninformative", color: palette.grey, shape: "square" }, (at) => status[at] === "uninformative"),
    points(UNDECIDED, (at) => status[at] === "undecided")
  ]
  if (Number.isFinite(threshold)) {
    marks.unshift({ kind: "rule", axis: "y", value: threshold, label: `threshold ${briefNumber(threshold)}` })
  }
  const categories = order.map((at) => axisName(names[at], status[at] === "undecided"))
  const [informative, undecided] = [having("informative").reverse(), having("undecided")]
  return figure({
    title: options.title ?? "Efficient Elementary Effects",
    subtitle: `${informative.length} of ${count(order.length, "parameter")} informative; `
      + summary(result, undecided.length, names.length - order.length),
    description: `Sorted mu* with a threshold of ${briefNumber(threshold)}. `
      + `Informative: ${listOf(names, informative)}. Undecided: ${listOf(names, undecided)}.`,
    width: options.width ?? Math.max(720, 140 + 13 * Math.min(200, order.length)),
    height: options.height ?? 460 + Math.round(Math.min(120, widestOf(categories))),
    panels: [{
      x: { label: "Parameter, sorted by μ* in the first step", categories },
      y: { label: MU_STAR, include: [0] },
      marks
    }]
  })
}

/** Each parameter's sigma against its mu*, with the interval of mu*, as SVG. */
export const plotMorris = (result: Plotted<MorrisResult>, options: IndexPlotOptions = {}): string => {
  const { effectsUsed, muStar, muStarInterval, sigma, undecided } = indicesOf(result, options.output)
  const { names } = result
  const order = [...names.keys()].filter((at) => undecided[at] || effectsUsed[at] > 0).sort(descending(muStar))
  const shown = order.filter((at) => !Number.isNaN(muStar[at]))
  const hasSigma = (at: number): boolean => !Number.isNaN(sigma[at])
  const heightOf = (at: number): number => hasSigma(at) ? sigma[at] : 0
  const points = (style: Partial<Points>, shows: (at: number) => boolean): Mark => {
    const some = shown.filter(shows)
    const x = some.map((at) => muStar[at])
    return { ...style, kind: "points", x, y: some.map(heightOf), names: some.map((at) => names[at]) }
  }
  const bounded = shown.filter((at) => Number.isFinite(muStarInterval[at][0]))
  const open = order.filter((at) => undecided[at])
  const [width, height] = shown.length > 30 ? [1100, 760] : [720, 500]
  return figure({
    title: options.title ?? "Morris elementary effects",
    subtitle: summary(result, 0, names.length - order.length, options.output)
      + (open.length === 0 ? "" : `; undecided: ${listOf(names, open)}`),
    description: `Sigma against mu*. By falling mu*: ${listOf(names, shown)}. Undecided: ${listOf(names, open)}.`,
    width: options.width ?? width,
    height: options.height ?? height,
    panels: [{
      x: { label: MU_STAR, include: [0] },
      // Without a floor, the rounding noise of a linear model would fill the axis.
      y: { label: "σ, standard deviation of the effects", include: [0, (muStar[shown[0]] ?? 0) / 10] },
      marks: [
        {
          kind: "errorBars",
          along: "x",
          at: bounded.map(heightOf),
          low: bounded.map((at) => muStarInterval[at][0]),
          high: bounded.map((at) => muStarInterval[at][1]),
          label: "bootstrap interval of μ*",
          color: palette.sky
        },
        points({ label: "parameter", color: palette.blue }, (at) => !undecided[at] && hasSigma(at)),
        points(UNDECIDED, (at) => undecided[at] && hasSigma(at)),
        points(
          { label: "one effect, σ unknown", color: palette.grey, shape: "diamond" },
          (at) => !undecided[at] && !hasSigma(at)
        ),
        points(
          { ...UNDECIDED, label: "undecided, σ unknown", shape: "diamond" },
          (at) => undecided[at] && !hasSigma(at)
        )
      ]
    }]
  })
}

/** First-order and total indices with their intervals, largest total first, as SVG. */
export const plotSobol = (result: Plotted<SobolResult>, options: IndexPlotOptions = {}): string => {
  const { first, firstInterval, total, totalInterval, undecided } = indicesOf(result, options.output)
  const { names } = result
  const order = [...names.keys()].filter((at) => result.varied[at]).sort(descending(total))
  const open = order.filter((at) => undecided[at])
  const rows = (shift: number): Array<number> => order.map((_, row) => row + shift)
  const bars = (label: string, color: string, values: ReadonlyArray<number>, shift: number): Mark => {
    return {
      kind: "bars",
      along: "x",
      at: rows(shift),
      value: order.map((at) => values[at]),
      thickness: 0.38,
      label,
      color
    }
  }
  const whiskers = (intervals: SobolResult["firstInterval"], shift: number): Mark => {
    const [low, high] = [0, 1].map((end) => order.map((at) => intervals[at][end]))
    const label = low.some(Number.isFinite) ? `${Number((100 * result.confidence).toFixed(6))} % interval` : undefined
    return { kind: "errorBars", along: "x", at: rows(shift), low, high, label }
  }
  return figure({
    title: options.title ?? "Sobol indices",
    subtitle: summary(result, open.length, names.length - order.length, options.output),
    description: "Bars of first-order and total indices. By falling total index: "
      + `${listOf(names, order.filter((at) => !undecided[at]))}. Undecided: ${listOf(names, open)}.`,
    width: options.width,
    height: options.height ?? 140 + Math.max(Math.min(360, 60 + 40 * order.length), 15 * Math.min(200, order.length)),
    panels: [{
      x: { label: "Share of the output's variance", include: [0, 0.01] },
      y: { label: "Parameter", categories: order.map((at) => axisName(names[at], undecided[at])) },
      marks: [
        bars("first order", palette.sky, first, -0.19),
        bars("total", palette.orange, total, 0.19),
        whiskers(firstInterval, -0.19),
        whiskers(totalInterval, 0.19)
      ]
    }]
  })
}
