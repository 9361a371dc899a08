import { constants, inflate } from "node:zlib"
import type { Inflate } from "../../core/hooks/inflater.ts"

/** One call in the thread pool, into one buffer with room to spare, so that nothing is copied or joined. */
export const inflateAtOnce: Inflate = (bytes, most) =>
  new Promise((resolve, reject) =>
    inflate(
      bytes,
      { chunkSize: most + constants.Z_MIN_CHUNK, maxOutputLength: most },
      (error, result) =>
        error === null ? resolve(new Uint8Array(result.buffer, result.byteOffset, result.length)) : reject(error)
    )
  )
