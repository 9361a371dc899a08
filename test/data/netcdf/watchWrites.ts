import { FileSystem } from "@effect/platform"
import { Effect } from "effect"

/**
 * Runs `work`, and gives the bytes that its handles moved, and what a kill after each of their writes would leave: the
 * file, and the one named `beside` if that is there.
 */
export const watchWrites = <E>(file: string, work: Effect.Effect<unknown, E, FileSystem.FileSystem>, beside?: string) =>
  Effect.gen(function*() {
    const fs = yield* FileSystem.FileSystem
    const seen = { states: [] as Array<{ bytes: Uint8Array; note: Uint8Array | undefined }>, bytesMoved: 0 }
    const record = Effect.orDie(Effect.gen(function*() {
      const note = beside !== undefined && (yield* fs.exists(beside)) ? yield* fs.readFile(beside) : undefined
      seen.states.push({ bytes: yield* fs.readFile(file), note })
    }))
    const watch = (handle: FileSystem.File): FileSystem.File => ({
      ...handle,
      stat: handle.stat,
      seek: (offset, from) => handle.seek(offset, from),
      read: (buffer) => Effect.tap(handle.read(buffer), (count) => void (seen.bytesMoved += Number(count))),
      writeAll: (bytes) => (seen.bytesMoved += bytes.length, Effect.zipRight(handle.writeAll(bytes), record)),
      truncate: (length) => Effect.zipRight(handle.truncate(length), record)
    })
    const open: typeof fs.open = (path, options) => Effect.map(fs.open(path, options), watch)
    yield* Effect.provideService(work, FileSystem.FileSystem, { ...fs, open })
    return seen
  })
