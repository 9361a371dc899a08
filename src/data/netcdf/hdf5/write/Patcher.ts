// Changes to what a file already has. Values and new structures go to free room first, where nobody looks for them.
import type { File } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import type { FileError, UnreadableContent } from "../../../../core/errors/errors.ts"
import { readAt, writeAt } from "../../../../core/files/handles.ts"

/** Changes that are closer than this are made by one call, which writes back what lies between them. */
const MOST_GAP = 1 << 18
const MOST_CALL_BYTES = 1 << 22

/** Bytes to replace by as many others. */
export interface Change {
  readonly address: number
  readonly before: Uint8Array
  readonly after: Uint8Array
}

/** Changes that belong together. */
export type Step = ReadonlyArray<Change>

/** Makes the steps in turn, or else takes back what it can. */
export type Patcher = (steps: ReadonlyArray<Step>) => Effect.Effect<void, FileError | UnreadableContent>

/**
 * Notes steps before they are made, and gives the way to strike them out again. The changes of a step are in rising
 * order, and their addresses count from the start of the file.
 */
export type Logbook = (steps: ReadonlyArray<Step>) => Effect.Effect<Effect.Effect<void>, FileError>

export const endOf = ({ address, after }: Change): number => address + after.length

/** Only the bytes that differ, if any. */
const trim = ({ address, after, before }: Change, base: number): Array<Change> => {
  let [start, end] = [0, after.length]
  while (start < end && after[start] === before[start]) start++
  if (start === end) return []
  while (after[end - 1] === before[end - 1]) end--
  return [{ address: base + address + start, before: before.subarray(start, end), after: after.subarray(start, end) }]
}

/** The changes of a step, in groups that one call can make. */
const groupNeighbours = (step: Step): Array<Array<Change>> => {
  const groups: Array<Array<Change>> = []
  for (const change of step) {
    const group = groups.at(-1)
    const isNear = group !== undefined && change.address - endOf(group.at(-1)!) <= MOST_GAP &&
      endOf(change) - group[0].address <= MOST_CALL_BYTES
    if (isNear) group.push(change)
    else groups.push([change])
  }
  return groups
}

const writeGroup = Effect.fnUntraced(function*(handle: File, file: string, group: Step, side: "before" | "after") {
  const start = group[0].address
  const bytes = new Uint8Array(endOf(group.at(-1)!) - start)
  if (group.length > 1) yield* readAt(handle, file, start, bytes)
  for (const change of group) bytes.set(change[side], change.address - start)
  yield* writeAt(handle, file, start, bytes)
})

/** The addresses of changes count from `base`. */
export const makePatcher =
  (handle: File, file: string, base: number, logbook: Logbook | undefined): Patcher => (all) => {
    const steps = all
      .map((step) => step.flatMap((change) => trim(change, base)).sort((a, b) => a.address - b.address))
      .filter((step) => step.length > 0)
    const begun: Array<Step> = []
    const writeAll = Effect.forEach(steps.flatMap(groupNeighbours), (group) => {
      begun.push(group)
      return writeGroup(handle, file, group, "after")
    })
    // Backwards, the file passes through the same states, so this may stop anywhere too.
    const takeBack = Effect.suspend(() =>
      Effect.forEach(begun.reverse(), (group) => writeGroup(handle, file, group, "before"))
    )
    return Effect.uninterruptible(
      Effect.flatMap(logbook?.(steps) ?? Effect.succeed(Effect.void), (strikeOut) =>
        writeAll.pipe(
          Effect.onError(() => Effect.ignore(Effect.zipRight(takeBack, strikeOut))),
          Effect.zipRight(strikeOut)
        ))
    )
  }
