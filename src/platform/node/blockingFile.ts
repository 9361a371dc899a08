import type { PlatformError } from "@effect/platform/Error"
import { type File, FileDescriptor, type FileSystem, FileTypeId, Size } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import * as Fs from "node:fs"
import { positionalCalls } from "../../core/hooks/directCalls.ts"
import { infoOf } from "./fileSystemCalls.ts"
import type { Attempt } from "./fileSystemErrors.ts"

const fileOf = (fd: number, appends: boolean, attempt: Attempt): File => {
  const call = <A>(method: string, f: () => A): Effect.Effect<A, PlatformError> =>
    attempt(method, fd, () => Effect.succeed(f()))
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
  const writeAll = (bytes: Uint8Array): number => {
    for (let done = 0; done < bytes.length;) {
      const count = writeSome(bytes.subarray(done))
      if (count === 0) throw new Error("The system accepted no more bytes")
      done += count
    }
    return bytes.length
  }
  const seekAnd = (method: string, move: typeof readInto) => (position: number, bytes: Uint8Array) =>
    call(method, () => {
      offset = position
      return move(bytes)
    })
  const file: File = {
    [FileTypeId]: FileTypeId,
    fd: FileDescriptor(fd),
    read: (buffer) => call("read", () => Size(readInto(buffer))),
    readAlloc: (size) =>
      call("readAlloc", () => {
        const buffer = new Uint8Array(Number(size))
        const count = readInto(buffer)
        return count === 0 ? Option.none() : Option.some(count === buffer.length ? buffer : buffer.slice(0, count))
      }),
    write: (bytes) => call("write", () => Size(writeSome(bytes))),
    writeAll: (bytes) => call("writeAll", () => void writeAll(bytes)),
    seek: (by, from) => Effect.sync(() => Size(offset = (from === "start" ? 0 : offset) + Number(by))),
    truncate: (length = 0) =>
      call("truncate", () => {
        Fs.ftruncateSync(fd, Number(length))
        if (!appends) offset = Math.min(offset, Number(length))
      }),
    stat: call("stat", () => infoOf(Fs.fstatSync(fd))),
    sync: call("sync", () => Fs.fsyncSync(fd))
  }
  return positionalCalls.offer(file, { read: seekAnd("read", readInto), write: seekAnd("writeAll", writeAll) })
}

/** An `open` whose handles make their calls synchronously. */
export const openBlocking = (attempt: Attempt): FileSystem["open"] => (path, { flag = "r", mode } = {}) =>
  Effect.acquireRelease(
    attempt("open", path, () => Effect.succeed(fileOf(Fs.openSync(path, flag, mode), flag.startsWith("a"), attempt))),
    ({ fd }) => Effect.orDie(attempt("open", fd, () => Effect.succeed(Fs.closeSync(fd))))
  )
