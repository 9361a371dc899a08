import * as FileSystem from "@effect/platform/FileSystem"
import * as Option from "effect/Option"
import { Errno } from "./errno.ts"

export interface Metadata {
  readonly ino: number
  readonly birthtime: number
  mode: number
  links: number
  uid: number
  gid: number
  atime: number
  mtime: number
}

/** `bytes` has room to grow, and holds only zeros past `size`. */
export type RegularFile = Metadata & { readonly type: "File"; bytes: Uint8Array; size: number }
export type Directory = Metadata & { readonly type: "Directory"; readonly entries: Map<string, Inode> }
export type SymbolicLink = Metadata & { readonly type: "SymbolicLink"; readonly target: string }
export type Inode = RegularFile | Directory | SymbolicLink

export const READ = 0o400
export const WRITE = 0o200
export const SEARCH = 0o100

const maxFileSize = 2 ** 31 - 1
const typeBits = { File: 0o100000, Directory: 0o040000, SymbolicLink: 0o120000 }

/** Every caller counts as the owner, and none as root. */
export const requirePermission = (node: Inode, bits: number, path: string): void => {
  if ((node.mode & bits) !== bits) throw new Errno("EACCES", path)
}

export const resize = (file: RegularFile, size: number, path: string): void => {
  if (!Number.isInteger(size) || size < 0) throw new RangeError(`${size} is not a file size`)
  if (size > maxFileSize) throw new Errno("EFBIG", path)
  if (size === 0) file.bytes = new Uint8Array()
  else if (size > file.bytes.length) {
    // Doubling keeps a long series of appends linear.
    const grown = new Uint8Array(Math.min(maxFileSize, Math.max(size, 2 * file.bytes.length)))
    grown.set(file.bytes)
    file.bytes = grown
  } else file.bytes.fill(0, size, file.size)
  file.size = size
}

export const toBytes = (content: string | Uint8Array): Uint8Array =>
  typeof content === "string" ? new TextEncoder().encode(content) : content

export const toText = (bytes: Uint8Array): string => new TextDecoder().decode(bytes)

export const concatenate = (parts: ReadonlyArray<Uint8Array>): Uint8Array => {
  const whole = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0))
  let offset = 0
  for (const part of parts) {
    whole.set(part, offset)
    offset += part.length
  }
  return whole
}

export const infoOf = (node: Inode): FileSystem.File.Info => {
  const size = node.type === "File" ? node.size : 4096
  return {
    type: node.type,
    mtime: Option.some(new Date(node.mtime)),
    atime: Option.some(new Date(node.atime)),
    birthtime: Option.some(new Date(node.birthtime)),
    dev: 1,
    rdev: Option.some(0),
    ino: Option.some(node.ino),
    mode: typeBits[node.type] | node.mode,
    nlink: Option.some(node.links),
    uid: Option.some(node.uid),
    gid: Option.some(node.gid),
    size: FileSystem.Size(size),
    blksize: Option.some(FileSystem.Size(4096)),
    blocks: Option.some(Math.ceil(size / 512))
  }
}
