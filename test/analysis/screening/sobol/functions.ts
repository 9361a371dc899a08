import type { SobolIndices } from "../../../../src/analysis/screening/sobol/index.ts"

const alone = [0.5 * (1 + 0.1 * Math.PI ** 4 / 5) ** 2, 49 / 8, 0]
const together = 0.01 * Math.PI ** 8 * (1 / 18 - 1 / 50)
const variance = alone[0] + alone[1] + together

export const ishigami = {
  f: (x: ArrayLike<number>) => Math.sin(x[0]) * (1 + 0.1 * x[2] ** 4) + 7 * Math.sin(x[1]) ** 2,
  bounds: { lower: Array<number>(3).fill(-Math.PI), upper: Array<number>(3).fill(Math.PI) },
  first: alone.map((part) => part / variance),
  total: [alone[0] + together, alone[1], together].map((part) => part / variance)
}

export const gFunction = (a: ReadonlyArray<number>): typeof ishigami => {
  const parts = a.map((weight) => 1 / 3 / (1 + weight) ** 2)
  const product = parts.reduce((all, part) => all * (1 + part), 1)
  return {
    f: (x) => a.reduce((all, weight, at) => all * (Math.abs(4 * x[at] - 2) + weight) / (1 + weight), 1),
    bounds: { lower: a.map(() => 0), upper: a.map(() => 1) },
    first: parts.map((part) => part / (product - 1)),
    total: parts.map((part) => part * product / (1 + part) / (product - 1))
  }
}

type Shares = Pick<SobolIndices, "first" | "total">

export const largestError = (found: Shares, exact: Shares) =>
  Math.max(
    ...exact.first.map((share, at) => Math.abs(found.first[at] - share)),
    ...exact.total.map((share, at) => Math.abs(found.total[at] - share))
  )
