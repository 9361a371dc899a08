import { describe, expect, it } from "@effect/vitest"
import { FastCheck } from "effect"
import { NdArray } from "effect-partialwrap/array"

const counting = (...shape: Array<number>) =>
  NdArray.from(Int32Array.from({ length: shape.reduce((a, b) => a * b, 1) }, (_, at) => at), { shape })

describe("making", () => {
  it.each([
    [1.5, "float64", []],
    [[[1n], [2n]], "int64", [2, 1]],
    [[true, null], "bool", [2]],
    [["a"], "string", [1]],
    [[[], []], "float64", [2, 0]]
  ])("takes %s", (values, dtype, shape) => {
    expect(NdArray.from(values)).toMatchObject({ dtype, shape })
    expect(NdArray.from(values).toList()).toEqual(values)
  })

  it("copies a typed array, and makes missing floats NaN", () => {
    const data = Float64Array.of(1, 2)
    const copy = NdArray.from(data)
    expect([...new NdArray({ dtype: "float64", shape: [2], data, missing: Uint8Array.of(0, 1) }).data]).toEqual([
      1,
      NaN
    ])
    data[0] = 9
    expect([copy.toList(), data[1], NdArray.from(Buffer.from([1])).dtype]).toEqual([[1, 2], 2, "uint8"])
  })

  it.each([
    [[[1], [1, 2]], undefined],
    [[1, [2]], undefined],
    [[1, "a"], undefined],
    [[new Date()], undefined],
    [[1.5], "int32"],
    [[256], "uint8"],
    [[-1n], "uint64"],
    [[2n ** 53n + 1n], "float64"],
    [[1e39], "float32"],
    [[65_520], "float16"],
    [[2], "bool"],
    [["1"], "float64"]
  ])(
    "refuses %s as %s",
    (values, dtype) => expect(() => NdArray.from(values, { dtype })).toThrow(/fit|unequal|objects/)
  )

  it("rounds half floats to even, and turns NaN into a missing integer", () => {
    expect(NdArray.from([2049, 2051, 0.1, 3e-8], { dtype: "float16" }).toList()).toEqual([
      2048,
      2052,
      0.0999755859375,
      2 ** -24
    ])
    expect(NdArray.from([1, NaN]).astype("int16").toList()).toEqual([1, null])
  })
})

describe("rearranging", () => {
  it("slices by index, range, list and mask", () => {
    const array = counting(3, 4)
    expect(array.slice(-1, { start: 1, stop: 99, step: 2 }).toList()).toEqual([9, 11])
    expect(array.slice([2, 0], [true, false, false, true]).toList()).toEqual([[8, 11], [0, 3]])
    expect(array.slice({ step: -1 }, 0).toList()).toEqual([8, 4, 0])
    expect(array.slice([], null).shape).toEqual([0, 4])
    expect(() => array.slice(3)).toThrow("3 is no index of axis 0")
    expect(() => array.slice([true])).toThrow("The mask has length 1")
    expect(() => array.slice({ end: 2 })).toThrow("start, stop and step")
  })

  it("moves missing elements and both parts of complex numbers along", () => {
    expect(NdArray.from([[1n, null], [3n, 4n]]).transpose().toList()).toEqual([[1n, 3n], [null, 4n]])
    const complex = new NdArray({ dtype: "complex64", shape: [3], data: Float32Array.of(1, 2, 3, 4, 5, 6) })
    expect(complex.slice([2, 0]).toList()).toEqual([[5, 6], [1, 2]])
  })

  it("joins in a type that holds every value", () => {
    const joined = NdArray.concatenate([
      NdArray.from([[200], [null]], { dtype: "uint8" }),
      NdArray.from([[-1], [2]], { dtype: "int8" })
    ], 1)
    expect([joined.dtype, joined.toList()]).toEqual(["int16", [[200, -1], [null, 2]]])
    expect(NdArray.stack([counting(2), counting(2)], -1).toList()).toEqual([[0, 0], [1, 1]])
    expect(() => NdArray.concatenate([counting(1, 2), counting(1, 3)])).toThrow("cannot join")
    expect(counting(6).reshape([-1, 2]).shape).toEqual([3, 2])
    expect(() => counting(6).reshape([-1, 4])).toThrow("does not fit")
  })

  it("gives back an array that was cut and joined, or transposed twice", () => {
    const shapes = FastCheck.array(FastCheck.integer({ min: 0, max: 9 }), { minLength: 1, maxLength: 4 })
    FastCheck.assert(
      FastCheck.property(shapes, FastCheck.nat(), FastCheck.nat(9), (shape, pick, cut) => {
        const array = counting(...shape)
        const before = Array(pick % shape.length).fill(null)
        const halves = [array.slice(...before, { stop: cut }), array.slice(...before, { start: cut })]
        expect(NdArray.concatenate(halves, before.length)).toEqual(array)
        expect(array.transpose().transpose()).toEqual(array)
      }),
      { seed: 1 }
    )
  })
})

describe("reducing", () => {
  it("skips missing elements, and is missing where all are", () => {
    const array = NdArray.from([[1, NaN, null], [3, 4, null]])
    expect(array.reduce("mean", 0).toList()).toEqual([2, 4, null])
    expect(array.reduce("count", 0).toList()).toEqual([2, 1, 0])
    expect(array.astype("int8").reduce("max", -1)).toEqual(NdArray.from([1, 4], { dtype: "int8" }))
  })

  it("keeps 64-bit integers exact, and refuses an overflow", () => {
    expect(NdArray.from([2n ** 62n, null, 1n]).reduce("sum").get()).toBe(2n ** 62n + 1n)
    expect(() => NdArray.from([2n ** 62n, 2n ** 62n]).reduce("sum")).toThrow("does not fit int64")
  })
})
