import { pickTimes, type RejectRow, type TimeAxis } from "../../data/time/TimeAxis.ts"
import { foldName } from "../Observations.ts"

/** One series as its source holds it: in any order, with gaps, and not yet checked. */
export interface Rows {
  readonly values: ReadonlyArray<number>
  readonly axis?: TimeAxis | undefined
  readonly names?: ReadonlyArray<string> | undefined
  readonly sigmas?: ReadonlyArray<number> | undefined
  readonly weights?: ReadonlyArray<number> | undefined
  readonly groups?: ReadonlyArray<string> | undefined
  /** Where a row stands in its source, such as `line 3`. */
  readonly locate: (row: number) => string
  readonly reject: RejectRow
}

/** One item, or a record of several by column or site. */
export type Tree<A> = A | Map<string, Tree<A>>

/** Those rows, in that order. Errors still name their place in the source. */
export const pickRows = (rows: Rows, chosen: ReadonlyArray<number>): Rows => {
  const pick = <A>(list: ReadonlyArray<A>): Array<A> => chosen.map((row) => list[row])
  return {
    values: pick(rows.values),
    axis: rows.axis && pickTimes(rows.axis, chosen),
    names: rows.names && pick(rows.names),
    sigmas: rows.sigmas && pick(rows.sigmas),
    weights: rows.weights && pick(rows.weights),
    groups: rows.groups && pick(rows.groups),
    locate: (row) => rows.locate(chosen[row]),
    reject: (row, reason) => rows.reject(chosen[row], reason)
  }
}

/** The numbers of the rows that pass a test. */
export const findRows = ({ values }: Rows, test: (row: number) => boolean): Array<number> => {
  const found: Array<number> = []
  for (let row = 0; row < values.length; row++) if (test(row)) found.push(row)
  return found
}

/** Rejects a name that is empty, or that two rows have. */
export const checkNames = ({ locate, names, reject }: Rows): void => {
  const rowsByName = new Map<string, number>()
  names?.forEach((name, row) => {
    const key = foldName(name)
    if (key === "") reject(row, "the value has no name")
    if (rowsByName.has(key)) reject(row, `${locate(rowsByName.get(key)!)} has this name too, in some letter case`)
    rowsByName.set(key, row)
  })
}

/** The tree as nested records, with each series converted. */
export const convertTree = (tree: Tree<Rows>, convert: (rows: Rows) => unknown): unknown =>
  tree instanceof Map
    ? Object.fromEntries(Array.from(tree, ([name, branch]) => [name, convertTree(branch, convert)]))
    : convert(tree)
