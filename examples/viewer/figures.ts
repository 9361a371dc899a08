import { convertTimes } from "effect-partialwrap/cf"
import { formatCoordContour, formatCoordMap, formatCoordScatter, NdArray } from "effect-partialwrap/view"
import { coastlines } from "./coastlines.ts"
import { arrangeLongitudes } from "./longitudes.ts"
import type { Figure } from "./plot.ts"
import { type Data, escape, type Layout, type LayoutAxis } from "./plotly.ts"
import { positionText, readAxis, readSeries, type Series, valueText } from "./series.ts"
import type { Source } from "./sources.ts"
import { dateTicks } from "./times.ts"
import { defaultAgainst, fieldOf, freeAxes, mapAxes, type Slice, type View } from "./View.ts"

type Sources = ReadonlyArray<Source>

const [LEFT, RIGHT] = ["#1f62b0", "#c2500a"]

const extentOf = (values: NdArray): [number, number] => {
  const finite = values.toNumbers().filter(Number.isFinite)
  return [finite.reduce((a, b) => Math.min(a, b), Infinity), finite.reduce((a, b) => Math.max(a, b), -Infinity)]
}

const axisFor = ({ label }: Series, more: Partial<LayoutAxis> = {}): Partial<LayoutAxis> => ({
  type: "linear",
  title: { text: escape(label) },
  automargin: true,
  zeroline: false,
  showline: true,
  ticks: "outside",
  exponentformat: "e",
  ...more
})

/** Such as "tas in run.nc: time 2005-01-16, mean over lev". */
const titleOf = async (sources: Sources, slice: Slice, against: ReadonlyArray<string>) => {
  const field = fieldOf(sources, slice)
  const parts: Array<string> = []
  for (const [axis, choice] of slice.choices.entries()) {
    const dimension = field.dimensions[axis]
    if (typeof choice === "number") {
      const position = await positionText(sources[slice.file].fields.get(against[axis]), choice)
      parts.push(`${dimension} ${position || `index ${choice}`}`)
    } else if (choice !== "all") parts.push(`${choice} over ${dimension}`)
  }
  const name = `${slice.name} in ${sources[slice.file].name}`
  return parts.length === 0 ? name : `${name}: ${parts.join(", ")}`
}

const frame = (...titles: Array<string>): Partial<Layout> => ({
  title: { text: titles.map(escape).join("<br>"), font: { size: 13 }, x: 0.01, y: 1, yanchor: "top", pad: { t: 30 } },
  margin: { t: 44 + 18 * titles.length, r: 24, b: 48, l: 56 },
  showlegend: false,
  hovermode: "closest"
})

const allMissing = (...series: Array<Series>) =>
  series.filter(({ values }) => extentOf(values)[0] === Infinity)
    .map(({ label }) => `${label} has no finite value in this slice.`).join("\n")

const lineOf = (x: ArrayLike<number>, { time, values }: Series, color: string, yaxis: "y" | "y2"): Data => ({
  type: "scatter",
  x: Array.from(x),
  y: values.toNumbers(),
  yaxis,
  // A point between two gaps has no line.
  mode: values.size <= 60 || (values.size <= 20_000 && values.toNumbers().some(Number.isNaN))
    ? "lines+markers"
    : "lines",
  line: { color, width: 1.5 },
  marker: { size: 4 },
  ...time ? { hoverinfo: "none" } : { hovertemplate: "%{y:.7~g}<extra></extra>" }
})

