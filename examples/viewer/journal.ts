import { type Journal, parseJournal } from "effect-partialwrap"
import * as Either from "effect/Either"
import { drawConvergence, drawParameter, MAX_MARKERS, short } from "./journalPlots.ts"
import { bestSoFar, type Score, scoresOf } from "./journalScores.ts"
import { Plotly } from "./plotly.ts"

const PARAMETERS_A_PAGE = 12

const element = <Tag extends keyof HTMLElementTagNameMap>(tag: Tag, ...children: Array<Node | string>) => {
  const made = document.createElement(tag)
  made.append(...children)
  return made
}

const choice = (name: string, labels: ReadonlyArray<string>) =>
  Object.assign(element("select", ...labels.map((label) => new Option(label))), { name })

const plotBox = () => Object.assign(element("div"), { className: "plot" })

const purge = (within: HTMLElement) => within.querySelectorAll<HTMLElement>(".js-plotly-plot").forEach(Plotly.purge)

const summary = ({ runs, torn }: Journal, scores: ReadonlyArray<number>, best: number): string => {
  const failed = runs.filter((run) => Either.isLeft(run.result)).length
  const unscored = scores.filter(Number.isNaN).length - failed
  return [
    `${runs.length} ${runs.length === 1 ? "run" : "runs"}, ${failed} failed.`,
    unscored > 0 ? `${unscored} without a finite score ${unscored === 1 ? "is" : "are"} drawn as failed.` : "",
    best >= 0 ? `The best is run ${best + 1}, with ${short(scores[best])}.` : "",
    runs.length > MAX_MARKERS
      ? `The markers are an even sample of at most ${MAX_MARKERS}; the best is of all runs.`
      : "",
    torn ? "An incomplete last line was left out." : ""
  ].filter(Boolean).join(" ")
}

const firstFailure = ({ runs }: Journal): Array<HTMLElement> => {
  const run = runs.findIndex(({ result }) => Either.isLeft(result))
  const result = runs[run]?.result
  if (result === undefined || Either.isRight(result)) return []
  const message = element("pre", `${result.left.tag}: ${result.left.message}`)
  message.style.cssText = "white-space: pre-wrap; overflow-wrap: anywhere"
  return [element("details", element("summary", `The first failure, run ${run + 1}`), message)]
}

const scoresOrRefuse = (name: string, { runs }: Journal): Array<Score> => {
  if (runs.length === 0) throw new Error(`${name}: the journal has no runs yet.`)
  const scores = scoresOf(runs)
  if (scores.length > 0) return scores
  if (runs.every((run) => Either.isLeft(run.result))) return [{ label: "result", of: () => NaN }]
  throw new Error(`${name}: no result in the journal has a finite number, or a series of them, to plot.`)
}

/** Fills `container` with a journal's plots. For a bad journal it rejects, and leaves `container` as it is. */
export const showJournal = async (container: HTMLElement, name: string, bytes: Uint8Array): Promise<void> => {
  const journal = Either.getOrThrowWith(parseJournal(bytes), (error) => new Error(`${name}: ${error.message}`))
  const { runs } = journal
  const choices = scoresOrRefuse(name, journal)
  const parameters = runs.reduce((most, { x }) => Math.max(most, x.length), 0)
  const lastOf = (page: number) => Math.min(parameters, (page + 1) * PARAMETERS_A_PAGE) - 1
  const pages = Array.from(
    { length: Math.ceil(parameters / PARAMETERS_A_PAGE) },
    (_, page) => `x[${page * PARAMETERS_A_PAGE}] to x[${lastOf(page)}]`
  )

  const score = choice("score", choices.map(({ label }) => label))
  const goal = choice("goal", ["lowest", "highest"])
  const scale = choice("scale", ["automatic", "linear"])
  const page = choice("parameters", pages)
  const controls = element(
    "p",
    element("label", "Score ", score),
    element("label", "Best is ", goal),
    element("label", "Scale ", scale),
    ...pages.length > 1 ? [element("label", "Parameters ", page)] : []
  )
  controls.style.cssText = "display: flex; flex-wrap: wrap; gap: 8px 16px"
  const [status, convergence, grid] = [element("p"), plotBox(), element("div")]
  status.role = "status"
  grid.style.cssText = "display: grid; grid-template-columns: repeat(auto-fit, minmax(290px, 1fr))"

  const draw = async () => {
    const { label, of } = choices[score.selectedIndex]
    const scores = runs.map(of)
    const highest = goal.value === "highest"
    const [least, most] = [false, true].map((end) => scores[bestSoFar(scores, end)[runs.length - 1]])
    const shown = { scores, label, highest, log: scale.value === "automatic" && least > 0 && most > 100 * least }
    const best = bestSoFar(scores, highest)[runs.length - 1]
    status.textContent = summary(journal, scores, best)

    const first = Math.max(0, page.selectedIndex) * PARAMETERS_A_PAGE
    const boxes = Array.from({ length: Math.min(PARAMETERS_A_PAGE, parameters - first) }, plotBox)
    purge(grid)
    grid.replaceChildren(...boxes)
    await Promise.all([
      drawConvergence(convergence, shown),
      ...boxes.map((box, place) => {
        const values = runs.map(({ x }) => x[first + place] ?? NaN)
        box.style.height = "270px"
        return drawParameter(
          box,
          shown,
          `x[${first + place}]${best < 0 ? "" : `, best at ${short(values[best])}`}`,
          values
        )
      })
    ])
  }

  controls.addEventListener("change", () => void draw())
  purge(container)
  container.replaceChildren(element("h2", name), status, ...firstFailure(journal), controls, convergence, grid)
  await draw()
}
