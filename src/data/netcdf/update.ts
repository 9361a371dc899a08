// Makes a changed copy of a file, in memory that grows neither with the file nor with the part that changes.
import { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import { checkedContent } from "../../core/errors/attempt.ts"
import { fileError } from "../../core/errors/errors.ts"
import { stagedFile } from "../../core/files/handles.ts"
import { sizeOf } from "../array/dtype.ts"
import { type Index, type Positions, selectionOf } from "../array/indexing.ts"
import { refuseRepeats } from "./assignment.ts"
import { assignChange, type Assignment, type Change } from "./changes.ts"
import { namingFile, type NetcdfError } from "./errors.ts"
import { codecFor } from "./formats.ts"
import { findVariable, pathOf } from "./lookup.ts"
import { inputOf, type NetcdfInput } from "./open.ts"
import { findRangeUnits } from "./rangeUnits.ts"
import type { NetcdfFormat } from "./schema.ts"
import { blocksOf, cutSelection, indicesOf, rangesOf } from "./slabs.ts"
import type { RangeUnits } from "./validRange.ts"

/** The new values of a round are all in memory before the first is written. */
const CELLS_PER_ROUND = 1 << 21

/** A change, or a part of a large one. */
export interface Step extends Change {
  readonly cells: number
  readonly rangeUnits: RangeUnits | undefined
}

const toIndex = ({ count, dropsAxis, list, start, step }: Positions): Index => {
  const stop = start + count * step
  return dropsAxis ? start : list ?? { start, step, stop: stop < 0 ? undefined : stop }
}

const cutChange = (input: NetcdfInput, change: Change, rangeUnits: RangeUnits | undefined): Array<Step> => {
  const { name, select, values } = change
  const { dimensions, shape, storage } = findVariable(input, name, input.file)
  const selection = selectionOf(indicesOf(select, dimensions, name), shape)
  refuseRepeats(selection, dimensions)
  return Array.from(cutSelection(selection, storage.chunks), ({ part, within }) => ({
    ...change,
    select: part.map(toIndex),
    values: values.shape.length === 0 ? values : values.slice(...rangesOf(within)),
    cells: sizeOf(part.map(({ count }) => count)),
    rangeUnits
  }))
}

/** Cuts changes into steps, and those into rounds. `input` is the file to start from. */
export const planRounds: (
  input: NetcdfInput,
  changes: ReadonlyArray<Change>
) => Effect.Effect<Array<Array<Step>>, NetcdfError> = Effect.fnUntraced(function*(input, changes) {
  const rounds: Array<Array<Step>> = []
  const changed = new Set<string>()
  let room = 0
  for (const change of changes) {
    const { mode = "set", name } = change
    const [path, about] = [pathOf(name).join("/"), `${name} in ${input.file}`]
    const variable = findVariable(input, name, input.file)
    const rangeUnits = yield* findRangeUnits(variable, (select) => input.read(name, { select, raw: true }), about)
    // A change that builds on an earlier one must find that in the file.
    if (mode !== "set" && changed.has(path)) room = 0
    for (const step of yield* checkedContent(() => cutChange(input, change, rangeUnits), about)) {
      if (step.cells > room) {
        rounds.push([])
        changed.clear()
        room = CELLS_PER_ROUND
      }
      rounds.at(-1)!.push(step)
      room -= step.cells
    }
    changed.add(path)
  }
  return rounds
})

/** Makes `to` a copy of `from` with these changes. It is replaced at once, or not at all. */
export const writeUpdated: (
  from: string,
  to: string,
  format: NetcdfFormat,
  rounds: ReadonlyArray<ReadonlyArray<Step>>
) => Effect.Effect<void, NetcdfError, FileSystem> = Effect.fnUntraced(function*(from, to, format, rounds) {
  const [fs, codec] = [yield* FileSystem, yield* codecFor(format)]
  const { commit, temporary } = yield* stagedFile(to)
  const { mode } = yield* Effect.mapError(fs.stat(temporary), fileError("write", to))
  yield* Effect.mapError(Effect.uninterruptible(fs.copyFile(from, temporary)), fileError("write", to))
  // The copy has the template's permissions, which may not let us write.
  yield* Effect.ignore(fs.chmod(temporary, mode & 0o7777 | 0o600))
  const named = Effect.mapError(namingFile(from, to))

  const assign = Effect.fnUntraced(function*(round: ReadonlyArray<Step>) {
    const source = yield* named(codec.open(temporary))
    const input = yield* inputOf(from, { ...source, read: (path, slab) => named(source.read(path, slab)) })
    return yield* Effect.forEach(round, (step) => assignChange(input, step, step.rangeUnits))
  }, Effect.scoped)

  const store = Effect.fnUntraced(function*(assignments: ReadonlyArray<Assignment>) {
    const sink = yield* codec.update(temporary)
    for (const { name, selection, stored } of assignments) {
      for (const [slab, block] of blocksOf(selection, stored)) yield* sink.write(pathOf(name), slab, block)
    }
    yield* sink.finish
  }, Effect.scoped)

  for (const round of rounds) yield* named(store(yield* assign(round)))
  yield* commit
}, Effect.scoped)
