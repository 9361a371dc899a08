import { refuse } from "../../core/errors/errors.ts"
import { quantile } from "../../numerics/statistics.ts"
import type { Axis, Mark, Panel } from "../../plot/chart.ts"
import { count } from "../../plot/count.ts"
import { figure } from "../../plot/figure.ts"
import { histogram } from "../../plot/histogram.ts"
import type { PlotOptions } from "../../plot/options.ts"
import { palette } from "../../plot/palette.ts"
import { briefNumber } from "../../plot/ticks.ts"
import type { Plotted } from "../evaluator/types.ts"
import type { PosteriorResult } from "./types.ts"

/** The options of `plotPosterior`. */
export interface PosteriorPlotOptions extends PlotOptions {
  /** The names of the parameters to show, at most 30. By default all that vary. */
  readonly parameters?: ReadonlyArray<string> | undefined
}

const MOST_SHOWN = 30
/** Over all panels, which keeps the file to a few megabytes. */
const MOST_POINTS = 30_000
const GOLDEN = (Math.sqrt(5) - 1) / 2
const cautions = { shortChain: "chain too short", stuckWalkers: "stuck walkers", failedRuns: "failed runs" }

const shownOf = (
  { names, varied }: Plotted<PosteriorResult>,
  wanted: ReadonlyArray<string> | undefined
): Array<number> => {
  const shown = (wanted ?? names.filter((_, index) => varied[index])).map((name) =>
    names.includes(name) ? names.indexOf(name) : refuse(`parameters has "${name}", which is not among the names.`)
  )
  return shown.length >= 1 && shown.length <= MOST_SHOWN
    ? shown
    : refuse(`A plot shows 1 to ${MOST_SHOWN} parameters, not ${shown.length}. Choose them with the option parameters.`)
}

/** The median to the digit at which it is uncertain, and its distances to the 16 and 84 % quantiles. */
const estimateOf = (
  { quantiles }: Plotted<PosteriorResult>,
  index: number,
  place = (value: number) => value
): string => {
  const [low, median, high] = ([16, 50, 84] as const).map((percent) => place(quantiles[percent][index]))
  const digits = Math.floor(Math.log10(Math.abs(median))) - Math.floor(Math.log10((high - low) / 2)) + 2
  const rounded = Number(median.toPrecision(Math.max(1, Math.min(15, digits || 1))))
  const brief = (distance: number): string => briefNumber(Number(distance.toPrecision(2)))
  const centre = digits <= 3 ? briefNumber(rounded) : String(rounded).replaceAll("-", "−")
  return `${centre} +${brief(high - median)} −${brief(median - low)}`
}

/** A histogram of each parameter and the samples of each pair, as SVG. */
export const plotPosterior = (result: Plotted<PosteriorResult>, options: PosteriorPlotOptions = {}): string => {
  const { best, names, quantiles, samples, warnings } = result
  if (!(samples?.length > 0)) refuse("plotPosterior needs a result of samplePosterior that has samples.")
  const shown = shownOf(result, options.parameters)
  const variables = shown.map((index) => {
    const raw = samples.map((x) => x[index])
    const isLog = result.log[index] && quantile(raw, 1) > 10 * quantile(raw, 0)
    const place = isLog ? Math.log10 : (value: number): number => value
    const values = raw.map(place)
    const label = isLog ? `log₁₀ ${names[index]}` : names[index]
    const axis: Axis = { label, include: [quantile(values, 0), quantile(values, 1), place(best.x[index])] }
    return { index, values, place, axis }
  })
  type Variable = typeof variables[number]
  const points = Math.min(2500, MOST_POINTS / (shown.length * (shown.length - 1) / 2))
  // Unlike every n-th sample, this cannot fall in step with the walkers.
  const drawn = [...samples.keys()].filter((at) => at * GOLDEN % 1 < points / samples.length)

  const single = ({ axis, index, place, values }: Variable): Panel => {
    const rule = (percent: 16 | 50 | 84, label: string, color?: string): Mark => {
      return { kind: "rule", axis: "x", value: place(quantiles[percent][index]), label, color }
    }
    return {
      title: estimateOf(result, index, place),
      x: axis,
      y: { label: "Samples", whole: true },
      marks: [
        { ...histogram(values, Math.min(30, 2 * Math.cbrt(values.length))), color: palette.sky },
        rule(50, "median"),
        ...([16, 84] as const).map((percent) => rule(percent, "16 and 84 %", palette.grey))
      ]
    }
  }
  const pair = (across: Variable, up: Variable): Panel => {
    const [x, y] = [across, up].map(({ values }) => drawn.map((at) => values[at]))
    const [bestX, bestY] = [across, up].map(({ index, place }) => [place(best.x[index])])
    return {
      x: across.axis,
      y: up.axis,
      marks: [
        { kind: "points", x, y, radius: 1.5, opacity: 0.3, label: "sample", color: palette.blue },
        { kind: "points", x: bestX, y: bestY, shape: "cross", label: "best run", color: palette.vermilion }
      ]
    }
  }
  const effective = Math.min(...result.effectiveSampleSize.filter(Number.isFinite))
  const subtitle = count(samples.length, "sample")
    + (Number.isFinite(effective) ? `, worth ${Math.round(effective)} independent ones` : "")
    + (warnings.length === 0 ? "" : `; warning: ${warnings.map(({ kind }) => cautions[kind]).join(", ")}`)
  return figure({
    title: options.title ?? "Posterior",
    subtitle,
    description: `Histograms and pairs. ${shown.map((at) => `${names[at]}: ${estimateOf(result, at)}`).join("; ")}.`,
    columns: shown.length,
    width: options.width ?? Math.max(720, 260 * shown.length),
    height: options.height ?? Math.max(shown.length === 1 ? 460 : 680, 80 + 230 * shown.length),
    panels: variables.flatMap((up, row) =>
      variables.map((across, column) => column > row ? undefined : column === row ? single(up) : pair(across, up))
    )
  })
}