/** The second line's positions on the first line's horizontal axis. */
const secondPositions = async (sources: Sources, view: View, second: Slice, x: Series) => {
  const [[axis], [mainAxis]] = [freeAxes(second), freeAxes(view.main)]
  const [source, field, main] = [sources[second.file], fieldOf(sources, second), fieldOf(sources, view.main)]
  const isSameDimension = field.dimensions[axis] === main.dimensions[mainAxis] && field.shape[axis] === x.values.size
  const against = defaultAgainst(source, field)[axis]
  const isSameCoordinate = against === "" || against === defaultAgainst(sources[view.main.file], main)[mainAxis]
  if (second.file === view.main.file && isSameDimension && isSameCoordinate) return x.values.toNumbers()
  const isIndex = view.against[mainAxis] === ""
  const own = await readAxis(source, field, axis, isIndex ? "" : against)
  if (own.time && x.time) return convertTimes(own.values.toNumbers(), own.time, x.time)
  const isAlike = isIndex || (against !== "" && own.units === x.units && (x.units !== "" || own.label === x.label))
  if (isAlike) return own.values.toNumbers()
  throw new Error(
    `The left line runs along ${x.label}, but the right one along ${own.label}. Choose the same for both.`
  )
}

const lineFigure = async (sources: Sources, view: View, y: Series, title: string): Promise<Figure> => {
  const { main, second } = view
  const [axis] = freeAxes(main)
  const x = await readAxis(sources[main.file], fieldOf(sources, main), axis, view.against[axis])
  const data = [lineOf(x.values.toNumbers(), y, LEFT, "y")]
  const titles = [title]
  let y2: Series | undefined
  if (second !== undefined) {
    if (freeAxes(second).length !== 1) throw new Error(`Set exactly one dimension of ${second.name} to all.`)
    const field = fieldOf(sources, second)
    y2 = await readSeries(field, second.choices)
    data.push(lineOf(await secondPositions(sources, view, second, x), y2, RIGHT, "y2"))
    titles.push(await titleOf(sources, second, defaultAgainst(sources[second.file], field)))
  }
  const autorange = view.flip ? "reversed" : true
  return {
    data,
    layout: {
      ...frame(...titles),
      xaxis: axisFor(x),
      yaxis: axisFor(y, { autorange, ...y2 && { color: LEFT, gridcolor: "#eee" } }),
      ...y2 && {
        yaxis2: axisFor(y2, {
          autorange,
          color: RIGHT,
          overlaying: "y",
          side: "right",
          showgrid: false,
          tickmode: "auto"
        })
      }
    },
    times: { xaxis: x.time, yaxis: y.time, yaxis2: y2?.time },
    note: y2 ? allMissing(y, y2) : allMissing(y),
    // The cursor snaps to a point of one line, so only that line's half of the read-out is a value of the data.
    readout: (point) => {
      const scale = { limits: [0, 1], time: (point.trace === 0 ? y : y2)?.time } as const
      return formatCoordScatter(point.x, point.y, { left: scale, right: scale, xTime: x.time }).split(
        / (?=Right)/
      )[point.trace]
    }
  }
}

/** Cells can only be drawn along positions that are all there, and in order. */
const ordered = (axis: Series) => {
  const values = axis.values.toNumbers()
  const direction = Math.sign(values[1] - values[0])
  if (values.every((value, at) => Number.isFinite(value) && (at === 0 || direction * (value - values[at - 1]) > 0))) {
    return values
  }
  throw new Error(
    `${axis.label} has gaps or repeats, or is not in order. Under Axes, draw a heat map against its index.`
  )
}

const cellsOf = (view: View, x: Array<number>, y: Array<number>, z: Series): Data => {
  const [low, high] = extentOf(z.values)
  const [zmin, zmax] = [view.lowest ?? low, view.highest ?? high]
  const isFixed = view.lowest !== undefined || view.highest !== undefined
  if (isFixed && low <= high && zmin >= zmax) {
    throw new Error(`The colours would run from ${zmin} to ${zmax}. Put From below To.`)
  }
  const flat = z.values.toNumbers()
  return {
    type: "heatmap",
    x,
    y,
    z: y.map((_, row) => flat.slice(row * x.length, (row + 1) * x.length)),
    ...isFixed && { zmin, zmax },
    colorscale: view.colours ?? "Viridis",
    colorbar: {
      title: { text: escape(z.label), side: "right" },
      thickness: 16,
      exponentformat: "e",
      ...z.time && low <= high && dateTicks([zmin, zmax], z.time)
    },
    ...z.time ? { hoverinfo: "none" } : { hovertemplate: "%{z:.7~g}<extra></extra>" }
  }
}

