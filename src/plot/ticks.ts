export interface Tick {
  readonly value: number
  readonly label: string
}

/** Gives about `count` ticks from `low` to `high`, in rising order. */
export type Ticker = (low: number, high: number, count: number) => Array<Tick>

const withMinus = (label: string): string => label.replace("e+", "e").replaceAll("-", "−")

/** Parsing gives the double nearest to the decimal, which multiplying does not. */
const decimal = (digits: number, exponent: number): number => Number(`${digits}e${exponent}`)

export const wholeNumbersIn = (low: number, high: number): Array<number> =>
  Array.from({ length: Math.max(0, Math.floor(high) - Math.ceil(low) + 1) }, (_, at) => Math.ceil(low) + at)

/** A number to three significant digits, for a legend or a caption. */
export const briefNumber = (value: number): string => {
  const rounded = Number(value.toPrecision(3))
  const plain = rounded === 0 || (Math.abs(rounded) >= 1e-4 && Math.abs(rounded) < 1e6)
  return withMinus(plain ? String(rounded) : rounded.toExponential())
}

/** Multiples of 1, 2 or 5 times a power of ten. Labels carry every digit, so no offset has to be added to them. */
export const linearTicks = (low: number, high: number, count: number, leastStep = 0): Array<Tick> => {
  const rough = Math.max(high / count - low / count, leastStep)
  const exponent = Math.floor(Math.log10(rough))
  const digit = [1, 2, 5].find((candidate) => decimal(candidate * 1.5, exponent) >= rough) ?? 10
  const step = decimal(digit, exponent)
  const values = wholeNumbersIn(low / step - 1e-9, high / step + 1e-9).map((k) => decimal(k * digit, exponent))
  const largest = Math.max(Math.abs(low), Math.abs(high))
  const plain = largest >= 1e-3 && (largest < 1e6 || (largest < 1e15 && step < largest / 1e4))
  const decimals = Math.max(0, -exponent - (digit === 10 ? 1 : 0))
  return values.map((value) => ({
    value,
    label: withMinus(plain ? value.toFixed(decimals) : value === 0 ? "0" : value.toExponential())
  }))
}

/** Powers of ten, with 2 and 5 between them if there is room. Within one decade, linear ticks. */
export const logTicks: Ticker = (low, high, count) => {
  const [first, last] = [Math.log10(low), Math.log10(high)]
  if (last - first < 1) return linearTicks(low, high, count)
  const digits = (last - first) * 2 <= count ? [1, 2, 5] : [1]
  const stride = [1, 2, 3, 5, 10, 20, 50, 100].find((decades) => decades * count * 1.3 >= last - first) ?? 200
  return wholeNumbersIn(Math.floor(first), last)
    .filter((exponent) => exponent % stride === 0)
    .flatMap((exponent) => digits.map((digit) => decimal(digit, exponent)))
    .filter((value) => value >= low && value <= high)
    .map((value) => ({ value, label: first < -4 || last >= 6 ? withMinus(value.toExponential()) : String(value) }))
}
