// Model runs until the goal is reached, with default settings, beside scipy on the very same functions. SCIPY=no
// leaves scipy out.
import { Effect } from "effect"
import { leastSquares, minimize } from "effect-partialwrap/calibration"
import { execFileSync, spawn } from "node:child_process"
import { createInterface } from "node:readline"
import { fileURLToPath } from "node:url"
import { Random } from "../../dist/numerics/Random.js"
import { median, python, target } from "../support.mjs"
import { leguer, problems } from "./problems.mjs"

const SEEDS = Array.from({ length: 15 }, (_, seed) => seed)
const MOST_RUNS = 5000

const scipy = spawn(python, [fileURLToPath(new URL("scipy_search.py", import.meta.url))], {
  stdio: ["pipe", "pipe", "inherit"]
})
const scipyLines = createInterface({ input: scipy.stdout })[Symbol.asyncIterator]()
const tellScipy = (value) => scipy.stdin.write(`${JSON.stringify(value)}\n`)

/** Both sides are judged here. `evaluate` gives `null` once the problem is solved or the runs are used up. */
const referee = ({ f, goal, residuals, truth }, method) => {
  const state = { runs: 0, best: Infinity, solvedAt: Infinity }
  const evaluate = (x) => {
    const value = f(x)
    state.runs++
    if (value < state.best && (truth?.(x) ?? value) <= goal) state.solvedAt = state.runs
    state.best = Math.min(state.best, value)
    if (state.solvedAt < Infinity || state.runs >= MOST_RUNS) return null
    return /^least/.test(method) ? residuals(x) : value
  }
  return { state, evaluate }
}

const ours = async (method, { lower, upper }, { seed, x0 }, evaluate) => {
  const model = (x) => Effect.suspend(() => {
    const result = evaluate(x)
    return result === null ? Effect.interrupt : Effect.succeed(result)
  })
  const options = { lower, upper, seed, ...["leastSquares", "bfgs", "nelderMead"].includes(method) ? { x0 } : {} }
  const exit = await Effect.runPromiseExit(
    method === "leastSquares" ? leastSquares(model, options) : minimize(model, { ...options, method })
  )
  if (exit._tag === "Failure" && exit.cause._tag !== "Interrupt") throw new Error(`${method}: ${exit.cause}`)
  return true
}

const theirs = async (method, { lower, upper }, start, evaluate) => {
  tellScipy({ method, lower, upper, ...start })
  for (;;) {
    const message = JSON.parse((await scipyLines.next()).value)
    if (typeof message === "string") return message === "ended"
    tellScipy(evaluate(message))
  }
}

const contest = async (side, method, problem) => {
  const runs = []
  for (const seed of SEEDS) {
    const random = new Random(1000 + seed)
    const x0 = problem.lower.map((lower, i) => lower + random.uniform() * (problem.upper[i] - lower))
    const { evaluate, state } = referee(problem, method)
    if (!await side(method, problem, { seed, x0 }, evaluate)) return { cell: "not in this scipy" }
    runs.push(state.solvedAt)
  }
  const solved = runs.filter(Number.isFinite).length
  const cell = `${median(runs) < Infinity ? median(runs) : "–"}${solved < SEEDS.length ? ` (${solved})` : ""}`
  return { cell, solved, median: median(runs) }
}

const contestants = [
  ...["surrogate", "differentialEvolution", "cmaEs", "bfgs", "nelderMead", "leastSquares"].map((
    method
  ) => [ours, method]),
  ...["COBYQA", "differential_evolution", "dual_annealing", "L-BFGS-B", "Nelder-Mead", "least_squares"].map((
    method
  ) => [theirs, method])
]
const all = { "Léguer, 4": leguer(), ...problems }
const onLeguer = {}
console.log(`scipy ${execFileSync(python, ["-c", "import scipy; print(scipy.__version__)"])}`)
console.log(`| Method | ${Object.keys(all).join(" | ")} |\n|${" --- |".repeat(Object.keys(all).length + 1)}`)
for (const [side, method] of contestants) {
  if (side === theirs && process.env.SCIPY === "no") continue
  const results = []
  for (const problem of Object.values(all)) {
    results.push(/^least/.test(method) && !problem.residuals ? { cell: "" } : await contest(side, method, problem))
  }
  onLeguer[method] = results[0]
  console.log(`| ${side === theirs ? "scipy " : ""}\`${method}\` | ${results.map(({ cell }) => cell).join(" | ")} |`)
}
scipy.stdin.end()

for (const [method, atMost] of Object.entries({ leastSquares: 21, surrogate: 120, differentialEvolution: 700 })) {
  target(`Léguer, ${method}: median runs`, onLeguer[method].median, { atMost })
  target(`Léguer, ${method}: seeds that got there`, onLeguer[method].solved, { atLeast: SEEDS.length })
}