const gridFigure = async (sources: Sources, view: View, values: Series, title: string): Promise<Figure> => {
  const [source, field, free] = [sources[view.main.file], fieldOf(sources, view.main), freeAxes(view.main)]
  const [rows, columns] = view.kind === "map"
    ? mapAxes(source, view.against) ?? []
    : view.swap
    ? free.toReversed()
    : free
  if (rows === undefined || !free.includes(rows) || !free.includes(columns)) {
    throw new Error("A map needs a longitude and a latitude. Choose them under Axes, or draw a heat map.")
  }
  const [x, y] = await Promise.all([columns, rows].map((axis) => readAxis(source, field, axis, view.against[axis])))
  const z = { ...values, values: rows < columns ? values.values : values.values.transpose() }
  const common = { note: allMissing(z), times: { xaxis: x.time, yaxis: y.time } }
  const grid = { xx: x.values, yy: y.values, zz: z.values, xTime: x.time, yTime: y.time, zTime: z.time }
  if (view.kind !== "map") {
    return {
      ...common,
      data: [cellsOf(view, ordered(x), ordered(y), z)],
      layout: {
        ...frame(title),
        xaxis: axisFor(x, { showgrid: false }),
        yaxis: axisFor(y, { showgrid: false, autorange: view.flip ? "reversed" : true })
      },
      readout: (point) => formatCoordContour(point.x, point.y, grid)
    }
  }
  const closed = arrangeLongitudes(x.values.toNumbers(), z.values, view.longitudes)
  const [lon, lat] = [ordered({ ...x, values: closed.x }), ordered(y)]
  const edgesOf = (values: NdArray) => {
    const [low, high] = extentOf(values)
    const half = values.size > 1 ? (high - low) / (values.size - 1) / 2 : 0.5
    return [low - half, high + half]
  }
  const [[west, east], [south, north]] = [edgesOf(closed.x), edgesOf(NdArray.from(lat))]
  if (east - west > 1080 || south < -135 || north > 135) throw new Error("These are no degrees. Draw a heat map.")
  const coast = await coastlines(west, east)
  const onMap = { showgrid: false, mirror: true, constrain: "domain", ticksuffix: "°" } as const
  return {
    ...common,
    data: [
      cellsOf(view, lon, lat, { ...z, values: closed.data }),
      // The pale edge keeps the coast visible on dark colours.
      ...[{ color: "rgba(255,255,255,0.4)", width: 2.2 }, { color: "#111", width: 0.8 }].map((line): Data => (
        { type: "scatter", mode: "lines", ...coast, line, hoverinfo: "skip" }
      ))
    ],
    layout: {
      ...frame(title),
      xaxis: axisFor(x, { ...onMap, range: [west, east] }),
      yaxis: axisFor(y, { ...onMap, range: [Math.max(south, -90), Math.min(north, 90)], scaleanchor: "x" })
    },
    readout: (point) => formatCoordMap(point.x, point.y, { ...grid, xx: closed.x, zz: closed.data })
  }
}

/** Reads what a view shows. Rejects with a message for the user if it cannot be drawn. */
export const figureOf = async (sources: Sources, view: View): Promise<Figure> => {
  const rank = freeAxes(view.main).length
  if (rank > 2) throw new Error("Set one dimension to all for a line, or two for a heat map or a map.")
  const values = await readSeries(fieldOf(sources, view.main), view.main.choices)
  const title = await titleOf(sources, view.main, view.against)
  if (rank === 0) throw new Error(`${title} is a single value: ${valueText(values)}`)
  return (rank === 1 ? lineFigure : gridFigure)(sources, view, values, title)
}
