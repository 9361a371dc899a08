import { uniformFloat64 } from "pure-rand/distribution/uniformFloat64"
import { uniformInt } from "pure-rand/distribution/uniformInt"
import { mersenne } from "pure-rand/generator/mersenne"
import type { RandomGenerator } from "pure-rand/types/RandomGenerator"
import { InvalidInput } from "../core/errors/errors.ts"

/** A fixed default makes every study repeatable, and so resumable from a journal. */
export const DEFAULT_SEED = 0

/** The one seeded generator. Its sequence must never change, or a journal would no longer resume a study. */
export class Random {
  private readonly generator: RandomGenerator

  /** Throws `InvalidInput`. */
  constructor(seed: number = DEFAULT_SEED) {
    if (!Number.isSafeInteger(seed)) throw new InvalidInput({ message: `seed must be a whole number, but is ${seed}.` })
    // The generator takes 32 bits. The high ones are folded in, for seeds such as Date.now().
    this.generator = mersenne(seed ^ Math.imul(Math.trunc(seed / 2 ** 32), 0x9e3779b1))
  }

  /** From 0 up to, but not including, 1. */
  uniform(): number {
    return uniformFloat64(this.generator)
  }

  /** From 0 to `count - 1`. */
  integer(count: number): number {
    return uniformInt(this.generator, 0, count - 1)
  }

  /** A standard normal deviate, by Box and Muller's method. */
  normal(): number {
    return Math.sqrt(-2 * Math.log(1 - this.uniform())) * Math.cos(2 * Math.PI * this.uniform())
  }

  /** 0 to `length - 1` in random order. */
  permutation(length: number): Array<number> {
    const order = Array.from({ length }, (_, index) => index)
    for (let last = length - 1; last > 0; last--) {
      const other = this.integer(last + 1)
      const moved = order[last]
      order[last] = order[other]
      order[other] = moved
    }
    return order
  }
}
