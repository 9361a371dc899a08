import type * as Api from "plotly.js"
// @ts-expect-error This build has no types of its own: they are those of plotly.js.
import bundled from "plotly.js-cartesian-dist-min"

export const Plotly: typeof Api = bundled
export type { Config, Data, Layout, LayoutAxis, PlotlyHTMLElement } from "plotly.js"

/** Plotly reads tags and entities in labels, and `%{…}` in templates. This makes it show `text` as it is. */
export const escape = (text: string): string => text.replace(/[&<>%$]/g, (character) => `&#${character.charCodeAt(0)};`)

/** No button that leads off the page. */
export const config: Partial<Api.Config> = {
  responsive: true,
  displaylogo: false,
  showTips: false,
  modeBarButtons: [["toImage", "zoom2d", "pan2d", "resetScale2d"]]
}
