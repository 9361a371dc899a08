import { type Hook, makeHook } from "./Hook.ts"

/** Unpacks a zlib stream to at most `most` bytes, or rejects. */
export type Inflate = (bytes: Uint8Array, most: number) => Promise<Uint8Array>

const inflateAsStream: Inflate = async (bytes, most) => {
  const target = new Uint8Array(most)
  const { readable, writable } = new DecompressionStream("deflate")
  const [writer, reader] = [writable.getWriter(), readable.getReader()]
  // A fault reaches the reader too.
  Promise.all([writer.write(bytes as Uint8Array<ArrayBuffer>), writer.close()]).catch(() => {})
  for (let length = 0;;) {
    const { done, value } = await reader.read()
    if (done) return target.subarray(0, length)
    if (length + value.length > target.length) await reader.cancel()
    target.set(value, length)
    length += value.length
  }
}

/** The inflater of a `Platform`. The web standard's works everywhere, but in pieces of a few KiB. */
export const inflater: Hook<object, Inflate> = makeHook("inflater", { fallback: inflateAsStream, isInherited: true })
