import type { PlatformError } from "@effect/platform/Error"
import { type File, FileDescriptor, type FileSystem, FileTypeId, Size } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import * as Fs from "node:fs"
import { infoOf } from "../fileSystemCalls.ts"
import { attemptNow } from "../fileSystemErrors.ts"

export const blockingCall = <A>(method: string, path: string | number, f: () => A): Effect.Effect<A, PlatformError> =>
  Effect.suspend(() => attemptNow(method, path, () => Effect.succeed(f())))

const fileOf = (fd: number, appends: boolean): File => {
  let offset = 0
  const readInto = (buffer: Uint8Array): number => {
    const count = Fs.readSync(fd, buffer, 0, buffer.length, offset)
    offset += count
    return count
  }
  const writeSome = (bytes: Uint8Array): number => {
    const count = Fs.writeSync(fd, bytes, 0, bytes.length, appends ? null : offset)
    if (!appends) offset += count
    return count
  }
  return {
    [FileTypeId]: FileTypeId,
    fd: FileDescriptor(fd),
    read: (buffer) => blockingCall("read", fd, () => Size(readInto(buffer))),
    readAlloc: (size) =>
      blockingCall("readAlloc", fd, () => {
        const buffer = new Uint8Array(Number(size))
        const count = readInto(buffer)
        return count === 0 ? Option.none() : Option.some(count === buffer.length ? buffer : buffer.slice(0, count))
      }),
    write: (bytes) => blockingCall("write", fd, () => Size(writeSome(bytes))),
    writeAll: (bytes) =>
      blockingCall("writeAll", fd, () => {
        for (let done = 0; done < bytes.length;) {
          const count = writeSome(bytes.subarray(done))
          if (count === 0) throw new Error("The system accepted no more bytes")
          done += count
        }
      }),
    seek: (by, from) => Effect.sync(() => Size(offset = (from === "start" ? 0 : offset) + Number(by))),
    truncate: (length = 0) =>
      blockingCall("truncate", fd, () => {
        Fs.ftruncateSync(fd, Number(length))
        if (!appends) offset = Math.min(offset, Number(length))
      }),
    stat: blockingCall("stat", fd, () => infoOf(Fs.fstatSync(fd))),
    sync: blockingCall("sync", fd, () => Fs.fsyncSync(fd))
  }
}

export const openBlocking: FileSystem["open"] = (path, { flag = "r", mode } = {}) =>
  Effect.acquireRelease(
    blockingCall("open", path, () => fileOf(Fs.openSync(path, flag, mode), flag.startsWith("a"))),
    ({ fd }) => Effect.orDie(blockingCall("open", fd, () => Fs.closeSync(fd)))
  )
