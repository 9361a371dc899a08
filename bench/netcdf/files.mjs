import { createNetcdf } from "effect-partialwrap/netcdf"
import * as NodePlatform from "effect-partialwrap/node"
import * as Effect from "effect/Effect"

/** A time step is SIDE × SIDE floats: 4 MB. */
export const SIDE = 1000

export const kinds = {
  classic: { format: "classic" },
  deflated: { format: "netcdf4", storage: { deflate: 4, shuffle: true, chunks: [1, SIDE, SIDE] } }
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
