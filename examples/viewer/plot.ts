import type { TimeUnits } from "effect-partialwrap/cf"
import { config, type Data, type Layout, Plotly, type PlotlyHTMLElement } from "./plotly.ts"
import { dateTicks } from "./times.ts"

type AxisName = "xaxis" | "yaxis" | "yaxis2"

export interface Figure {
  readonly data: Array<Data>
  readonly layout: Partial<Layout>
  /** The axes that show dates. */
  readonly times: Partial<Record<AxisName, TimeUnits | undefined>>
  /** The text for a point of a trace. */
  readonly readout: (point: { x: number; y: number; trace: number }) => string
  readonly note?: string | undefined
}

/** Draws a figure, keeps its date ticks in step with the zoom, and writes what is under the cursor to `output`. */
export const draw = async (container: HTMLElement, figure: Figure, output: HTMLElement): Promise<void> => {
  const plot: PlotlyHTMLElement = await Plotly.react(
    container,
    figure.data,
    { ...figure.layout, autosize: true },
    config
  )
  const tickDates = async () => {
    const changes = Object.entries(figure.times).flatMap(([axis, time]) => {
      const range = plot.layout[axis as AxisName]?.range
      if (time === undefined || range === undefined) return []
      return Object.entries(dateTicks(range, time)).map(([key, value]) => [`${axis}.${key}`, value])
    })
    if (changes.length > 0) await Plotly.relayout(plot, Object.fromEntries(changes))
  }
  for (const event of ["plotly_relayout", "plotly_hover", "plotly_unhover"]) plot.removeAllListeners(event)
  await tickDates()
  plot.on("plotly_relayout", (changes) => {
    if (Object.keys(changes).some((key) => key.includes("range"))) void tickDates()
  })
  plot.on("plotly_hover", ({ points: [{ curveNumber, x, y }] }) => {
    output.textContent = figure.readout({ x: Number(x), y: Number(y), trace: curveNumber })
  })
  plot.on("plotly_unhover", () => output.textContent = "")
}
