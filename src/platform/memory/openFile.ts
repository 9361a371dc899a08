import type { OpenFlag } from "@effect/platform/FileSystem"
import { Errno } from "./errno.ts"
import { type Inode, READ, type RegularFile, requirePermission, resize, WRITE } from "./inode.ts"
import type { Volume } from "./volume.ts"

/** An open file, which outlives its name as on POSIX. */
export class OpenFile {
  readonly node: Inode
  readonly appends: boolean
  private readonly volume: Volume
  private readonly path: string
  private readonly readable: boolean
  private readonly writable: boolean

  constructor(volume: Volume, path: string, flag: OpenFlag, mode = 0o666) {
    if (!/^(r|[wa]x?)\+?$/.test(flag)) throw new TypeError(`"${flag}" is not a flag for opening a file`)
    const exclusive = flag.includes("x")
    const place = flag[0] === "r" ? volume.find(path) : volume.locate(path, !exclusive)
    this.volume = volume
    this.path = place.path
    this.appends = flag[0] === "a"
    this.readable = flag[0] === "r" || flag.endsWith("+")
    this.writable = flag !== "r"
    volume.faults.check("open", place.path)
    if (place.node === undefined || exclusive) {
      if (path.endsWith("/")) throw new Errno("EISDIR", path)
      this.node = { ...volume.metadata(mode), type: "File", bytes: new Uint8Array(), size: 0 }
      volume.create(place, this.node)
    } else {
      this.node = place.node
      if (this.writable && this.node.type === "Directory") throw new Errno("EISDIR", path)
      requirePermission(this.node, (this.readable ? READ : 0) | (this.writable ? WRITE : 0), path)
      if (flag[0] === "w") this.truncate(0)
    }
  }

  /** A view that the next write may change. */
  read(position = 0, length = Infinity): Uint8Array {
    const file = this.file(this.readable, "EBADF")
    this.volume.faults.check("read", this.path)
    return file.bytes.subarray(position, Math.min(file.size, position + length))
  }

  write(data: Uint8Array, position = 0): void {
    const file = this.file(this.writable, "EBADF")
    this.volume.faults.check("write", this.path)
    if (data.length === 0) return
    const start = this.appends ? file.size : position
    if (start + data.length > file.size) resize(file, start + data.length, this.path)
    file.bytes.set(data, start)
    this.touch()
  }

  truncate(size: number): void {
    resize(this.file(this.writable, "EINVAL"), Math.max(0, size), this.path)
    this.touch()
  }

  sync(): void {
    this.volume.faults.check("sync", this.path)
  }

  private file(allowed: boolean, otherwise: string): RegularFile {
    if (!allowed) throw new Errno(otherwise, this.path)
    if (this.node.type !== "File") throw new Errno("EISDIR", this.path)
    return this.node
  }

  private touch(): void {
    this.node.mtime = this.volume.now
    this.volume.notify("Update", this.path)
  }
}

export const readFile = (volume: Volume, path: string): Uint8Array => new OpenFile(volume, path, "r").read().slice()

export const writeFile = (volume: Volume, path: string, data: Uint8Array, flag: OpenFlag = "w", mode?: number): void =>
  new OpenFile(volume, path, flag, mode).write(data)
