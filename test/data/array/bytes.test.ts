import { expect, it } from "@effect/vitest"
import { bytesOf, swapBytes, viewAs } from "../../../src/data/array/bytes.ts"

it.each([1, 2, 4, 8])("swaps elements of %i bytes at any offset, and nothing around them", (width) => {
  for (const count of [0, 1, 2, 3, 7, 8, 9, 70_001]) {
    for (const offset of [0, 1, 2, 4, 8]) {
      // 0xff and 0x7f next to each other make NaNs, whose bits must survive.
      const bytes = new Uint8Array(offset + count * width + 3).map((_, at) => at % 5 < 2 ? 0xff : at * 37 + (at >> 8))
      const expected = bytes.slice()
      for (let at = 0; at < count; at++) expected.subarray(offset + at * width, offset + (at + 1) * width).reverse()
      swapBytes(bytes.subarray(offset, offset + count * width), width)
      expect(Buffer.compare(bytes, expected)).toBe(0)
    }
  }
})

it("views aligned bytes, and copies others", () => {
  const values = Float64Array.of(1.5, -2)
  expect(viewAs("float64", bytesOf(values)).buffer).toBe(values.buffer)
  expect(viewAs("float64", Buffer.from([0, ...bytesOf(values)]).subarray(1))).toEqual(values)
})
