import { BadArgument, type PlatformError } from "@effect/platform/Error"
import { type File, type FileSystem, Size, type WriteFileOptions } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import * as Fs from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import type { Attempt } from "./fileSystemErrors.ts"

/** An exception costs several times as much as the system call. */
export const IF_THERE = { throwIfNoEntry: false } as const

/** A trip through Node's thread pool costs many times what a small call does, so only a bigger file takes it. */
export const SMALL_BYTES = 1 << 20

const typeOf = (stats: Fs.Stats): File.Type => {
  if (stats.isFile()) return "File"
  if (stats.isDirectory()) return "Directory"
  if (stats.isSymbolicLink()) return "SymbolicLink"
  if (stats.isBlockDevice()) return "BlockDevice"
  if (stats.isCharacterDevice()) return "CharacterDevice"
  if (stats.isFIFO()) return "FIFO"
  return stats.isSocket() ? "Socket" : "Unknown"
}

export const infoOf = (stats: Fs.Stats): File.Info => ({
  type: typeOf(stats),
  size: Size(stats.size),
  mode: stats.mode,
  dev: stats.dev,
  atime: Option.fromNullable(stats.atime),
  mtime: Option.fromNullable(stats.mtime),
  birthtime: Option.fromNullable(stats.birthtime),
  uid: Option.fromNullable(stats.uid),
  gid: Option.fromNullable(stats.gid),
  ino: Option.fromNullable(stats.ino),
  rdev: Option.fromNullable(stats.rdev),
  nlink: Option.fromNullable(stats.nlink),
  blocks: Option.fromNullable(stats.blocks),
  blksize: Option.map(Option.fromNullable(stats.blksize), Size)
})

/** Small files come in a slice of Node's shared pool, which would mislead a reader that uses `bytes.buffer`. */
export const readWhole = (path: string): Uint8Array => {
  const bytes = Fs.readFileSync(path)
  if (bytes.byteLength === bytes.buffer.byteLength) return bytes
  const own = Buffer.allocUnsafeSlow(bytes.length)
  own.set(bytes)
  return own
}

export const writeWhole = (path: string, data: Uint8Array | string, options: WriteFileOptions | undefined): void =>
  Fs.writeFileSync(path, data, { encoding: "utf8", flag: options?.flag ?? "w", mode: options?.mode ?? 0o666 })

const utf8 = new TextDecoder()

export const decode = (bytes: Uint8Array, encoding: string | undefined): Effect.Effect<string, PlatformError> => {
  try {
    return Effect.succeed((encoding === undefined ? utf8 : new TextDecoder(encoding)).decode(bytes))
  } catch (cause) {
    const description = "invalid encoding"
    return Effect.fail(new BadArgument({ module: "FileSystem", method: "readFileString", description, cause }))
  }
}

const exists = (path: string): boolean => {
  try {
    const entry = Fs.lstatSync(path, IF_THERE)
    if (entry === undefined || !entry.isSymbolicLink()) return entry !== undefined
  } catch {
    // The error to report is that of `access`.
  }
  try {
    Fs.accessSync(path)
    return true
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ENOENT") return false
    throw error
  }
}

type QuickCall =
  | "access"
  | "chmod"
  | "chown"
  | "exists"
  | "link"
  | "makeDirectory"
  | "makeTempDirectory"
  | "readDirectory"
  | "readLink"
  | "realPath"
  | "rename"
  | "stat"
  | "symlink"
  | "utimes"

/** The calls that move no file content, made synchronously. */
export const quickCalls = (attempt: Attempt): Pick<FileSystem, QuickCall> => {
  const call = <A>(method: string, path: string, f: () => A): Effect.Effect<A, PlatformError> =>
    attempt(method, path, () => Effect.succeed(f()))
  return {
    access: (path, options) => {
      const mode = (options?.readable ? Fs.constants.R_OK : 0) | (options?.writable ? Fs.constants.W_OK : 0)
      return call("access", path, () => Fs.accessSync(path, mode))
    },
    chmod: (path, mode) => call("chmod", path, () => Fs.chmodSync(path, mode)),
    chown: (path, uid, gid) => call("chown", path, () => Fs.chownSync(path, uid, gid)),
    exists: (path) => call("access", path, () => exists(path)),
    link: (from, to) => call("link", from, () => Fs.linkSync(from, to)),
    makeDirectory: (path, { mode = 0o777, recursive = false } = {}) =>
      call("makeDirectory", path, () => void Fs.mkdirSync(path, { mode, recursive })),
    makeTempDirectory: (options) =>
      Effect.suspend(() => {
        const parent = join(options?.directory ?? tmpdir(), ".")
        const start = options?.prefix ? join(parent, options.prefix) : `${parent}/`
        return call("makeTempDirectory", start, () => Fs.mkdtempSync(start))
      }),
    readDirectory: (path, { recursive = false } = {}) =>
      call("readDirectory", path, () => Fs.readdirSync(path, { encoding: "utf8", recursive })),
    readLink: (path) => call("readLink", path, () => Fs.readlinkSync(path)),
    // The native call is the faster, but refuses "" and words its errors differently.
    realPath: (path) =>
      call("realPath", path, () => {
        try {
          return Fs.realpathSync.native(path)
        } catch {
          return Fs.realpathSync(path)
        }
      }),
    rename: (from, to) => call("rename", from, () => Fs.renameSync(from, to)),
    stat: (path) => call("stat", path, () => infoOf(Fs.statSync(path))),
    symlink: (target, path) => call("symlink", target, () => Fs.symlinkSync(target, path)),
    utimes: (path, atime, mtime) => call("utime", path, () => Fs.utimesSync(path, atime, mtime))
  }
}

export const temporaryFolder =
  (
    fs: Pick<FileSystem, "makeTempDirectory" | "remove">
  ): FileSystem["makeTempDirectoryScoped"] =>
  (options) =>
    Effect.acquireRelease(fs.makeTempDirectory(options), (path) => Effect.orDie(fs.remove(path, { recursive: true })))
