const EXACT_POWERS = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`))

/** Within it no partial product overflows or loses bits that matter. */
const MAX_POWER = 270
const SPLITTER = 2 ** 27 + 1
const ERROR_BOUND = 2 ** -95

/** Each power of ten as the sum of two doubles, filled on first use. */
const powers = new Float64Array(2 * (2 * MAX_POWER + 1))

const fillPower = (power: number, at: number): void => {
  const ten = 10n ** BigInt(Math.abs(power))
  const shift = power < 0 ? ten.toString(2).length + 110 : 0
  const scaled = power < 0 ? (1n << BigInt(shift)) / ten : ten
  const unit = 1 / Number(1n << BigInt(shift))
  powers[at] = Number(scaled) * unit
  powers[at + 1] = Number(scaled - BigInt(Number(scaled))) * unit
}

/** What rounding took from `a * b` (Dekker, 1971). */
const productError = (a: number, b: number): number => {
  const aHigh = SPLITTER * a - (SPLITTER * a - a)
  const bHigh = SPLITTER * b - (SPLITTER * b - b)
  return aHigh * bHigh - a * b + aHigh * (b - bHigh) + (a - aHigh) * bHigh + (a - aHigh) * (b - bHigh)
}

/** `scanNumber` for exponents and long mantissas. Bytes are literals: 43 `+`, 45 `-`, 48 `0`, 100 `d`, 101 `e`. */
const scanLong = (
  bytes: Uint8Array,
  start: number,
  end: number,
  mark: number,
  out: Float64Array,
  index: number
): number => {
  const negative = bytes[start] === 45
  const first = negative || bytes[start] === 43 ? start + 1 : start
  let at = first
  // The digits are head * scale + tail, each an exact double.
  let head = 0
  let tail = 0
  let scale = 1
  let markAt = -1
  for (; at < end; at++) {
    const digit = bytes[at] - 48
    if (digit >= 0 && digit <= 9) {
      if (head < 9e14) head = head * 10 + digit
      else {
        tail = tail * 10 + digit
        scale *= 10
      }
    } else if (digit + 48 === mark && markAt < 0) markAt = at
    else break
  }
  if (at - first <= (markAt < 0 ? 0 : 1)) return -1
  let power = markAt < 0 ? 0 : markAt + 1 - at
  if (at < end && (bytes[at] | 33) === 101) {
    const sign = bytes[++at]
    if (sign === 45 || sign === 43) at++
    const from = at
    let exponent = 0
    for (; at < end && bytes[at] >= 48 && bytes[at] <= 57; at++) exponent = (exponent * 10 + bytes[at] - 48) | 0
    if (at === from || at - from > 4) return -1
    power = (sign === 45 ? power - exponent : power + exponent) | 0
  }
  if (scale === 1 && power >= -22 && power <= 22) {
    // One operation on two exact doubles rounds correctly (Clinger, 1990).
    const magnitude = power < 0 ? head / EXACT_POWERS[-power] : head * EXACT_POWERS[power]
    out[index] = negative ? -magnitude : magnitude
    return at
  }
  if (scale > 1e15 || power < -MAX_POWER || power > MAX_POWER) return -1
  const slot = 2 * (power + MAX_POWER)
  if (powers[slot] === 0) fillPower(power, slot)
  const shifted = head * scale
  const high = shifted + tail
  const low = tail - (high - shifted) + productError(head, scale)
  const product = high * powers[slot]
  const rest = productError(high, powers[slot]) + (high * powers[slot + 1] + low * powers[slot])
  // product + rest is good to about 100 bits. If both ends of its error round alike, so does the true value.
  const magnitude = product + (rest + product * ERROR_BOUND)
  if (magnitude !== product + (rest - product * ERROR_BOUND)) return -1
  out[index] = negative ? -magnitude : magnitude
  return at
}

/**
 * Stores the correctly rounded number that begins at `start` in `out[index]` and returns where it ends, without
 * allocating. Returns -1 where it cannot be sure, which leaves the text to `parseNumber`.
 */
export const scanNumber: typeof scanLong = (bytes, start, end, mark, out, index) => {
  // Up to nine digits fit an integer, and this much code is small enough to be inlined.
  const minus = +(bytes[start] === 45)
  const first = start + minus
  const limit = Math.min(end, first + 9)
  let at = first
  let digits = 0
  let markAt = -1
  for (; at < limit; at++) {
    const byte = bytes[at]
    if (byte >= 48 && byte <= 57) digits = (Math.imul(digits, 10) + byte - 48) | 0
    else if (byte === mark && markAt < 0) markAt = at
    else break
  }
  if (at === first + 9 || at - first <= (markAt < 0 ? 0 : 1) || (at < end && (bytes[at] | 33) === 101)) {
    return scanLong(bytes, start, end, mark, out, index)
  }
  out[index] = digits / EXACT_POWERS[markAt < 0 ? 0 : at - markAt - 1] * (1 - 2 * minus)
  return at
}
