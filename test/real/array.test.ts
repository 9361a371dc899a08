import { expect, it } from "@effect/vitest"
import { NdArray } from "effect-partialwrap/array"
import { execFileSync } from "node:child_process"
import { Random } from "../../src/numerics/Random.ts"
import { requireProgram } from "./support.ts"

const oracle = `
import json, sys, numpy
answers = []
for case in json.load(sys.stdin):
    values = numpy.ma.masked_invalid(numpy.array(case["values"], dtype=float))
    values = values[tuple(slice(r.get("start"), r.get("stop"), r["step"]) for r in case["ranges"])].transpose(case["order"])
    axes, method = tuple(case["axes"]), case["method"]
    if values.size == 0: result = values
    elif method == "ptp": result = values.max(axes, keepdims=True) - values.min(axes, keepdims=True)
    else: result = getattr(numpy.ma, method)(values, axis=axes, keepdims=True)
    answers.append([values.shape, numpy.ma.array(result).ravel().tolist()])
print(json.dumps(answers))`

it("slices, transposes and reduces as numpy does", () => {
  const random = new Random(1)
  const methods = ["sum", "mean", "min", "max", "ptp", "median", "var", "std", "count"] as const
  const end = () => random.uniform() < 0.7 ? undefined : random.integer(14) - 7
  const cases = Array.from({ length: 900 }, (_, at) => {
    const shape = Array.from({ length: 1 + random.integer(4) }, () => 1 + random.integer(5))
    const flat = Array.from(
      { length: shape.reduce((a, b) => a * b) },
      () => random.uniform() < 0.2 ? null : 100 + random.normal()
    )
    return {
      values: NdArray.from(flat, { shape }).toList(),
      ranges: shape.map(() => ({ start: end(), stop: end(), step: [1, 1, 2, -1, -3][random.integer(5)] })),
      order: random.permutation(shape.length),
      axes: random.permutation(shape.length).slice(random.integer(shape.length)),
      method: methods[at % methods.length]
    }
  })
  const python = requireProgram("/usr/bin/python3", "python3-numpy")
  const answers = JSON.parse(
    execFileSync(python, ["-Wignore", "-c", oracle], { input: JSON.stringify(cases), encoding: "utf8" })
  )
  cases.forEach(({ axes, method, order, ranges, values }, at) => {
    const array = NdArray.from(values).slice(...ranges).transpose(order)
    const [shape, expected] = answers[at]
    expect(array.shape).toEqual(shape)
    if (array.size === 0) return
    expect(array.reduce(method, axes).reshape([-1]).toList()).toEqual(
      expected.map((value) => value === null ? null : expect.closeTo(value, 9))
    )
  })
})
