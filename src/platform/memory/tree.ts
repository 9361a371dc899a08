import type { MakeDirectoryOptions, RemoveOptions } from "@effect/platform/FileSystem"
import { folderOf } from "../../core/files/paths.ts"
import { Errno } from "./errno.ts"
import { type Directory, type Inode, READ, requirePermission, WRITE } from "./inode.ts"
import { type Found, isInside, type Volume, within } from "./volume.ts"

export const parentOf = (path: string): string => {
  let end = path.length
  while (end > 1 && path[end - 1] === "/") end--
  return folderOf(path.slice(0, end))
}

export const makeDirectory = (volume: Volume, path: string, options: MakeDirectoryOptions = {}): void => {
  if (options.recursive && path !== "") {
    if (!volume.lookUp(parentOf(path), false)) makeDirectory(volume, parentOf(path), options)
    if (volume.lookUp(path, false) && volume.find(path).node.type === "Directory") return
  }
  volume.create(volume.locate(path, false), volume.newDirectory(options.mode ?? 0o777))
}

/** Everything below a folder by relative path, parents first. Links are not followed. */
export const descendants = (folder: Directory): Array<readonly [string, Inode]> => {
  const found: Array<readonly [string, Inode]> = [...folder.entries]
  for (const [path, node] of found) {
    if (node.type === "Directory") { for (const [name, child] of node.entries) found.push([`${path}/${name}`, child]) }
  }
  return found
}

export const readDirectory = (volume: Volume, path: string, recursive = false): Array<string> => {
  const { node } = volume.find(path)
  if (node.type !== "Directory") throw new Errno("ENOTDIR", path)
  requirePermission(node, READ, path)
  return (recursive ? descendants(node).map(([name]) => name) : [...node.entries.keys()]).sort()
}

const removeTree = (volume: Volume, place: Found): void => {
  const { node: parent, path } = place
  if (parent === volume.root) throw new Errno("EBUSY", path)
  requirePermission(place.parent, WRITE, path)
  volume.faults.check("remove", path)
  if (parent.type === "Directory") {
    for (const [name, node] of parent.entries) removeTree(volume, { parent, name, node, path: within(path, name) })
  }
  volume.detach(place)
}

export const remove = (volume: Volume, path: string, options: RemoveOptions = {}): void => {
  const place = options.force ? volume.lookUp(path, false) : volume.find(path, false)
  if (place === undefined) return
  if (place.node.type === "Directory" && !options.recursive) throw new Errno("ERR_FS_EISDIR", path)
  if (/(^|\/)\.\.?\/?$/.test(path)) throw new Errno("EINVAL", path)
  removeTree(volume, place)
}

export const rename = (volume: Volume, oldPath: string, newPath: string): void => {
  const from = volume.locate(oldPath, false)
  const to = volume.locate(newPath, false)
  if (from.node === undefined) throw new Errno("ENOENT", oldPath)
  if (from.node === to.node) return
  const movesFolder = from.node.type === "Directory"
  if (!movesFolder && newPath.endsWith("/")) throw new Errno("ENOTDIR", newPath)
  if (isInside(from.path, to.path)) throw new Errno("EINVAL", oldPath)
  if (isInside(to.path, from.path)) throw new Errno("ENOTEMPTY", newPath)
  requirePermission(from.parent, WRITE, oldPath)
  requirePermission(to.parent, WRITE, newPath)
  if (to.node?.type === "Directory") {
    if (!movesFolder) throw new Errno("EISDIR", newPath)
    if (to.node.entries.size > 0) throw new Errno("ENOTEMPTY", newPath)
  } else if (to.node && movesFolder) throw new Errno("ENOTDIR", newPath)
  volume.faults.check("rename", from.path, to.path)
  if (to.node) to.node.links--
  volume.detach(from as Found)
  volume.attach(to, from.node)
}

export const link = (volume: Volume, existing: string, path: string): void => {
  const { node } = volume.find(existing, false)
  const place = volume.locate(path, false)
  if (node.type === "Directory" && place.node === undefined) throw new Errno("EPERM", existing)
  volume.create(place, node)
}

export const symlink = (volume: Volume, target: string, path: string): void => {
  if (target === "") throw new Errno("ENOENT", path)
  volume.create(volume.locate(path, false), { ...volume.metadata(0), mode: 0o777, type: "SymbolicLink", target })
}

export const readLink = (volume: Volume, path: string): string => {
  const { node } = volume.find(path, false)
  if (node.type !== "SymbolicLink") throw new Errno("EINVAL", path)
  return node.target
}
