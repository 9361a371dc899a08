import { type Hook, makeHook } from "./Hook.ts"

/** Packs bytes into a zlib stream, at a level from 0 to 9. */
export type Deflate = (bytes: Uint8Array, level: number) => Promise<Uint8Array>

let fflate: typeof import("fflate") | undefined

// The web standard's CompressionStream takes no level.
const deflateInJavaScript: Deflate = async (bytes, level) => {
  fflate ??= await import("fflate")
  return fflate.zlibSync(bytes, { level: level as 0 })
}

/** The deflater of a `Platform`. */
export const deflater: Hook<object, Deflate> = makeHook("deflater", {
  fallback: deflateInJavaScript,
  isInherited: true
})
