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

type Patching<A = void> = Effect.Effect<A, FileError | UnreadableContent>

/** Makes the steps in turn, or else takes back what it can. The changes of a step come as close together as they can. */
export type Patcher = (steps: ReadonlyArray<ReadonlyArray<Change>>) => Patching

/** Runs the writes of some changes, whose addresses count from the start of the file. */
export type Safeguard = (changes: ReadonlyArray<Change>, writing: Patching) => Patching

const endOf = ({ address, after }: Change): number => address + after.length

/** Only the bytes that differ, if any. */
const trim = ({ address, after, before }: Change, base: number): Array<Change> => {
  let [start, end] = [0, after.length]
  while (start < end && after[start] === before[start]) start++
  if (start === end) return []
  while (after[end - 1] === before[end - 1]) end--
  return [{ address: base + address + start, before: before.subarray(start, end), after: after.subarray(start, end) }]
}

/** The changes of a step, in groups that one call can make. */
const groupNeighbours = (step: ReadonlyArray<Change>): Array<Array<Change>> => {
  const groups: Array<Array<Change>> = []
  for (const change of step.toSorted((a, b) => a.address - b.address)) {
    const group = groups.at(-1)
    const isNear = group !== undefined && change.address - endOf(group.at(-1)!) <= MOST_GAP &&
      endOf(change) - group[0].address <= MOST_CALL_BYTES
    if (isNear) group.push(change)
    else groups.push([change])
  }
  return groups
}

/** The addresses of changes count from `base`. */
export const makePatcher = (handle: File, file: string, base: number, safeguard: Safeguard): Patcher => {
  const write = Effect.fnUntraced(function*(group: ReadonlyArray<Change>, side: "before" | "after") {
    const start = group[0].address
    const bytes = new Uint8Array(endOf(group.at(-1)!) - start)
    if (group.length > 1) yield* readAt(handle, file, start, bytes)
    for (const change of group) bytes.set(change[side], change.address - start)
    yield* writeAt(handle, file, start, bytes)
  })

  return (steps) => {
    const groups = steps.flatMap((step) => groupNeighbours(step.flatMap((change) => trim(change, base))))
    const begun: typeof groups = []
    const writeAll = Effect.forEach(groups, (group) => {
      begun.unshift(group)
      return write(group, "after")
    }, { discard: true })
    // Backwards, the file passes through the same sound states, so this may stop anywhere too.
    const takeBack = Effect.ignore(Effect.forEach(begun, (group) => write(group, "before"), { discard: true }))
    return Effect.uninterruptible(safeguard(groups.flat(), Effect.onError(writeAll, () => takeBack)))
  }
}
