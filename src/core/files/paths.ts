// Wrappers may not require the Path service. "/" separates names on every platform, and so does "\" in a path that
// starts with a drive or a server. Any other "\" is part of a name: pass a user's path through `withSlashes` before
// splitting it.
import type { FileSystem } from "@effect/platform/FileSystem"
import { isWindows } from "../hooks/windows.ts"

const WINDOWS_ROOT = /^([A-Za-z]:[\\/]|\\\\)/
/** As in `\\?\C:\x`. Node adds it wherever it is needed, and cannot look at a drive's root that has it. */
const LONG_PATH_PREFIX = /^\\\\\?\\(?=[A-Za-z]:\\)/
/** `C:x` lies in the current folder of drive C. */
const DRIVE_WITHOUT_ROOT = /^[A-Za-z]:(?![\\/])/

const isWindowsPath = (path: string): boolean => WINDOWS_ROOT.test(path)

/** `path`, spelled so that the functions of this file split it as the file system does. */
export const withSlashes = (fs: FileSystem, path: string): string => {
  if (!isWindows(fs)) return path
  if (isWindowsPath(path)) return path.replace(LONG_PATH_PREFIX, "")
  return path.replaceAll("\\", "/").replace(DRIVE_WITHOUT_ROOT, "$&./")
}

/** The one spelling of all those that Windows takes for the same absolute path. Other paths stay as they are. */
export const pathKey = (path: string): string => isWindowsPath(path) ? path.replaceAll("\\", "/").toUpperCase() : path

/** Whether a Windows path names a drive but no folder on it, as in `C:model.in`. */
export const lacksRoot = (path: string): boolean => DRIVE_WITHOUT_ROOT.test(path)

/** Whether `path` means the same from any folder. */
export const isAbsolute = (path: string): boolean => path.startsWith("/") || isWindowsPath(path)

/** Whether a word of a command is a path, and not a bare name that is looked for on PATH. */
export const hasFolder = (word: string): boolean => /[\\/]/.test(word)

const lastSeparator = (path: string): number =>
  Math.max(path.lastIndexOf("/"), isWindowsPath(path) ? path.lastIndexOf("\\") : -1)

/** `path` as seen from `folder`. */
export const resolveIn = (folder: string | undefined, path: string): string => {
  if (folder === undefined || folder === "" || folder === "." || isAbsolute(path)) return path
  return lastSeparator(folder) === folder.length - 1 ? folder + path : `${folder}/${path}`
}

/** The last name of a path. */
export const baseName = (path: string): string => path.slice(lastSeparator(path) + 1)

/** All but the last name of a path. A root is its own folder. */
export const folderOf = (path: string): string => {
  const end = lastSeparator(path)
  const rootLength = WINDOWS_ROOT.exec(path)?.[0].length ?? 1
  return end < 0 ? "." : path.slice(0, Math.max(end, rootLength))
}

/** The names along a path, without empty and "." ones. A drive counts as a name. */
export const segmentsOf = (path: string): Array<string> =>
  path.split(isWindowsPath(path) ? /[\\/]/ : "/").filter((name) => name !== "" && name !== ".")

/** A hidden file of ours beside `path`, on the same file system so that a rename is atomic. */
export const companionOf = (path: string, purpose: string): string =>
  `${path.slice(0, lastSeparator(path) + 1)}.${baseName(path)}.partialwrap-${purpose}`

/** The name of a file under Python's `pid` protocol. */
export const withPid = (file: string, pid: number | undefined): string => pid === undefined ? file : `${file}.${pid}`
