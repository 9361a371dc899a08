import type { Groups } from "./groups.ts"

export type Numbers = Float32Array | Float64Array

/** An array as blocks of `length` rows of `inner` cells, and its groups of rows. */
export interface Layout {
  readonly blocks: number
  readonly length: number
  readonly inner: number
  readonly groups: Groups
}

const addRow = (numbers: Numbers, from: number, totals: Float64Array, gaps: Uint32Array): void => {
  for (let cell = 0; cell < totals.length; cell++) {
    const value = numbers[from + cell]
    if (value === value) totals[cell] += value
    else gaps[cell]++
  }
}

/** Four rows at a time need a quarter of the tests for NaN and of the writes. */
const addFourRows = (numbers: Numbers, starts: Float64Array, totals: Float64Array, gaps: Uint32Array): void => {
  const length = totals.length
  const [a, b, c, d] = Array.from(starts, (start) => numbers.subarray(start, start + length))
  for (let cell = 0; cell < length; cell++) {
    const four = a[cell] + b[cell] + c[cell] + d[cell]
    if (four === four) totals[cell] += four
    else {
      for (let row = 0; row < 4; row++) {
        const value = numbers[starts[row] + cell]
        if (value === value) totals[cell] += value
        else gaps[cell]++
      }
    }
  }
}

/** From this length, rows repay the set-up of `addFourRows`. */
const LONG_ROW = 256

/** Adds whole rows, which reads memory in order. */
export const addRows = (
  numbers: Numbers,
  { blocks, groups, inner, length }: Layout,
  isMean: boolean,
  out: Float64Array
): void => {
  const [totals, gaps, starts] = [new Float64Array(inner), new Uint32Array(inner), new Float64Array(4)]
  for (let block = 0, to = 0; block < blocks; block++) {
    for (const rows of groups) {
      let at = 0
      for (; inner >= LONG_ROW && at + 4 <= rows.length; at += 4) {
        for (let row = 0; row < 4; row++) starts[row] = (block * length + rows[at + row]) * inner
        addFourRows(numbers, starts, totals, gaps)
      }
      for (; at < rows.length; at++) addRow(numbers, (block * length + rows[at]) * inner, totals, gaps)
      for (let cell = 0; cell < inner; cell++) {
        const count = rows.length - gaps[cell]
        out[to++] = count === 0 ? NaN : isMean ? totals[cell] / count : totals[cell]
        totals[cell] = gaps[cell] = 0
      }
    }
  }
}
