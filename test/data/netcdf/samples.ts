import { FileSystem } from "@effect/platform"
import { Effect } from "effect"
import { layer } from "effect-partialwrap/memory"
import {
  createNetcdf,
  type NetcdfError,
  type NetcdfFormat,
  type NetcdfOutput,
  openNetcdf,
  type ReadOptions,
  readVariable
} from "effect-partialwrap/netcdf"
import type { YieldWrap } from "effect/Utils"

export const inMemory = <A, E, R>(effect: Effect.Effect<A, E, R>) => Effect.provide(Effect.scoped(effect), layer({}))

export const make = (
  file: string,
  format: NetcdfFormat,
  body: (output: NetcdfOutput) => Generator<YieldWrap<Effect.Effect<unknown, unknown>>, void, never>
) =>
  Effect.scoped(Effect.flatMap(
    createNetcdf(file, { format }),
    (output) => Effect.gen(() => body(output)) as Effect.Effect<void, NetcdfError>
  ))

export const listIn = (file: string, name: string, options?: ReadOptions) =>
  Effect.map(readVariable(file, name, options), (array) => array.toList())

export const headerOf = (file: string) => Effect.scoped(openNetcdf(file))

export const messageOf = <A, R>(effect: Effect.Effect<A, NetcdfError, R>) =>
  Effect.map(Effect.flip(effect), ({ message }) => message)

export const folder = Effect.flatMap(
  FileSystem.FileSystem,
  (fs) => Effect.map(fs.readDirectory("."), (all) => all.sort())
)

/** Two records of a packed field with a gap, over three places. */
export const makeSample = (file: string, format: NetcdfFormat = "classic") =>
  make(file, format, function*(output) {
    yield* output.setAttributes("/", { title: "Sample", history: "made", version: 2 })
    yield* output.defineDimension("time", "unlimited")
    yield* output.defineDimension("land", 4)
    yield* output.defineDimension("patch", 1)
    yield* output.defineVariable("tas", {
      dtype: "int16",
      dimensions: ["time", "patch", "land"],
      attributes: { scale_factor: 0.5, add_offset: 100, _FillValue: -1, units: "K" }
    })
    yield* output.defineVariable("lai", { dtype: "float64", dimensions: ["land"] })
    yield* output.defineVariable("k", { dtype: "float32" })
    yield* output.write("tas", [[[101, 102, 103, null]], [[104, 105.5, 106, 107]]])
    yield* output.write("lai", [1, 2, null, 4])
    yield* output.write("k", 0.25)
  })
