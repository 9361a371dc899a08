export interface ResidualProblem {
  readonly f: (x: ReadonlyArray<number>) => Array<number>
  readonly x0: Array<number>
  readonly lower: Array<number>
  readonly upper: Array<number>
  /** The least sum of squares. */
  readonly least: number
}

export const series = (length: number, term: (i: number) => number) => Array.from({ length }, (_, i) => term(i + 1))

const problem = (x0: Array<number>, reach: number, least: number, f: ResidualProblem["f"]): ResidualProblem => (
  { x0, least, f, lower: x0.map(() => -reach), upper: x0.map(() => reach) }
)

const bard = [0.14, 0.18, 0.22, 0.25, 0.29, 0.32, 0.35, 0.39, 0.37, 0.58, 0.73, 0.96, 1.34, 2.1, 4.39]
const meyer = [34780, 28610, 23650, 19630, 16370, 13720, 11540, 9744, 8261, 7030, 6005, 5147, 4427, 3820, 3307, 2872]
const kowalik = {
  y: [0.1957, 0.1947, 0.1735, 0.16, 0.0844, 0.0627, 0.0456, 0.0342, 0.0323, 0.0235, 0.0246],
  u: [4, 2, 1, 0.5, 0.25, 0.167, 0.125, 0.1, 0.0833, 0.0714, 0.0625]
}
const { cos, exp, sin, sqrt } = Math

/** Problems of Moré, Garbow and Hillstrom (1981), from their usual starts, in wide boxes. */
export const classics: Record<string, ResidualProblem> = {
  rosenbrock: problem([-1.2, 1], 10, 0, ([a, b]) => [10 * (b - a * a), 1 - a]),
  powellBadlyScaled: problem([0, 1], 20, 0, ([a, b]) => [1e4 * a * b - 1, exp(-a) + exp(-b) - 1.0001]),
  brownBadlyScaled: { ...problem([1, 1], 1e7, 0, ([a, b]) => [a - 1e6, b - 2e-6, a * b - 2]), lower: [0, 0] },
  beale: problem([1, 1], 10, 0, ([a, b]) => [1.5, 2.25, 2.625].map((y, i) => y - a * (1 - b ** (i + 1)))),
  jennrichSampson: problem([0.3, 0.4], 2, 124.362, ([a, b]) => series(10, (i) => 2 + 2 * i - exp(i * a) - exp(i * b))),
  helicalValley: problem([-1, 0, 0], 10, 0, ([a, b, c]) => [
    10 * (c - 10 * (Math.atan(b / a) / (2 * Math.PI) + (a < 0 ? 0.5 : 0))),
    10 * (Math.hypot(a, b) - 1),
    c
  ]),
  bard: problem(
    [1, 1, 1],
    10,
    8.21487e-3,
    ([a, b, c]) => series(15, (i) => bard[i - 1] - a - i / ((16 - i) * b + Math.min(i, 16 - i) * c))
  ),
  meyer: {
    ...problem(
      [0.02, 4000, 250],
      0,
      87.9458,
      ([a, b, c]) => series(16, (i) => a * exp(b / (45 + 5 * i + c)) - meyer[i - 1])
    ),
    lower: [0, 0, 0],
    upper: [1, 20000, 1000]
  },
  box: problem(
    [0, 10, 20],
    50,
    0,
    ([a, b, c]) => series(10, (i) => exp(-i * a / 10) - exp(-i * b / 10) - c * (exp(-i / 10) - exp(-i)))
  ),
  powellSingular: problem(
    [3, -1, 0, 1],
    10,
    0,
    ([a, b, c, d]) => [a + 10 * b, sqrt(5) * (c - d), (b - 2 * c) ** 2, sqrt(10) * (a - d) ** 2]
  ),
  wood: problem(
    [-3, -1, -3, -1],
    10,
    0,
    (
      [a, b, c, d]
    ) => [10 * (b - a * a), 1 - a, sqrt(90) * (d - c * c), 1 - c, sqrt(10) * (b + d - 2), (b - d) / sqrt(10)]
  ),
  kowalikOsborne: problem(
    [0.25, 0.39, 0.415, 0.39],
    5,
    3.07505e-4,
    ([a, b, c, d]) => kowalik.u.map((u, i) => kowalik.y[i] - a * (u * u + u * b) / (u * u + u * c + d))
  ),
  brownDennis: problem(
    [25, 5, -5, -1],
    100,
    85822.2,
    ([a, b, c, d]) => series(20, (i) => (a + b * i / 5 - exp(i / 5)) ** 2 + (c + d * sin(i / 5) - cos(i / 5)) ** 2)
  ),
  watson: problem(series(6, () => 0), 10, 2.28767e-3, (x) => [
    ...series(29, (i) =>
      x.reduce((sum, v, j) => sum + j * v * (i / 29) ** (j - 1), 0)
      - x.reduce((sum, v, j) => sum + v * (i / 29) ** j, 0) ** 2 - 1),
    x[0],
    x[1] - x[0] ** 2 - 1
  ]),
  broydenTridiagonal: problem(
    series(20, () => -1),
    5,
    0,
    (x) => x.map((v, i) => (3 - 2 * v) * v - (x[i - 1] ?? 0) - 2 * (x[i + 1] ?? 0) + 1)
  )
}
