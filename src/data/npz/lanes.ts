import type { File, FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import type { Scope } from "effect/Scope"
import { readAt } from "../../core/files/handles.ts"
import type { Transfer } from "./steps.ts"

const LANES = 4
const LONG_READ = 2 ** 24

const identityOf = ({ dev, ino, mtime, size }: File.Info): string | undefined =>
  Option.isSome(ino) && ino.value > 0 ? `${dev} ${ino.value} ${size} ${Option.getOrNull(mtime)?.getTime()}` : undefined

/** Another handle on the same file, or else `handle` itself: the name may have passed to a new file meanwhile. */
const reopen = (fs: FileSystem, file: string, handle: File): Effect.Effect<File, never, Scope> =>
  Effect.gen(function*() {
    const other = yield* fs.open(file)
    const identity = identityOf(yield* handle.stat)
    return identity !== undefined && identity === identityOf(yield* other.stat) ? other : handle
  }).pipe(Effect.orElseSucceed(() => handle))

/** Splits long reads over several handles. Most of their time goes to mapping fresh memory, which cores can share. */
export const readInLanes = (fs: FileSystem, file: string, handle: File): Transfer => (position, bytes) => {
  if (bytes.length < LONG_READ) return readAt(handle, file, position, bytes)
  const length = Math.ceil(bytes.length / LANES)
  const lanes = Array.from({ length: LANES }, (_, lane) =>
    Effect.flatMap(
      lane === 0 ? Effect.succeed(handle) : reopen(fs, file, handle),
      (own) => readAt(own, file, position + lane * length, bytes.subarray(lane * length, (lane + 1) * length))
    ))
  return Effect.scoped(Effect.all(lanes, { concurrency: "unbounded", discard: true }))
}
