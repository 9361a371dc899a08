import type { PlatformError } from "@effect/platform/Error"
import * as FileSystem from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import * as Queue from "effect/Queue"
import * as Stream from "effect/Stream"
import { privateIdentity } from "../../core/hooks/privateFileSystem.ts"
import { windows } from "../../core/hooks/windows.ts"
import { copy, copyFile } from "./copy.ts"
import { makeHandle } from "./handle.ts"
import { infoOf, type Inode, READ, requirePermission, WRITE } from "./inode.ts"
import { OpenFile, readFile, writeFile } from "./openFile.ts"
import { systemCall } from "./systemCall.ts"
import { link, makeDirectory, parentOf, readDirectory, readLink, remove, rename, symlink } from "./tree.ts"
import { type Change, isInside, temporaryDirectory, type Volume, within } from "./volume.ts"

// As in Node, a number is in seconds.
const milliseconds = (time: Date | number): number => typeof time === "number" ? time * 1000 : time.getTime()

const watch = (volume: Volume, path: string, recursive: boolean): Stream.Stream<FileSystem.WatchEvent, PlatformError> =>
  Stream.unwrapScoped(Effect.gen(function*() {
    const watched = yield* systemCall(volume, "watch", path, () => volume.find(path))
    const events = yield* Queue.unbounded<FileSystem.WatchEvent>()
    const watcher = (change: Change, changed: string): void => {
      if (changed !== watched.path && !isInside(watched.path, changed)) return
      const name = changed === watched.path ? watched.name : changed.slice(within(watched.path, "x").length - 1)
      if (recursive || !name.includes("/")) events.unsafeOffer(FileSystem[`WatchEvent${change}`]({ path: name }))
    }
    yield* Effect.acquireRelease(
      Effect.sync(() => volume.watchers.add(watcher)),
      () => Effect.sync(() => volume.watchers.delete(watcher))
    )
    return Stream.fromQueue(events)
  }))

export const makeFileSystem = (volume: Volume): FileSystem.FileSystem => {
  let lastDescriptor = 2
  let temporaryNames = 0

  const call = <A>(method: string, path: string, operation: () => A): Effect.Effect<A, PlatformError> =>
    systemCall(volume, method, path, operation)

  const change = (method: string, path: string, fields: Partial<Inode>): Effect.Effect<void, PlatformError> =>
    call(method, path, () => {
      const found = volume.find(path)
      Object.assign(found.node, fields)
      volume.notify("Update", found.path)
    })

  const makeTempDirectory: FileSystem.FileSystem["makeTempDirectory"] = (options = {}) => {
    const { directory = temporaryDirectory, prefix = "" } = options
    return call("makeTempDirectory", directory, () => {
      let path: string
      do path = `${directory.replace(/\/$/, "")}/${prefix}${String(++temporaryNames).padStart(6, "0")}`
      while (volume.lookUp(path, false))
      makeDirectory(volume, path, { mode: 0o700 })
      return path
    })
  }

  const makeTempFile: FileSystem.FileSystem["makeTempFile"] = (options) =>
    makeTempDirectory(options).pipe(
      Effect.map((folder) => `${folder}/file${options?.suffix ?? ""}`),
      Effect.tap((path) => call("makeTempFile", path, () => new OpenFile(volume, path, "w")))
    )

  const discard = (folder: string): Effect.Effect<void> =>
    Effect.orDie(call("remove", folder, () => remove(volume, folder, { recursive: true })))

  const fs = FileSystem.make({
    access: (path, options) =>
      call(
        "access",
        path,
        () =>
          requirePermission(
            volume.find(path).node,
            (options?.readable ? READ : 0) | (options?.writable ? WRITE : 0),
            path
          )
      ),
    chmod: (path, mode) => change("chmod", path, { mode: mode & 0o7777 }),
    chown: (path, uid, gid) => change("chown", path, { ...uid >= 0 && { uid }, ...gid >= 0 && { gid } }),
    copy: (from, to, options) => call("copy", from, () => copy(volume, from, to, options)),
    copyFile: (from, to) => call("copyFile", from, () => copyFile(volume, from, to)),
    link: (from, to) => call("link", from, () => link(volume, from, to)),
    makeDirectory: (path, options) => call("makeDirectory", path, () => makeDirectory(volume, path, options)),
    makeTempDirectory,
    makeTempDirectoryScoped: (options) => Effect.acquireRelease(makeTempDirectory(options), discard),
    makeTempFile,
    makeTempFileScoped: (options) => Effect.acquireRelease(makeTempFile(options), (file) => discard(parentOf(file))),
    open: (path, options) =>
      Effect.flatMap(
        call("open", path, () => new OpenFile(volume, path, options?.flag ?? "r", options?.mode)),
        (file) => makeHandle(volume, file, ++lastDescriptor)
      ),
    readDirectory: (path, options) =>
      call("readDirectory", path, () => readDirectory(volume, path, options?.recursive)),
    readFile: (path) => call("readFile", path, () => readFile(volume, path)),
    readLink: (path) => call("readLink", path, () => readLink(volume, path)),
    realPath: (path) => call("realPath", path, () => volume.find(path || ".").path),
    remove: (path, options) => call("remove", path, () => remove(volume, path, options)),
    rename: (from, to) => call("rename", from, () => rename(volume, from, to)),
    stat: (path) => call("stat", path, () => infoOf(volume.find(path).node)),
    symlink: (target, path) => call("symlink", target, () => symlink(volume, target, path)),
    truncate: (path, length = 0) =>
      call("truncate", path, () => new OpenFile(volume, path, "r+").truncate(Number(length))),
    utimes: (path, atime, mtime) => change("utimes", path, { atime: milliseconds(atime), mtime: milliseconds(mtime) }),
    watch: (path, options) => watch(volume, path, options?.recursive ?? false),
    writeFile: (path, data, options) =>
      call("writeFile", path, () => writeFile(volume, path, data, options?.flag, options?.mode))
  })
  return privateIdentity.offer(windows.offer(fs, undefined), {})
}
