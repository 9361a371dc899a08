import type { PlatformError } from "@effect/platform/Error"
import * as FileSystem from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import type { Scope } from "effect/Scope"
import { Errno } from "./errno.ts"
import { infoOf } from "./inode.ts"
import type { OpenFile } from "./openFile.ts"
import { systemCall } from "./systemCall.ts"
import type { Volume } from "./volume.ts"

/** A `File` with its own position, valid until the scope closes. */
export const makeHandle = (
  volume: Volume,
  file: OpenFile,
  fd: number
): Effect.Effect<FileSystem.File, never, Scope> => {
  let position = 0
  let closed = false

  const call = <A>(method: string, operation: () => A): Effect.Effect<A, PlatformError> =>
    systemCall(volume, method, fd, () => {
      if (closed) throw new Errno("EBADF", String(fd))
      if (position < 0) throw new RangeError(`The position ${position} lies before the start of the file`)
      return operation()
    })

  const read = (length: number): Uint8Array => {
    const data = file.read(position, length)
    position += data.length
    return data
  }

  const write = (data: Uint8Array): FileSystem.Size => {
    file.write(data, position)
    if (!file.appends) position += data.length
    return FileSystem.Size(data.length)
  }

  const handle: FileSystem.File = {
    [FileSystem.FileTypeId]: FileSystem.FileTypeId,
    fd: FileSystem.FileDescriptor(fd),
    stat: call("stat", () => infoOf(file.node)),
    sync: call("sync", () => file.sync()),
    seek: (offset, from) =>
      Effect.sync(() => FileSystem.Size(position = Number(offset) + (from === "current" ? position : 0))),
    read: (buffer) =>
      call("read", () => {
        const data = read(buffer.length)
        buffer.set(data)
        return FileSystem.Size(data.length)
      }),
    readAlloc: (size) =>
      call("readAlloc", () => Option.liftPredicate(read(Number(size)).slice(), (data) => data.length > 0)),
    truncate: (length = 0) =>
      call("truncate", () => {
        file.truncate(Number(length))
        if (!file.appends) position = Math.min(position, Number(length))
      }),
    write: (data) => call("write", () => write(data)),
    writeAll: (data) => call("writeAll", () => void write(data))
  }
  return Effect.acquireRelease(Effect.succeed(handle), () => Effect.sync(() => closed = true))
}
