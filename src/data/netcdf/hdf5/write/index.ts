import * as Effect from "effect/Effect"
import { UnreadableContent } from "../../../../core/errors/errors.ts"
import { openForSmallCalls, writeAt } from "../../../../core/files/handles.ts"
import type { Codec, CodecError, Sink } from "../../codec.ts"
import { NONE } from "../read/Cursor.ts"
import { describe } from "../read/describe.ts"
import type { Reading } from "../read/Hdf5File.ts"
import type { DatasetNode, GroupNode } from "../read/objects.ts"
import { makeSkeleton } from "../skeleton/index.ts"
import { type Editor, openEditor } from "./Editor.ts"
import { extend } from "./extend.ts"
import { openLogbook } from "./halfSteps.ts"

const makeSink = (editor: Editor, finish: () => Reading<void>): Sink => {
  const inTurn = Effect.unsafeMakeSemaphore(1).withPermits(1)
  let isBroken = false
  const step = (start: () => Reading<void>): Effect.Effect<void, CodecError> =>
    inTurn(Effect.suspend(() => {
      if (isBroken) return new UnreadableContent({ reason: "A write failed, so the file cannot be completed." })
      isBroken = true
      return Effect.map(editor.workshop.file.run(start), () => void (isBroken = false))
    }))
  return { write: (path, slab, values) => step(() => editor.write(path, slab, values)), finish: step(finish) }
}

const datasetsOf = ({ datasets, groups }: GroupNode): Array<DatasetNode> => [
  ...datasets,
  ...[...groups.values()].flatMap(datasetsOf)
]

/** netCDF copes with variables shorter than their dimension, but misreads some that have two unlimited ones. */
const evenShapes = (editor: Editor): Map<number, Array<number>> => {
  const growing = datasetsOf(editor.root).filter(({ space }) => space.limits.includes(NONE))
  const idsOf = (node: DatasetNode): ReadonlyArray<number> => node.isVariable ? node.dimensionIds : [node.dimensionId!]
  const lengths: Array<number> = []
  for (const node of growing) {
    idsOf(node).forEach((id, axis) => lengths[id] = Math.max(lengths[id] ?? 0, editor.shapeOf(node)[axis]))
  }
  return new Map(growing.map((node) => [node.address, idsOf(node).map((id) => lengths[id])]))
}

export const create: Codec["create"] = Effect.fnUntraced(function*(file, format, root) {
  const skeleton = yield* makeSkeleton(format, root)
  const { handle } = yield* openForSmallCalls(file, "w+")
  yield* writeAt(handle, file, 0, skeleton)
  const editor = yield* openEditor(file, { handle, size: skeleton.length })
  return makeSink(editor, () => editor.finish(evenShapes(editor)))
})

export const update: Codec["update"] = Effect.fnUntraced(function*(file) {
  const editor = yield* openEditor(file, yield* openForSmallCalls(file, "r+"))
  return makeSink(editor, () => editor.finish())
})

export const openToExtend: Codec["openToExtend"] = Effect.fnUntraced(function*(file, opened) {
  const editor = yield* openEditor(file, opened, yield* openLogbook(file, opened))
  return {
    root: describe(editor.root),
    extend: (growth) => Effect.onError(editor.workshop.file.run(() => extend(editor, growth)), () => editor.abandon())
  }
})
