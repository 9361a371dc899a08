const rotated = (word: number, bits: number): number => word << bits | word >>> 32 - bits

/** Jenkins's lookup3 hash, which guards HDF5's metadata. */
export const lookup3 = (bytes: Uint8Array): number => {
  const word = (at: number): number =>
    at + 4 <= bytes.length
      ? bytes[at] | bytes[at + 1] << 8 | bytes[at + 2] << 16 | bytes[at + 3] << 24
      : (bytes[at] ?? 0) | (bytes[at + 1] ?? 0) << 8 | (bytes[at + 2] ?? 0) << 16
  let a = 0xdeadbeef + bytes.length | 0
  let b = a
  let c = a
  for (let at = 0; at < bytes.length; at += 12) {
    a = a + word(at) | 0
    b = b + word(at + 4) | 0
    c = c + word(at + 8) | 0
    // Each round is the same step, with the three words changing roles.
    if (at + 12 < bytes.length) {
      for (const bits of MIXING) {
        const mixed = a - c ^ rotated(c, bits)
        a = b
        b = c + b | 0
        c = mixed
      }
    } else {
      for (const bits of FINISHING) {
        const mixed = (c ^ b) - rotated(b, bits) | 0
        c = a
        a = b
        b = mixed
      }
      return b >>> 0
    }
  }
  return c >>> 0
}

const MIXING = [4, 6, 8, 16, 19, 4]
const FINISHING = [14, 11, 25, 16, 4, 14, 24]

/** Sums this long stay exact in doubles. */
const BLOCK = 1 << 16

/** HDF5's Fletcher-32, over big-endian pairs of bytes. */
export const fletcher32 = (bytes: Uint8Array): number => {
  const folded = (sum: number): number => sum === 0 ? 0 : (sum - 1) % 65_535 + 1
  let low = 0
  let high = 0
  for (let at = 0; at < bytes.length; low = folded(low), high = folded(high)) {
    for (const end = Math.min(at + BLOCK, bytes.length); at < end; at += 2) {
      low += bytes[at] << 8 | (bytes[at + 1] ?? 0)
      high += low
    }
  }
  return high * 65_536 + low
}

/** The checksum at the end of a zlib stream. */
export const adler32 = (bytes: Uint8Array): number => {
  let low = 1
  let high = 0
  for (let at = 0; at < bytes.length; low %= 65_521, high %= 65_521) {
    for (const end = Math.min(at + 2048, bytes.length); at < end; at++) high += low += bytes[at]
  }
  return high * 65_536 + low
}
