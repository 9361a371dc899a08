import { mean } from "../../numerics/statistics.ts"

/** Sokal's window: the sum ends at the first lag of this many autocorrelation times. */
const WINDOW = 5

/** An in-place Fourier transform for one size, a power of two. */
const fourierOf = (size: number): (real: Float64Array, imaginary: Float64Array) => void => {
  const cosines = Float64Array.from({ length: size / 2 }, (_, at) => Math.cos(2 * Math.PI * at / size))
  const sines = Float64Array.from({ length: size / 2 }, (_, at) => -Math.sin(2 * Math.PI * at / size))
  const reversed = new Uint32Array(size)
  for (let at = 1; at < size; at++) reversed[at] = reversed[at >> 1] >> 1 | (at & 1) * size / 2
  return (real, imaginary) => {
    for (const part of [real, imaginary]) {
      const copy = part.slice()
      for (let at = 0; at < size; at++) part[at] = copy[reversed[at]]
    }
    for (let half = 1; half < size; half *= 2) {
      const stride = size / half / 2
      for (let start = 0; start < size; start += 2 * half) {
        for (let even = start, odd = start + half, turn = 0; even < start + half; even++, odd++, turn += stride) {
          const re = real[odd] * cosines[turn] - imaginary[odd] * sines[turn]
          const im = real[odd] * sines[turn] + imaginary[odd] * cosines[turn]
          real[odd] = real[even] - re
          imaginary[odd] = imaginary[even] - im
          real[even] += re
          imaginary[even] += im
        }
      }
    }
  }
}

/**
 * The integrated autocorrelation time of series of one length, at least 1. NaN if they have no variance to go on.
 * Deviations are from the mean of all series, so walkers that stay apart give a long time, as they should.
 */
export const autocorrelationTime = (series: ReadonlyArray<ArrayLike<number>>): number => {
  const { length } = series[0]
  if (length < 2) return NaN
  const centre = mean(series.map(mean))
  // Padding to twice the length keeps the ends from wrapping round.
  const size = 2 ** Math.ceil(Math.log2(2 * length))
  const transform = fourierOf(size)
  const [real, imaginary, power] = [0, 1, 2].map(() => new Float64Array(size))
  // Two series share a transform: the real part of the result is the sum of their autocovariances.
  for (let first = 0; first < series.length; first += 2) {
    real.fill(0)
    imaginary.fill(0)
    for (let at = 0; at < length; at++) {
      real[at] = series[first][at] - centre
      if (first + 1 < series.length) imaginary[at] = series[first + 1][at] - centre
    }
    transform(real, imaginary)
    for (let at = 0; at < size; at++) power[at] += real[at] * real[at] + imaginary[at] * imaginary[at]
  }
  transform(power, imaginary.fill(0))
  let [time, longest] = [1, 1]
  for (let lag = 1; lag < length; lag++) {
    time += 2 * power[lag] / power[0]
    if (lag >= WINDOW * time && lag < length / 2) return Math.max(1, time)
    longest = Math.max(longest, time)
  }
  // No window fits so short a series, and the sum over all lags falls back towards 0.
  return longest
}
