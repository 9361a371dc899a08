import { createNetcdf } from "effect-partialwrap/netcdf"
import * as NodePlatform from "effect-partialwrap/node"
import * as Effect from "effect/Effect"
import { fileURLToPath } from "node:url"

/** A time step is SIDE × SIDE floats: 4 MB. */
export const SIDE = 1000

export const kinds = {
  classic: { format: "classic" },
  deflated: { format: "netcdf4", storage: { deflate: 4, shuffle: true, chunks: [1, SIDE, SIDE] } }
}

export const beside = (name) => fileURLToPath(new URL(name, import.meta.url))

/** Waves with noise, to a hundredth of a kelvin, which deflate about as well as a model's output. */
export const makeField = (cells) => {
  const data = new Float32Array(cells)
  for (let at = 0, state = 1; at < data.length; at++) {
    state = Math.imul(state, 1_664_525) + 1_013_904_223 | 0
    data[at] = Math.round(28_000 + 2000 * Math.sin(at / 160.3) + state / 2 ** 26) / 100
  }
  return data
}

export const run = (effect) => Effect.runPromise(Effect.provide(Effect.scoped(effect), NodePlatform.layer))

export const write = (file, { format, storage }, values) =>
  run(Effect.gen(function*() {
    const output = yield* createNetcdf(file, { format })
    yield* output.defineDimension("time", "unlimited")
    yield* output.defineDimension("y", values.shape[1])
    yield* output.defineDimension("x", values.shape[2])
    yield* output.defineVariable("tas", { dtype: "float32", dimensions: ["time", "y", "x"], storage })
    yield* output.write("tas", values)
    yield* output.commit
  }))
