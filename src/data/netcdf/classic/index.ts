import type { File } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import { attempt } from "../../../core/errors/attempt.ts"
import { InvalidInput } from "../../../core/errors/errors.ts"
import { openFile, writeAt } from "../../../core/files/handles.ts"
import { allocate } from "../../array/dtype.ts"
import { NdArray } from "../../array/NdArray.ts"
import type { Codec, NetcdfSource } from "../codec.ts"
import { encodeHeader } from "./encodeHeader.ts"
import { openToExtend } from "./extend.ts"
import { placementsOf } from "./header.ts"
import { positionsOf } from "./pieces.ts"
import { planHeader } from "./planHeader.ts"
import { groupOf, readLayout } from "./readLayout.ts"
import { finderOf, makeSink } from "./sink.ts"
import { makeTransfer } from "./transfer.ts"

/** What a header tells, in the form that reading needs. */
interface Contents extends Pick<NetcdfSource, "format" | "root"> {
  readonly find: ReturnType<typeof finderOf>
}

const sourceOf = (file: string, contents: Contents, handle: File, size: number): NetcdfSource => {
  const { find, format, root } = contents
  const transfer = makeTransfer(handle, file, size)
  const read: NetcdfSource["read"] = Effect.fnUntraced(function*(path, slab) {
    const variable = yield* find(path)
    const shape = slab.map(({ count }) => count)
    const data = yield* Effect.mapError(
      attempt(() => allocate(variable.dtype, shape), InvalidInput, RangeError),
      () =>
        new InvalidInput({ message: `[${shape}] cells of "${variable.name}" do not fit in memory. Read it in slices.` })
    )
    yield* transfer.read(positionsOf(variable, slab), variable.width, data)
    return new NdArray({ dtype: variable.dtype, shape, data })
  })
  return { format, root, read, reopen: reopen(file, contents) }
}

const reopen = (file: string, contents: Contents): NetcdfSource["reopen"] =>
  Effect.map(openFile(file), ({ handle, size }) => sourceOf(file, contents, handle, size))

const open: Codec["open"] = Effect.fnUntraced(function*(file) {
  const { handle, size } = yield* openFile(file)
  const layout = yield* readLayout(handle, file, size)
  const find = finderOf(file, layout.placements)
  return sourceOf(file, { format: layout.header.version.format, root: groupOf(layout), find }, handle, size)
})

const create: Codec["create"] = Effect.fnUntraced(function*(file, format, root) {
  const header = yield* attempt(() => planHeader(format, root), InvalidInput)
  const bytes = encodeHeader(header)
  const { handle } = yield* openFile(file, "w+")
  yield* writeAt(handle, file, 0, bytes)
  return makeSink({
    handle,
    file,
    size: bytes.length,
    header: { version: header.version, byteLength: bytes.length },
    placements: placementsOf(header),
    records: header.records,
    isNew: true
  })
})

const update: Codec["update"] = Effect.fnUntraced(function*(file) {
  const { handle, size } = yield* openFile(file, "r+")
  return makeSink({ ...yield* readLayout(handle, file, size), handle, file, size, isNew: false })
})

/** The classic, 64-bit offset and CDF-5 formats. */
export const classic: Codec = { open, create, update, openToExtend }
