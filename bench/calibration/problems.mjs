// Each problem has bounds, a function `f`, and a `goal`: the value that counts as solved.
import { readFileSync } from "node:fs"
import { resolve } from "node:path"
import { fileURLToPath } from "node:url"
import { simulate } from "../../examples/models/gr4j.mjs"

const sum = (values) => values.reduce((total, value) => total + value, 0)
const box = (length, lower, upper) => ({ lower: Array(length).fill(lower), upper: Array(length).fill(upper) })
/** Moves an optimum away from the centre of its box, which some methods try first. */
const shifted = (f, by) => (x) => f(x.map((value, i) => value - by * Math.sin(2 * i + 1)))

/** GR4J on the Léguer. `f` is 1 - NSE over 1992, and so is the sum of the squared `residuals`. */
export const leguer = () => {
  const data = resolve(fileURLToPath(new URL("../..", import.meta.url)), process.env.PARTIALWRAP_DATA ?? "../shared")
  const rows = readFileSync(resolve(data, "cases/leguer/leguer-1991-1992.csv"), "utf8").trim().split("\n").slice(1)
  const days = rows.map((row) => row.split(",").map(Number)).map(([, rain, evaporation, , observed]) => ({
    rain,
    evaporation,
    observed
  }))
  const observed = days.slice(365).map((day) => day.observed)
  const mean = sum(observed) / observed.length
  const spread = Math.sqrt(sum(observed.map((value) => (value - mean) ** 2)))
  const residuals = ([x1, x2, x3, x4]) =>
    simulate({ x1, x2, x3, x4 }, days).slice(365).map((value, day) => (value - observed[day]) / spread)
  const f = (x) => sum(residuals(x).map((value) => value ** 2))
  const goal = f([320.11, 2.42, 69.63, 1.39]) + 0.001
  return { lower: [10, -8, 10, 0.5], upper: [2000, 6, 500, 4], f, residuals, goal }
}

const hartmann = {
  depths: [1, 1.2, 3, 3.2],
  widths: [[10, 3, 17, 3.5, 1.7, 8], [0.05, 10, 17, 0.1, 8, 14], [3, 3.5, 1.7, 10, 17, 8], [17, 8, 0.05, 10, 0.1, 14]],
  centres: [
    [1312, 1696, 5569, 124, 8283, 5886],
    [2329, 4135, 8307, 3736, 1004, 9991],
    [2348, 1451, 3522, 2883, 3047, 6650],
    [4047, 8828, 8732, 5743, 1091, 381]
  ]
}

const sphere = shifted((x) => sum(x.map((value) => value ** 2)), 2)
/** From -1 to 1, and unrelated between any two points, like the noise of a model's solver. */
const noise = (x) => 2 * Math.abs(43758.5453 * Math.sin(sum(x.map((value, i) => value * (1e9 + 7919e3 * i)))) % 1) - 1

/** Where there is a `truth`, the goal applies to that, at the point that a search holds best. */
export const problems = {
  "Rosenbrock, 4": {
    ...box(4, -2, 2),
    f: (x) => sum(x.slice(1).map((next, i) => 100 * (next - x[i] ** 2) ** 2 + (1 - x[i]) ** 2)),
    goal: 1e-3
  },
  "Rastrigin, 3": {
    ...box(3, -5.12, 5.12),
    f: shifted((x) => sum(x.map((value) => 10 + value ** 2 - 10 * Math.cos(2 * Math.PI * value))), 1.7),
    goal: 1e-3
  },
  "Hartmann, 6": {
    ...box(6, 0, 1),
    f: (x) =>
      -sum(
        hartmann.depths.map((depth, k) =>
          depth *
          Math.exp(-sum(x.map((value, i) => hartmann.widths[k][i] * (value - hartmann.centres[k][i] / 1e4) ** 2)))
        )
      ),
    goal: -3.32237 + 1e-3
  },
  "Ackley, 4": {
    ...box(4, -32.768, 32.768),
    f: shifted((x) =>
      20 + Math.E - 20 * Math.exp(-0.2 * Math.hypot(...x) / Math.sqrt(x.length)) -
      Math.exp(sum(x.map((value) => Math.cos(2 * Math.PI * value))) / x.length), 11),
    goal: 1e-2
  },
  "Badly scaled, 4": {
    lower: [0, 0, 0, 0],
    upper: [1e-5, 1, 1e3, 1e7],
    f: (x) => {
      const [a, b, c, d] = [x[0] / 3e-6 - 1, x[1] / 0.6 - 1, x[2] / 150 - 1, x[3] / 8e6 - 1]
      return (a + b) ** 2 + 1e2 * (b - c) ** 2 + 1e4 * (c + d) ** 2 + 1e6 * (a + 2 * d) ** 2
    },
    goal: 1e-3
  },
  "Noisy sphere, 4": { ...box(4, -5, 5), f: (x) => sphere(x) + 0.1 * noise(x), truth: sphere, goal: 0.05 }
}
