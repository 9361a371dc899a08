import { expect, it } from "@effect/vitest"
import { Effect, FastCheck as fc } from "effect"
import { type Index, NdArray } from "effect-partialwrap/netcdf"
import { selectionOf } from "../../../src/data/array/indexing.ts"
import { gather } from "../../../src/data/array/rearrange.ts"
import type { Slab } from "../../../src/data/netcdf/codec.ts"
import { blocksOf, piecesOf, readSelection } from "../../../src/data/netcdf/slabs.ts"

const counting = (...shape: Array<number>) =>
  NdArray.from(new Int32Array(shape.reduce((a, b) => a * b)).map((_, at) => at), { shape })

const readFrom = (array: NdArray, indices: Array<Index>) => {
  const sizes: Array<number> = []
  const read = (slab: Slab) =>
    Effect.sync(() => {
      expect(slab.every(({ step }) => step >= 1)).toBe(true)
      const block = new NdArray(gather(array, slab))
      sizes.push(block.size)
      return block
    })
  return { sizes, values: Effect.runSync(readSelection(read, selectionOf(indices, array.shape), array.dtype)) }
}

const place = fc.integer({ min: -9, max: 8 })
const index = (list: fc.Arbitrary<Array<number>>): fc.Arbitrary<Index> =>
  fc.oneof(
    place,
    list,
    fc.array(fc.boolean(), { minLength: 9, maxLength: 9 }),
    fc.record({ start: place, stop: place, step: fc.constantFrom(-3, -1, 1, 2) }, { requiredKeys: [] })
  )
const cube = counting(9, 9, 9)

it("reads any selection as slicing gives it", () =>
  fc.assert(
    fc.property(fc.array(index(fc.array(place)), { maxLength: 3 }), (indices) => {
      expect(readFrom(cube, indices).values.toList()).toEqual(cube.slice(...indices).toList())
    }),
    { seed: 1, numRuns: 300 }
  ))

it("writes each value of any selection to its cell, once", () =>
  fc.assert(
    fc.property(fc.array(index(fc.uniqueArray(fc.nat(8))), { maxLength: 3 }), (indices) => {
      const values = cube.slice(...indices)
      let written = 0
      for (const [slab, block] of blocksOf(selectionOf(indices, cube.shape), values)) {
        expect(String(block.data)).toBe(String(gather(cube, slab).data))
        written += block.size
      }
      expect(written).toBe(values.size)
    }),
    { seed: 2, numRuns: 150 }
  ))

it("reads far-apart rows alone, and scattered columns in few bounded calls", () => {
  const field = counting(1000, 1000)
  expect(readFrom(field, [[900, 3, 4]]).sizes).toEqual([2000, 1000])
  const squares = Array.from({ length: 32 }, (_, at) => at * at)
  const { sizes, values } = readFrom(field, [null, squares])
  expect(String(values.data)).toBe(String(field.slice(null, squares).data))
  expect(sizes.length).toBeLessThan(40)
  expect(Math.max(...sizes)).toBeLessThanOrEqual(2 ** 19)
})

it("cuts a variable into bounded pieces along its chunks", () => {
  const pieces = [...piecesOf([30, 1000, 1000], [7, 100, 100])]
  const sizes = pieces.map((slab) => slab.reduce((size, { count }) => size * count, 1))
  expect(sizes.reduce((a, b) => a + b)).toBe(30e6)
  expect(Math.max(...sizes)).toBeLessThanOrEqual(2 ** 19)
  expect(pieces.every(([t, y, x]) => t.start % 7 + y.start % 100 + x.start % 100 === 0)).toBe(true)
})
