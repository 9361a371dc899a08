import { wholeNumber } from "../core/errors/wholeNumber.ts"
import type { Random } from "./Random.ts"
import { SOBOL_TABLE } from "./sobolTable.ts"

export const MOST_SOBOL_DIMENSIONS = 2048

const BITS = 32

const emptyPoints = (count: number, dimensions: number): Array<Array<number>> =>
  Array.from({ length: count }, () => Array<number>(dimensions).fill(0.5))

/** Points of the unit cube, one in each of `count` equal slices of every axis (McKay, Beckman and Conover, 1979). */
export const latinPoints = (count: number, dimensions: number, random: Random): Array<Array<number>> => {
  const points = emptyPoints(count, dimensions)
  for (let axis = 0; axis < dimensions; axis++) {
    random.permutation(count).forEach((slice, at) => points[at][axis] = (slice + random.uniform()) / count)
  }
  return points
}

/** The direction numbers of an axis, as binary fractions. The first axis has no entry in the table. */
const directionsOf = (entry: string | undefined): Int32Array => {
  const directions = new Int32Array(BITS)
  if (entry === undefined) return directions.map((_, k) => 1 << (BITS - 1 - k))
  const packed = BigInt(`0x${entry}`)
  const polynomial = Number(packed & 0xffffn)
  const degree = BITS - 1 - Math.clz32(polynomial)
  for (let k = 0, rest = packed >> 16n; k < degree; rest >>= BigInt(k++)) {
    directions[k] = (2 * Number(BigInt.asUintN(k, rest)) + 1) << (BITS - 1 - k)
  }
  for (let k = degree; k < BITS; k++) {
    directions[k] = directions[k - degree] >>> degree
    for (let back = 1; back <= degree; back++) {
      if ((polynomial >>> (degree - back)) & 1) directions[k] ^= directions[k - back]
    }
  }
  return directions
}

const randomBits = (random: Random): number => (random.uniform() * 2 ** BITS) | 0

/** Lets each digit flip a random choice of the finer ones, which keeps the points as even (Matoušek, 1998). */
const scrambled = (directions: Int32Array, random: Random): Int32Array => {
  const flips = directions.map((_, bit) => (1 << bit) | (randomBits(random) & (2 ** bit - 1)))
  return directions.map((direction) => flips.reduce((sum, flip, bit) => (direction >>> bit) & 1 ? sum ^ flip : sum, 0))
}

/**
 * The first points of Sobol's sequence in the unit cube, scrambled if `random` is given. A longer sequence starts with
 * the shorter one. Throws `InvalidInput` past `MOST_SOBOL_DIMENSIONS`.
 */
export const sobolPoints = (count: number, dimensions: number, random?: Random): Array<Array<number>> => {
  wholeNumber("The number of parameters that a Sobol sequence varies", dimensions, 0, MOST_SOBOL_DIMENSIONS)
  const entries = SOBOL_TABLE.trim().split(/\s+/, dimensions)
  const points = emptyPoints(count, dimensions)
  for (let axis = 0; axis < dimensions; axis++) {
    const plain = directionsOf(axis === 0 ? undefined : entries[axis - 1])
    const directions = random === undefined ? plain : scrambled(plain, random)
    let digits = random === undefined ? 0 : randomBits(random)
    for (let at = 0; at < count; at++) {
      points[at][axis] = (digits >>> 0) / 2 ** BITS
      // In Gray code order, the next point differs by the direction of the lowest zero bit.
      digits ^= directions[BITS - 1 - Math.clz32(~at & (at + 1))]
    }
  }
  return points
}
