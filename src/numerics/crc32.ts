/** Row k holds the CRC of each byte followed by k zeros, so that 16 bytes are taken in one step. */
const table = new Int32Array(16 * 256)
for (let byte = 0; byte < 256; byte++) {
  let crc = byte
  for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? 0xedb88320 ^ (crc >>> 1) : crc >>> 1
  table[byte] = crc
}
for (let at = 256; at < table.length; at++) table[at] = table[table[at - 256] & 0xff] ^ (table[at - 256] >>> 8)

/** Below this length, making a `DataView` costs more than it saves. */
const SHORT = 128

const ofWord = (word: number, row: number): number =>
  table[row + 768 + (word & 0xff)] ^ table[row + 512 + (word >>> 8 & 0xff)] ^
  table[row + 256 + (word >>> 16 & 0xff)] ^ table[row + (word >>> 24)]

const ofBlocks = (view: DataView, start: number): number => {
  let crc = start | 0
  for (let at = 0, end = view.byteLength; at < end; at += 16) {
    crc = ofWord(view.getInt32(at, true) ^ crc, 3072) ^ ofWord(view.getInt32(at + 4, true), 2048) ^
      ofWord(view.getInt32(at + 8, true), 1024) ^ ofWord(view.getInt32(at + 12, true), 0)
  }
  return crc
}

/** The CRC-32 of zlib, over the first `length` bytes. `previous` is the CRC of what came before them. */
export const crc32 = (bytes: Uint8Array, length: number, previous = 0): number => {
  let at = length < SHORT ? 0 : length - length % 16
  let crc = at === 0 ? ~previous : ofBlocks(new DataView(bytes.buffer, bytes.byteOffset, at), ~previous)
  for (; at < length; at++) crc = table[(crc ^ bytes[at]) & 0xff] ^ (crc >>> 8)
  return ~crc >>> 0
}
