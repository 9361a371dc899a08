const rotate = (word: number, bits: number): number => word << bits | word >>> 32 - bits

const MIXING = [4, 6, 8, 16, 19, 4]
const FINISHING = [14, 11, 25, 16, 4, 14, 24]

/** Jenkins's lookup3 hash, with which HDF5 guards its metadata. `bytes` is not empty. */
export const checksum = (bytes: Uint8Array): number => {
  const padded = new Uint8Array(Math.ceil(bytes.length / 12) * 12)
  padded.set(bytes)
  const words = new DataView(padded.buffer)
  const state = new Int32Array(3).fill(0xdeadbeef + bytes.length)
  for (let at = 0; at < padded.length; at += 12) {
    for (let word = 0; word < 3; word++) state[word] += words.getInt32(at + 4 * word, true)
    if (at + 12 === padded.length) break
    MIXING.forEach((bits, round) => {
      const [target, next, previous] = [round % 3, (round + 1) % 3, (round + 2) % 3]
      state[target] = state[target] - state[previous] ^ rotate(state[previous], bits)
      state[previous] += state[next]
    })
  }
  FINISHING.forEach((bits, round) => {
    const [target, previous] = [(round + 2) % 3, (round + 1) % 3]
    state[target] = (state[target] ^ state[previous]) - rotate(state[previous], bits)
  })
  return state[2] >>> 0
}
