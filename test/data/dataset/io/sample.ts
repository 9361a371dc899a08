import { NdArray } from "../../../../src/data/array/NdArray.ts"
import { make } from "../../../../src/data/dataset/make.ts"

/** What fixtures/version1.* hold. Those files must read the same for ever: never write them again. */
export const sample = make({
  attributes: { title: "Gauges", id: 7n, ".hidden": true },
  variables: {
    time: { data: [0, 12, 24], dims: ["time"], dtype: "int32", attributes: { units: "hours since 2000-01-01" } },
    flow: {
      data: [[1.5, null], [Infinity, -Infinity], [0, 2]],
      dims: ["time", "site"],
      dtype: "float32",
      attributes: { gain: NdArray.from([0.5], { dtype: "float32" }), limits: [0, NaN] }
    },
    count: { data: [2n ** 63n - 1n, null], dims: ["site"] },
    name: { data: ["Zürich", null], dims: ["site"] },
    open: { data: [true, false], dims: ["site"] },
    code: { data: ["a", "b"], dims: ["site"], dtype: "char" },
    level: 3
  }
})
