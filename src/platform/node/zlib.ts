import { constants, deflate, deflateSync, inflate } from "node:zlib"
import type { Deflate } from "../../core/hooks/deflater.ts"
import type { Inflate } from "../../core/hooks/inflater.ts"

/** Less is packed sooner than the thread pool would answer. */
const FEWEST_BYTES_FOR_POOL = 1 << 15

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

/** The same for packing, so that a stream is done in one turn while this thread works on. */
export const deflateAtOnce: Deflate = (bytes, level) =>
  new Promise((resolve, reject) => {
    const options = { level, chunkSize: bytes.length + constants.Z_MIN_CHUNK }
    if (bytes.length < FEWEST_BYTES_FOR_POOL) return resolve(deflateSync(bytes, options))
    deflate(bytes, options, (error, result) => error === null ? resolve(result) : reject(error))
  })
