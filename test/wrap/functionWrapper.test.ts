import { expect, it } from "@effect/vitest"
import { Effect } from "effect"
import { fromMasked, functionMaskWrapper, functionWrapper, toMasked } from "effect-partialwrap"

const rastrigin = (x: Array<number>, a: number, { b = 2 * Math.PI } = {}) =>
  x.reduce((total, value) => total + value ** 2 - a * Math.cos(b * value), a * x.length)

it.effect("passes arguments and options", () =>
  Effect.gen(function*() {
    expect(yield* functionWrapper(rastrigin, 20, { b: Math.PI })([-1, 0, 1, 2, 3])).toBe(135)
    expect(yield* functionMaskWrapper(rastrigin, { x0: [9, 2, 9], mask: [1, 0, 1] }, 10)([0, 1])).toBe(5)
  }))

it.effect("takes a Promise or an Effect, and tags a throw or a rejection", () =>
  Effect.gen(function*() {
    expect(yield* functionWrapper(async (x) => x[0])([1])).toBe(1)
    expect(yield* Effect.flip(functionWrapper(() => Effect.fail("own"))([1]))).toBe("own")
    for (const f of [() => Promise.reject(new Error("no")), () => JSON.parse("no")]) {
      expect(yield* Effect.flip(functionWrapper(f)([1]))).toMatchObject({ _tag: "FunctionFailed", x: [1] })
    }
  }))

it.effect("shields the caller's vector and later runs from a function that changes x", () =>
  Effect.gen(function*() {
    const x = [1]
    const run = functionWrapper((own) => ++own[0])(x)
    expect([yield* run, yield* run, x[0]]).toEqual([2, 2, 1])
  }))

it("takes a vector to its masked part and back", () => {
  const mask = [true, false, true]
  expect(toMasked(["a", "b", "c"], mask)).toEqual(["a", "c"])
  expect(fromMasked([7, 8], { x0: [1, 2, 3], mask })).toEqual([7, 2, 8])
  expect(() => toMasked([1, 2], mask)).toThrow("mask has length 3, but must have length 2")
  expect(() => toMasked([1, 2], [0, 2])).toThrow("mask[1] is 2")
})
