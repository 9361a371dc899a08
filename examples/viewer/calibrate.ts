import type { MinimizeMethod } from "effect-partialwrap/calibration"
import * as Cause from "effect/Cause"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import { observed, parameters } from "./calibrateModel.ts"
import { calibrate, type Snapshot } from "./calibrateSearch.ts"
import { colours, drawConvergence, short } from "./journalPlots.ts"
import { config, Plotly } from "./plotly.ts"

const byId = <Kind extends HTMLElement>(id: string) => document.getElementById(id) as Kind
const [method, pace] = ["method", "pace"].map(byId<HTMLSelectElement>)
const [start, stop, download] = ["start", "stop", "download"].map(byId<HTMLButtonElement>)

const foundCells = parameters.map(({ lower, name, truth, upper }) => {
  const row = byId<HTMLTableSectionElement>("parameters").insertRow()
  for (const text of [name, `${lower} to ${upper}`, String(truth)]) row.insertCell().textContent = text
  return row.insertCell()
})

const drawFit = (series: ReadonlyArray<number>) => {
  const x = observed.map((_, day) => day + 1)
  return Plotly.react(byId("fit"), [
    { x, y: observed, name: "synthetic observations", mode: "markers", marker: { size: 5, color: "#1c2430" } },
    { x, y: [...series], name: "best run", mode: "lines", line: { color: colours.best, width: 1.5 } }
  ], {
    margin: { t: 30, r: 16, b: 45, l: 65 },
    showlegend: true,
    legend: { orientation: "h", x: 0, y: 1, yanchor: "bottom" },
    xaxis: { title: { text: "day" }, zeroline: false },
    yaxis: { title: { text: "discharge (mm/day)" }, rangemode: "tozero" }
  }, config)
}

const show = ({ best, scores }: Snapshot) => {
  const lowest = best === undefined ? "" : `, lowest RMSE ${short(best.value)} mm/day`
  byId("progress").textContent = `${scores.length} runs, ${scores.filter(Number.isNaN).length} failed${lowest}`
  foundCells.forEach((cell, index) => cell.textContent = best?.x[index].toPrecision(4) ?? "–")
  return Promise.all([
    drawConvergence(byId("convergence"), { scores, label: "RMSE (mm/day)", log: true }),
    drawFit(best?.series ?? [])
  ])
}

/** Each method keeps its own journal and plots, so that trying another loses no runs. */
const studies = new Map<string, { journal: string; snapshot: Snapshot; status: string; stopped: boolean }>()

const study = () => {
  const found = studies.get(method.value) ??
    { journal: "", snapshot: { scores: [], best: undefined }, status: "Ready.", stopped: false }
  studies.set(method.value, found)
  return found
}

let running: AbortController | undefined

const showControls = () => {
  const { journal, status, stopped } = study()
  method.disabled = pace.disabled = start.disabled = running !== undefined
  stop.disabled = running === undefined
  download.disabled = running !== undefined || journal === ""
  start.textContent = stopped ? "Resume" : "Start"
  byId("status").textContent = running === undefined ? status : "Searching…"
}

const search = async () => {
  const current = study()
  running = new AbortController()
  byId("message").textContent = ""
  showControls()
  const exit = await Effect.runPromiseExit(
    calibrate({
      method: method.value as MinimizeMethod,
      millisPerRun: Number(pace.value),
      journal: current.journal,
      keepJournal: (text) => current.journal = text,
      show: (snapshot) => show(current.snapshot = snapshot)
    }),
    { signal: running.signal }
  )
  running = undefined
  current.stopped = Exit.isFailure(exit)
  if (Exit.isSuccess(exit)) current.status = `Finished. ${exit.value.message}`
  else if (Cause.isInterruptedOnly(exit.cause)) {
    current.status = "Stopped. Resume takes the finished runs from the journal."
  } else [current.status, byId("message").textContent] = ["Failed.", Cause.pretty(exit.cause)]
  showControls()
}

const saveJournal = () => {
  const href = URL.createObjectURL(new Blob([study().journal], { type: "application/jsonl" }))
  Object.assign(document.createElement("a"), { href, download: `${method.value}.jsonl` }).click()
  URL.revokeObjectURL(href)
}

const showStudy = () => {
  showControls()
  void show(study().snapshot)
}

start.addEventListener("click", () => void search())
stop.addEventListener("click", () => running?.abort())
download.addEventListener("click", saveJournal)
method.addEventListener("change", showStudy)
showStudy()
