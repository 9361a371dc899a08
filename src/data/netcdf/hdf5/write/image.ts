import * as Effect from "effect/Effect"
import type { Scope } from "effect/Scope"
import { refuse } from "../../../../core/errors/errors.ts"
import { type Hdf5, uniqueName } from "../library.ts"

// HDF5 reads back what it wrote and cannot wait for a FileSystem, so the file is in memory until it is finished.

export const LARGEST_FILE = 2 ** 31
export const PAGE = 2 ** 20

export const checkFileSize = (bytes: number): void => {
  if (bytes <= LARGEST_FILE) return
  refuse(
    `It takes at least ${bytes} bytes, and the limit for writing netCDF-4 is 2 GiB. ` +
      `Use deflate, several files or the format "cdf5".`
  )
}

/** A file's bytes in pages, so that growing copies nothing and only what changed is saved. */
export class Image {
  size = 0
  readonly pages: Array<Uint8Array | undefined> = []
  readonly changed = new Set<number>()

  read(position: number, length: number, into: Uint8Array = new Uint8Array(length)): Uint8Array {
    this.visit(position, length, (index, from, to, done) => {
      const page = this.pages[index]
      if (page === undefined) into.fill(0, done, done + to - from)
      else into.set(page.subarray(from, to), done)
    })
    return into
  }

  write(position: number, bytes: Uint8Array): void {
    this.visit(position, bytes.length, (index, from, to, done) => {
      const page = this.pages[index] ??= new Uint8Array(PAGE)
      page.set(bytes.subarray(done, done + to - from), from)
      this.changed.add(index)
    })
    this.size = Math.max(this.size, position + bytes.length)
  }

  private visit(
    position: number,
    length: number,
    use: (page: number, from: number, to: number, done: number) => void
  ): void {
    for (let done = 0; done < length;) {
      const from = (position + done) % PAGE
      const to = Math.min(PAGE, from + length - done)
      use(Math.floor((position + done) / PAGE), from, to, done)
      done += to - from
    }
  }
}

type Transfer = (stream: unknown, heap: Int8Array, offset: number, length: number, position: number) => number

/** The part of Emscripten's file node that is replaced. */
interface FileNode {
  usedBytes: number
  stream_ops: { read: Transfer; write: Transfer }
  node_ops: { setattr: (node: unknown, change: { size?: number }) => void }
}

/** Shows the image to HDF5 under the name that is returned, until the scope closes. */
export const mount = ({ FS }: Hdf5, image: Image): Effect.Effect<string, never, Scope> =>
  Effect.acquireRelease(
    Effect.sync(() => {
      const name = uniqueName()
      FS.writeFile(name, new Uint8Array())
      const node = FS.lookupPath(name, {}).node as unknown as FileNode
      Object.defineProperty(node, "usedBytes", { get: () => image.size })
      node.node_ops = { ...node.node_ops, setattr: (_, { size }) => void (image.size = size ?? image.size) }
      node.stream_ops = {
        ...node.stream_ops,
        read: (_, heap, offset, length, position) => {
          const available = Math.max(0, Math.min(length, image.size - position))
          return image.read(position, available, new Uint8Array(heap.buffer, offset, available)).length
        },
        write: (_, heap, offset, length, position) => {
          image.write(position, new Uint8Array(heap.buffer, offset, length))
          return length
        }
      }
      return name
    }),
    (name) =>
      Effect.sync(() => {
        image.pages.length = 0
        FS.unlink(name)
      })
  )
