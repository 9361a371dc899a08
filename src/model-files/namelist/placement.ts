import { isIndex, type Part, type Subscript } from "./designator.ts"

/** For each part of a name, the first index of each of its dimensions. */
export type Bounds = ReadonlyArray<ReadonlyArray<number>>

export const NEEDS_SHAPE =
  "where these values go depends on the declared shape. Give it as shape: { m: [2, 3] }, or write the section in " +
  "full, as in m(1:2, 1:3)"
const TOO_MANY = "more values than the section holds"

/** One subscript for each dimension of the variable, with `:` where there is none. */
export const subscriptsOf = (parts: ReadonlyArray<Part>, bounds: Bounds): Array<Subscript> =>
  parts.flatMap((part, at) => bounds[at].map((_, dimension) => part.subscripts[dimension] ?? { step: 1 }))

/** Ends the open sections where their dimensions are known to end. */
export const closeSections = (
  subscripts: ReadonlyArray<Subscript>,
  ends: ReadonlyArray<number | undefined>
): Array<Subscript> =>
  subscripts.map((subscript, at) => {
    const to = ends[at]
    return isIndex(subscript) || to === undefined ? subscript : { to, ...subscript }
  })

export const liesPastEnd = (indices: ReadonlyArray<number>, ends: ReadonlyArray<number | undefined>): boolean =>
  ends.some((end, at) => end !== undefined && indices[at] > end)

/** The indices of each of `length` values, first index fastest; or why they cannot be known. */
export const placer = (
  subscripts: ReadonlyArray<Subscript>,
  starts: ReadonlyArray<number>,
  length: number
): ((offset: number) => Array<number>) | string => {
  // After a single element, as in `x(2) = 5, 6`, the values run on along the first dimension.
  const runsOn = subscripts.every(isIndex)
  const axes = subscripts.map((subscript, at) => {
    if (isIndex(subscript)) return { from: subscript, step: 1, size: runsOn && at === 0 ? Infinity : 1 }
    const { from = starts[at], step, to } = subscript
    return { from, step, size: to === undefined ? Infinity : Math.max(0, Math.floor((to - from) / step) + 1) }
  })
  const open = axes.findIndex(({ size }) => size === Infinity)
  const closedAxes = open < 0 ? axes : axes.slice(0, open)
  const overflows = length > closedAxes.reduce((product, { size }) => product * size, 1)
  if (axes.some(({ size }) => size === 0) || (overflows && open < 0)) return TOO_MANY
  if (overflows && axes.slice(open + 1).some(({ size }) => size > 1)) return NEEDS_SHAPE
  return (offset) => {
    let rest = offset
    return axes.map(({ from, size, step }) => {
      const index = from + step * (rest % size)
      rest = Math.floor(rest / size)
      return index
    })
  }
}
