import type { File } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import { attempt, inFile } from "../../../core/errors/attempt.ts"
import { InvalidInput, UnreadableContent } from "../../../core/errors/errors.ts"
import { resize, writeAt } from "../../../core/files/handles.ts"
import type { Sink, VariablePath } from "../codec.ts"
import { Coverage } from "./Coverage.ts"
import { encodeInteger } from "./encodeHeader.ts"
import { fillUnwritten } from "./fill.ts"
import { RECORD_COUNT_POSITION, type Version } from "./format.ts"
import { endOf, type Placement } from "./header.ts"
import { cellsOf, forEachRun, positionsOf } from "./pieces.ts"
import { checkRecords } from "./planHeader.ts"
import { checkApart } from "./readLayout.ts"
import { makeTransfer } from "./transfer.ts"

/** Looks variables up by their path. */
export const finderOf = (
  file: string,
  placements: ReadonlyArray<Placement>
): (path: VariablePath) => Effect.Effect<Placement, InvalidInput> => {
  const byName = new Map(placements.map((variable) => [variable.name, variable]))
  return (path) => {
    const variable = path.length === 1 ? byName.get(path[0]) : undefined
    return variable === undefined
      ? Effect.fail(new InvalidInput({ message: `${file} has no variable "${path.join("/")}".` }))
      : Effect.succeed(variable)
  }
}

/** A file that has its header. */
export interface Destination {
  readonly handle: File
  readonly file: string
  readonly size: number
  readonly header: { readonly version: Version; readonly byteLength: number }
  readonly placements: ReadonlyArray<Placement>
  readonly records: number
  /** Whether the fixed variables and those records have no values yet. */
  readonly isNew: boolean
}

/** The format wants fill values in the padding too, which is like a variable that is never written. */
const paddingOf = (variable: Placement): Placement => ({
  ...variable,
  begin: endOf(variable, 1),
  cells: variable.padding
})

export const makeSink = (destination: Destination): Sink => {
  const { file, handle, header, isNew, placements, size } = destination
  const transfer = makeTransfer(handle, file, size)
  const find = finderOf(file, placements)
  const inTurn = Effect.unsafeMakeSemaphore(1).withPermits(1)
  let { records } = destination

  const oldCellsOf = ({ cells, isRecord }: Placement): number =>
    isNew ? 0 : cells * (isRecord ? destination.records : 1)
  const coverages = new Map(placements.map((variable) => [variable, new Coverage(oldCellsOf(variable))]))

  const growTo = (needed: number): void => {
    checkRecords(header.version, placements, needed)
    if (records === 0) checkApart(header.byteLength, placements, needed)
    records = needed
  }

  const write: Sink["write"] = Effect.fnUntraced(function*(path, slab, values) {
    const variable = yield* find(path)
    if (values.size === 0) return
    const needed = variable.isRecord ? slab[0].start + (slab[0].count - 1) * slab[0].step + 1 : 0
    if (needed > records) {
      yield* Effect.mapError(attempt(() => growTo(needed), InvalidInput, UnreadableContent), inFile(file))
    }
    yield* transfer.write(positionsOf(variable, slab), variable.width, values.data as ArrayBufferView)
    if (!isNew && !variable.isRecord) return
    const [cells, coverage] = [cellsOf(variable, slab), coverages.get(variable)!]
    forEachRun(cells, (start) => coverage.add(start, cells.run))
  }, (writing) => inTurn(writing))

  const finish = Effect.gen(function*() {
    const length = placements.reduce((most, variable) => Math.max(most, endOf(paddingOf(variable), records)), size)
    if (length > size) yield* resize(handle, file, length)
    for (const [variable, written] of coverages) {
      const padding = paddingOf(variable)
      for (const [part, coverage] of [[variable, written], [padding, new Coverage(oldCellsOf(padding))]] as const) {
        if (part.cells === 0) continue
        yield* fillUnwritten(transfer, part, coverage, oldCellsOf(part), part.cells * (part.isRecord ? records : 1))
      }
    }
    // Last of all, so that new records are not seen before they are whole.
    yield* writeAt(handle, file, RECORD_COUNT_POSITION, encodeInteger(records, header.version.countBytes))
  })

  return { write, finish: inTurn(finish) }
}
