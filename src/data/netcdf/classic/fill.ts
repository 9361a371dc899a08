import * as Effect from "effect/Effect"
import { copyBlock } from "../../array/rearrange.ts"
import type { CodecError } from "../codec.ts"
import { fillCellOf } from "./attributes.ts"
import { type Coverage, PAGE_CELLS } from "./Coverage.ts"
import type { Placement } from "./header.ts"
import { type Pattern, positionsOf } from "./pieces.ts"
import type { Transfer } from "./transfer.ts"

const repeated = (cell: Uint8Array, count: number): Uint8Array => {
  const bytes = new Uint8Array(cell.length * count)
  if (count > 0) bytes.set(cell)
  for (let done = cell.length; done < bytes.length; done *= 2) bytes.copyWithin(done, 0, done)
  return bytes
}

/** A range of cells, as the end of a record, whole records and the start of a record, each with its cells. */
function* patternsOf(variable: Placement, from: number, to: number): Generator<readonly [Pattern, number]> {
  const { cells } = variable
  for (let at = from; at < to;) {
    const count = Math.min(cells - at % cells, to - at)
    const records = count === cells ? Math.floor((to - at) / cells) : 1
    const slab = [{ start: Math.floor(at / cells), count: records, step: 1 }, { start: at % cells, count, step: 1 }]
    yield [positionsOf({ ...variable, lengths: [0, cells] }, slab), records * count]
    at += records * count
  }
}

/**
 * Gives the fill value to the cells from `from` to `to` that were not written. The file must have its full length,
 * because pages that are partly written are read back.
 */
export const fillUnwritten: (
  transfer: Transfer,
  variable: Placement,
  coverage: Coverage,
  from: number,
  to: number
) => Effect.Effect<void, CodecError> = Effect.fnUntraced(function*(transfer, variable, coverage, from, to) {
  const { width } = variable
  let fill: Uint8Array | undefined
  for (let page = Math.floor(from / PAGE_CELLS); page * PAGE_CELLS < to && from < to; page++) {
    const first = page * PAGE_CELLS
    const [end, written] = [Math.min(to, first + PAGE_CELLS), coverage.countOn(page)]
    if (written === end - first) continue
    fill ??= repeated(fillCellOf(variable.dtype, variable.attributes), Math.min(PAGE_CELLS, to - from))
    const isWritten = coverage.testOn(page)
    let start = Math.max(from, first)
    while (isWritten(start - first)) start++
    for (const [pattern, count] of patternsOf(variable, start, end)) {
      const bytes = written === 0 ? fill : new Uint8Array(count * width)
      if (written > 0) {
        yield* transfer.read(pattern, width, bytes)
        for (let at = 0; at < count; at++) {
          if (!isWritten(start - first + at)) copyBlock(fill, 0, bytes, at * width, width)
        }
      }
      yield* transfer.write(pattern, width, bytes)
      start += count
    }
  }
})
