// Datasets and tables of runs that the release stored, in each format.
import { writeBatchCsv } from "effect-partialwrap"
import { NdArray } from "effect-partialwrap/array"
import * as ds from "effect-partialwrap/dataset"
import { readTable } from "effect-partialwrap/model-files"
import { writeBatchNetcdf } from "effect-partialwrap/netcdf"
import { loadz, writeBatchNpz } from "effect-partialwrap/npz"
import * as Either from "effect/Either"
import { run } from "./run.mjs"

const series = {
  time: { data: [0, 12, 24], dims: ["time"], dtype: "int32", attributes: { units: "hours since 2000-01-01" } },
  level: { data: [0.1, null, 3], dims: ["time"] }
}
const grid = {
  ...series,
  flow: {
    data: [[1.5, null], [Infinity, -Infinity], [0, 2]],
    dims: ["time", "site"],
    dtype: "float32",
    attributes: { gain: NdArray.from([0.5], { dtype: "float32" }), limits: [0, NaN] }
  },
  code: { data: ["a", "b"], dims: ["site"], dtype: "char" },
  depth: 3
}
const everyKind = {
  ...grid,
  count: { data: [2n ** 63n - 1n, null], dims: ["site"] },
  name: { data: ["Zürich", null], dims: ["site"] },
  open: { data: [true, false], dims: ["site"] }
}

const dataset = (file, variables) => ({
  store: () => run(ds.write(file, ds.make({ variables, attributes: { title: "Gauges", version: 2 } }))),
  observe: () => run(ds.read(file))
})

const vectors = [[0.1, 5], [0.2, 6], [1e-7, 7]]
const results = [
  Either.right({ peak: 3.2, flow: [1, 3.2] }),
  Either.left(new Error('diverged, "badly"')),
  Either.right({ peak: NaN, flow: [0, 1 / 3] })
]

const batch = (file, write, read) => ({
  store: () => run(write(file, vectors, results, { names: ["k", "depth"] })),
  observe: () => run(read(file))
})

export const cases = {
  "dataset.json": dataset("dataset.json", everyKind),
  "dataset.npz": dataset("dataset.npz", everyKind),
  "dataset.ds": dataset("dataset.ds", everyKind),
  "dataset.nc": dataset("dataset.nc", everyKind),
  "dataset.nc3": dataset("dataset.nc3", grid),
  "dataset.csv": dataset("dataset.csv", series),
  "batch.csv": batch("batch.csv", writeBatchCsv, (file) => readTable(file, { text: "all" })),
  "batch.npz": batch("batch.npz", writeBatchNpz, loadz),
  "batch.nc": batch("batch.nc", writeBatchNetcdf, ds.read)
}
