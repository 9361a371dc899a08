import { bestSoFar } from "./journalScores.ts"
import { config, type Data, escape, type Layout, type LayoutAxis, Plotly } from "./plotly.ts"

/** The scores of all runs, NaN for a failed one, and how to show them. */
export interface Runs {
  readonly scores: ReadonlyArray<number>
  readonly label: string
  readonly highest?: boolean
  readonly log?: boolean
}

/** More markers than this make an SVG plot sluggish. */
export const MAX_MARKERS = 3000

export const colours = { run: "#8aa9cc", best: "#c2570c", failed: "#b3261e" }

const thinned = (indices: Array<number>): Array<number> => {
  const stride = Math.ceil(indices.length / MAX_MARKERS)
  return indices.filter((_, place) => place % stride === 0)
}

/** Six digits, without trailing zeros. */
export const short = (value: number): string => String(Number(value.toPrecision(6)))

const draw = (
  plot: HTMLElement,
  runs: Runs,
  x: (run: number) => number,
  xaxis: Partial<LayoutAxis>,
  best: Data,
  legend: boolean
) => {
  const { label, log, scores } = runs
  const all = [...scores.keys()]
  const markers = (name: string, indices: Array<number>) => ({
    type: "scatter" as const,
    mode: "markers" as const,
    name,
    x: indices.map(x),
    text: indices.map((run) => `run ${run + 1}`)
  })
  const scored = thinned(all.filter((run) => !Number.isNaN(scores[run])))
  const failed = thinned(all.filter((run) => Number.isNaN(scores[run])))
  const data: Array<Data> = [
    { ...markers("run", scored), y: scored.map((run) => scores[run]), marker: { size: 5, color: colours.run } },
    best,
    {
      ...markers("failed", failed),
      y: failed.map(() => 0),
      yaxis: failed.length > 0 ? "y2" : "y",
      hoverinfo: "x+text",
      marker: { symbol: "x", size: 6, color: colours.failed }
    }
  ]
  const layout: Partial<Layout> = {
    margin: { t: 30, r: 16, b: 45, l: 65 },
    showlegend: legend,
    legend: { orientation: "h", x: 0, y: 1, yanchor: "bottom" },
    hovermode: "closest",
    xaxis: { zeroline: false, exponentformat: "e", ...xaxis },
    yaxis: {
      title: { text: escape(label) },
      type: log ? "log" : "linear",
      visible: scored.length > 0,
      domain: [0, failed.length > 0 ? 0.93 : 1],
      zeroline: false,
      exponentformat: "e",
      // Otherwise 0.2 is labelled "2". The types lack this setting.
      ...{ minorloglabels: "complete" },
      automargin: true
    },
    // Failed runs have no score, so they get a strip of their own along the top.
    ...failed.length > 0 && { yaxis2: { domain: [0.94, 1], visible: false, fixedrange: true } }
  }
  return Plotly.react(plot, data, layout, config)
}

/** Each run, the best so far, and the failed runs. */
export const drawConvergence = (plot: HTMLElement, runs: Runs): Promise<unknown> => {
  const best = bestSoFar(runs.scores, runs.highest)
  const corners = [...best.keys()].filter((run) => best[run] === run || (run === best.length - 1 && best[run] >= 0))
  const xaxis = { title: { text: "run" }, tickformat: "d", ...best.length < 20 && { dtick: 1 } }
  return draw(plot, runs, (run) => run + 1, xaxis, {
    type: "scatter",
    mode: "lines",
    name: "best so far",
    x: corners.map((run) => run + 1),
    y: corners.map((run) => runs.scores[best[run]]),
    line: { shape: "hv", color: colours.best }
  }, true)
}

/** One parameter against the score. */
export const drawParameter = (
  plot: HTMLElement,
  runs: Runs,
  name: string,
  values: ReadonlyArray<number>
): Promise<unknown> => {
  const best = bestSoFar(runs.scores, runs.highest).slice(-1).filter((run) => run >= 0)
  return draw(
    plot,
    runs,
    (run) => values[run],
    { title: { text: escape(name) } },
    {
      type: "scatter",
      mode: "markers",
      name: "best",
      x: best.map((run) => values[run]),
      y: best.map((run) => runs.scores[run]),
      marker: { symbol: "diamond", size: 10, color: colours.best }
    },
    false
  )
}
