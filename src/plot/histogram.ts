import type { Bars } from "./chart.ts"

const MOST_BINS = 60

/** Counts the finite values in equal bins. By default Rice's rule sets their number. */
export const histogram = (values: ArrayLike<number>, bins?: number): Bars => {
  const finite = Float64Array.from(values).filter(Number.isFinite)
  if (finite.length === 0) return { kind: "bars", along: "y", at: [], value: [], thickness: 1 }
  const low = finite.reduce((a, b) => Math.min(a, b))
  const high = finite.reduce((a, b) => Math.max(a, b))
  const count = Math.max(1, Math.round(bins ?? Math.min(MOST_BINS, 2 * Math.cbrt(finite.length))))
  const thickness = high / count - low / count
  if (!(thickness > 0)) {
    return { kind: "bars", along: "y", at: [low], value: [finite.length], thickness: Math.abs(low) / 10 || 1 }
  }
  const value = Array<number>(count).fill(0)
  for (const x of finite) value[Math.min(count - 1, Math.floor((x / 2 - low / 2) / thickness * 2))]++
  const at = value.map((_, bin) => low * (1 - (bin + 0.5) / count) + high * ((bin + 0.5) / count))
  return { kind: "bars", along: "y", at, value, thickness }
}
