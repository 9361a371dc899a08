import { BadArgument, type PlatformError } from "@effect/platform/Error"
import * as FileSystem from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import * as Stream from "effect/Stream"
import * as Fs from "node:fs"
import { dirname, join } from "node:path"
import { openBlocking } from "../blockingFile.ts"
import { quickCalls, readWhole, temporaryFolder, writeWhole } from "../fileSystemCalls.ts"
import { type Attempt, attemptNow } from "../fileSystemErrors.ts"
import { offerOnMachine } from "../offerOnMachine.ts"
import { adaptToWindows } from "../windows/fileSystem.ts"

const blockingCall = <A>(method: string, path: string | number, f: () => A): Effect.Effect<A, PlatformError> =>
  Effect.suspend(() => attemptNow(method, path, () => Effect.succeed(f())))

/** A `FileSystem` that never needs the event loop. */
export const makeBlockingFileSystem = (): FileSystem.FileSystem => {
  const attempt: Attempt = (method, path, calls) => Effect.suspend(() => attemptNow(method, path, calls))
  const quick = quickCalls(attempt)
  const remove: FileSystem.FileSystem["remove"] = (path, { force = false, recursive = false } = {}) =>
    blockingCall("remove", path, () => Fs.rmSync(path, { force, recursive }))
  const writeFile: FileSystem.FileSystem["writeFile"] = (path, data, options) =>
    blockingCall("writeFile", path, () => writeWhole(path, data, options))
  const makeTempFile: FileSystem.FileSystem["makeTempFile"] = (options) =>
    quick.makeTempDirectory(options).pipe(
      Effect.map((folder) => join(folder, `file${options?.suffix ?? ""}`)),
      Effect.tap((path) => writeFile(path, new Uint8Array()))
    )
  const fs = FileSystem.make({
    ...quick,
    copy: (from, to, { overwrite = false, preserveTimestamps = false } = {}) =>
      blockingCall("copy", from, () => Fs.cpSync(from, to, { force: overwrite, preserveTimestamps, recursive: true })),
    copyFile: (from, to) => blockingCall("copyFile", from, () => Fs.copyFileSync(from, to)),
    makeTempDirectoryScoped: temporaryFolder({ ...quick, remove }),
    makeTempFile,
    makeTempFileScoped: (options) =>
      Effect.acquireRelease(makeTempFile(options), (path) => Effect.orDie(remove(dirname(path), { recursive: true }))),
    open: openBlocking(attempt),
    readFile: (path) => blockingCall("readFile", path, () => readWhole(path)),
    remove,
    truncate: (path, length = 0) => blockingCall("truncate", path, () => Fs.truncateSync(path, Number(length))),
    watch: () =>
      Stream.fail(
        new BadArgument({ module: "FileSystem", method: "watch", description: "use toPromiseFunction to watch files" })
      ),
    writeFile
  })
  return offerOnMachine(adaptToWindows({ ...fs, exists: quick.exists }, attempt))
}
