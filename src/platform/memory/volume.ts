import { resolveIn } from "../../core/files/paths.ts"
import { Errno } from "./errno.ts"
import { Faults } from "./faults.ts"
import { type Directory, type Inode, type Metadata, requirePermission, SEARCH, toBytes, WRITE } from "./inode.ts"

/** Where relative paths start. */
export const workingDirectory = "/project"
export const temporaryDirectory = "/tmp"

const maxLinksFollowed = 40
const maxNameBytes = 255
const maxPathLength = 4095
const umask = 0o022

export type Change = "Create" | "Update" | "Remove"

/** A name in a folder, and what it holds if anything. `path` is absolute and free of links. */
export interface Place {
  readonly parent: Directory
  readonly name: string
  readonly path: string
  readonly node: Inode | undefined
}

export type Found = Place & { readonly node: Inode }

export const within = (folder: string, path: string): string => path === "" ? path : resolveIn(folder, path)

export const isInside = (folder: string, path: string): boolean => path.startsWith(folder === "/" ? "/" : `${folder}/`)

/** The tree of inodes. It is synchronous and throws `Errno`, so that plain functions can use it too. */
export class Volume {
  readonly faults = new Faults()
  readonly watchers = new Set<(change: Change, path: string) => void>()
  /** Callers set this from their own `Clock` before each operation. */
  now: number
  readonly root: Directory
  private inodes = 0

  constructor(now: number) {
    this.now = now
    this.root = this.newDirectory(0o777)
  }

  metadata(mode: number): Metadata {
    const { now } = this
    const owner = { uid: 1000, gid: 1000 }
    return {
      ino: ++this.inodes,
      mode: mode & 0o7777 & ~umask,
      links: 0,
      atime: now,
      mtime: now,
      birthtime: now,
      ...owner
    }
  }

  newDirectory(mode: number): Directory {
    return { ...this.metadata(mode), type: "Directory", entries: new Map() }
  }

  /** Walks a path as POSIX does. Only its last name may be missing; `follow` says whether that may be a link. */
  locate(path: string, follow: boolean): Place {
    if (path.includes("\0")) throw new TypeError("A path cannot hold a null byte")
    if (path === "") throw new Errno("ENOENT", path)
    if (path.length > maxPathLength) throw new Errno("ENAMETOOLONG", path)
    const namesOf = (text: string): Array<string> => text.split("/").filter((name) => name !== "").reverse()
    const pending = namesOf(path.startsWith("/") ? path : `${workingDirectory}/${path}`)
    const trail: Array<Found> = []
    const top: Found = { parent: this.root, name: "", path: "/", node: this.root }
    let followed = 0
    for (let name = pending.pop(); name !== undefined; name = pending.pop()) {
      const { node: parent, path: folder } = trail.at(-1) ?? top
      if (parent.type !== "Directory") throw new Errno("ENOTDIR", path)
      requirePermission(parent, SEARCH, path)
      if (name === "..") trail.pop()
      if (name === "." || name === "..") continue
      if (name.length > maxNameBytes / 3 && toBytes(name).length > maxNameBytes) throw new Errno("ENAMETOOLONG", path)
      const node = parent.entries.get(name)
      const place = { parent, name, path: `${folder === "/" ? "" : folder}/${name}` }
      if (node === undefined) {
        if (pending.length > 0) throw new Errno("ENOENT", path)
        return { ...place, node }
      }
      if (node.type === "SymbolicLink" && (follow || pending.length > 0 || path.endsWith("/"))) {
        if (++followed > maxLinksFollowed) throw new Errno("ELOOP", path)
        if (node.target.startsWith("/")) trail.length = 0
        pending.push(...namesOf(node.target))
      } else trail.push({ ...place, node })
    }
    const found = trail.at(-1) ?? top
    if (path.endsWith("/") && found.node.type !== "Directory") throw new Errno("ENOTDIR", path)
    return found
  }

  find(path: string, follow = true): Found {
    const place = this.locate(path, follow)
    if (place.node === undefined) throw new Errno("ENOENT", path)
    return place as Found
  }

  /** Like `find`, but `undefined` where the path or one of its folders is missing. */
  lookUp(path: string, follow = true): Found | undefined {
    try {
      return this.find(path, follow)
    } catch (error) {
      if (error instanceof Errno && error.code === "ENOENT") return undefined
      throw error
    }
  }

  create(place: Place, node: Inode): void {
    if (place.node !== undefined) throw new Errno("EEXIST", place.path)
    requirePermission(place.parent, WRITE, place.path)
    this.faults.check("create", place.path)
    this.attach(place, node)
  }

  attach(place: Place, node: Inode): void {
    place.parent.entries.set(place.name, node)
    place.parent.mtime = this.now
    node.links++
    this.notify("Create", place.path)
  }

  detach(place: Found): void {
    place.parent.entries.delete(place.name)
    place.parent.mtime = this.now
    place.node.links--
    this.notify("Remove", place.path)
  }

  notify(change: Change, path: string): void {
    for (const watcher of this.watchers) watcher(change, path)
  }
}
