// New records go past the end, where nobody looks for them, and then one small write of their count takes them in.
import * as Effect from "effect/Effect"
import { resize, writeAt } from "../../../core/files/handles.ts"
import type { Codec, Extensible } from "../codec.ts"
import { encodeInteger } from "./encodeHeader.ts"
import { RECORD_COUNT_POSITION } from "./format.ts"
import { groupOf, readLayout } from "./readLayout.ts"
import { makeSink } from "./sink.ts"

export const openToExtend: Codec["openToExtend"] = Effect.fnUntraced(function*(file, { handle, size }) {
  const layout = yield* readLayout(handle, file, size)
  const { header, records } = layout

  // The header is read again, as it fails to read at the old size once it counts the new records.
  const giveRoomBack = Effect.ignore(Effect.zipRight(readLayout(handle, file, size), resize(handle, file, size)))

  const extend: Extensible["extend"] = Effect.fnUntraced(function*(growth) {
    // A file that was written as a stream has its size for a count, which would take in records that are half done.
    if (header.records === undefined) {
      yield* writeAt(handle, file, RECORD_COUNT_POSITION, encodeInteger(records, header.version.countBytes))
    }
    const sink = makeSink({ ...layout, handle, file, size, isNew: false })
    for (const { added, path } of growth) if (added !== undefined) yield* sink.write(path, added.slab, added.values)
    yield* sink.finish
  }, Effect.onError(() => giveRoomBack))

  return { root: groupOf(layout), extend }
})
