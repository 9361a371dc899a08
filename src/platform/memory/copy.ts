import type { CopyOptions } from "@effect/platform/FileSystem"
import { Errno } from "./errno.ts"
import { OpenFile } from "./openFile.ts"
import { makeDirectory, parentOf, readDirectory, readLink, remove, symlink } from "./tree.ts"
import { isInside, type Volume, within, workingDirectory } from "./volume.ts"

/** An absolute path with `.` and `..` taken out by spelling alone. */
const normalize = (path: string): string => {
  const names: Array<string> = []
  for (const name of within(workingDirectory, path).split("/")) {
    if (name === "..") names.pop()
    else if (name !== "" && name !== ".") names.push(name)
  }
  return `/${names.join("/")}`
}

export const copyFile = (volume: Volume, from: string, to: string): void => {
  const source = new OpenFile(volume, from, "r")
  if (volume.lookUp(to)?.node === source.node) return
  const data = source.node.type === "File" ? source.read() : undefined
  if (data === undefined) {
    volume.locate(to, true)
    throw new Errno("EISDIR", from)
  }
  const target = new OpenFile(volume, to, "w")
  target.node.mode = source.node.mode
  target.write(data)
}

/** Follows Node's `fs.cp`: folders merge, files stay unless `overwrite`, and links become absolute. */
export const copy = (volume: Volume, from: string, to: string, options: CopyOptions = {}): void => {
  const { node: source, path: sourcePath } = volume.find(from, false)
  const existing = volume.lookUp(to, false)?.node
  if (existing === source) throw new Errno("ERR_FS_CP_EINVAL", to)
  if (existing && (existing.type === "Directory") !== (source.type === "Directory")) {
    throw new Errno(source.type === "Directory" ? "ERR_FS_CP_DIR_TO_NON_DIR" : "ERR_FS_CP_NON_DIR_TO_DIR", to)
  }
  if (source.type === "Directory" && isInside(normalize(from), normalize(to))) throw new Errno("ERR_FS_CP_EINVAL", to)
  makeDirectory(volume, parentOf(to), { recursive: true })

  if (source.type === "Directory") {
    if (isInside(sourcePath, volume.locate(to, false).path)) throw new Errno("ERR_FS_CP_EINVAL", to)
    if (!existing) makeDirectory(volume, to)
    for (const name of readDirectory(volume, from)) copy(volume, within(from, name), within(to, name), options)
    if (!existing) volume.find(to).node.mode = source.mode
  } else if (source.type === "SymbolicLink") {
    if (existing?.type === "SymbolicLink") remove(volume, to)
    symlink(volume, normalize(within(parentOf(from), readLink(volume, from))), to)
  } else if (!existing || options.overwrite) {
    if (existing) remove(volume, to)
    copyFile(volume, from, to)
    if (options.preserveTimestamps) Object.assign(volume.find(to).node, { atime: source.atime, mtime: source.mtime })
  }
}
