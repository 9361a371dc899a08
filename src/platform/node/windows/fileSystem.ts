import type { PlatformError } from "@effect/platform/Error"
import type { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import * as Fs from "node:fs"
import { isAbsolute } from "node:path"
import { isWindows } from "../../../core/hooks/windows.ts"
import { runEnder } from "../../../wrap/windows/endRun.ts"
import type { Attempt } from "../fileSystemErrors.ts"
import { isFolder, isOutOfReach, isReadOnly, leadsToFolder, lookAt } from "./entries.ts"
import { mayBeHeld, retryWhile } from "./heldFiles.ts"
import { endRun } from "./processTree.ts"
import { removeTree } from "./removeTree.ts"

const WRITABLE = 0o666
const READ_ONLY = 0o444

type Call<Args extends Array<unknown>, A, R> = (...args: Args) => Effect.Effect<A, PlatformError, R>

const cannotBeWritten = (path: string): boolean => isFolder(path) || isReadOnly(path)

/** `call`, tried again while its file is held. `isHopeless` tells the refusals that no waiting mends. */
const patient =
  <Args extends Array<unknown>, A, R>(
    call: Call<Args, A, R>,
    isHopeless?: (...args: Args) => boolean
  ): Call<Args, A, R> =>
  (...args) => retryWhile(call(...args), (error) => mayBeHeld(error) && !isHopeless?.(...args))

/** Windows replaces no file that is marked read-only, where other systems only ask about its folder. */
const renameOverReadOnly = (fs: FileSystem): FileSystem["rename"] => (from, to) =>
  Effect.catchIf(
    fs.rename(from, to),
    (error) => mayBeHeld(error) && !isFolder(to) && isReadOnly(to),
    () =>
      Effect.zipRight(
        fs.chmod(to, WRITABLE),
        Effect.onError(fs.rename(from, to), () => Effect.ignore(fs.chmod(to, READ_ONLY)))
      )
  )

/** A symbolic link takes a right that few users have. A junction does not, but leads only to a local folder. */
const symlinkOrJunction = (fs: FileSystem, attempt: Attempt): FileSystem["symlink"] => (target, path) =>
  Effect.catchIf(
    fs.symlink(target, path),
    (error) => mayBeHeld(error) && isAbsolute(target) && leadsToFolder(target),
    () => attempt("symlink", target, () => Effect.succeed(Fs.symlinkSync(target, path, "junction")))
  )

const removePatiently = (fs: FileSystem, attempt: Attempt): FileSystem["remove"] => {
  const unlink = patient((path: string) => attempt("remove", path, () => Effect.succeed(Fs.unlinkSync(path))))
  const removeOther = patient(fs.remove)
  return (path, options) =>
    Effect.suspend(() => {
      const entry = lookAt(path)
      if (entry?.isSymbolicLink()) return unlink(path)
      return entry?.isDirectory() && options?.recursive ? removeTree(attempt, path) : removeOther(path, options)
    })
}

const adapt = (fs: FileSystem, attempt: Attempt): FileSystem => ({
  ...fs,
  access: patient(fs.access, (path, options) => options?.writable === true || isOutOfReach(path)),
  copyFile: patient(fs.copyFile, (from, to) => isFolder(from) || cannotBeWritten(to)),
  exists: patient(fs.exists, isOutOfReach),
  open: patient(fs.open, (path, options) => (options?.flag ?? "r") !== "r" && cannotBeWritten(path)),
  readFile: patient(fs.readFile),
  readFileString: patient(fs.readFileString),
  realPath: patient(fs.realPath, isOutOfReach),
  remove: removePatiently(fs, attempt),
  rename: patient(renameOverReadOnly(fs), (_, to) => isFolder(to)),
  stat: patient(fs.stat, isOutOfReach),
  symlink: symlinkOrJunction(fs, attempt),
  truncate: patient(fs.truncate, (path) => cannotBeWritten(path)),
  writeFile: patient(fs.writeFile, (path) => cannotBeWritten(path)),
  writeFileString: patient(fs.writeFileString, (path) => cannotBeWritten(path))
})

/** On Windows, every call that a held file can stop waits for it, and a link to a folder needs no special right. */
export const adaptToWindows = (fs: FileSystem, attempt: Attempt): FileSystem =>
  isWindows(fs) ? runEnder.offer(adapt(fs, attempt), endRun) : fs
