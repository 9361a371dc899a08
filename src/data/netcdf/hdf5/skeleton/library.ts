import * as Effect from "effect/Effect"
import type * as H5wasm from "h5wasm"

/** The h5wasm package, ready for use: its classes, the low-level `Module`, and `FS`, its in-memory file system. */
export type Hdf5 = Omit<typeof H5wasm, "FS"> & { readonly FS: (typeof H5wasm)["Module"]["FS"] }

let loading: Promise<Hdf5> | undefined

const load = async (): Promise<Hdf5> => {
  const h5wasm = await import("h5wasm")
  const Module = await h5wasm.ready
  // Otherwise HDF5 prints its errors and carries on.
  Module.activate_throwing_error_handler()
  return { ...h5wasm, Module, FS: Module.FS }
}

/** Imports h5wasm on first use, as it is large. Its calls throw on any error. */
export const loadHdf5: Effect.Effect<Hdf5> = Effect.promise(() => loading ??= load())

let count = 0

/** A name in the in-memory file system that nothing else uses. */
export const uniqueName = (): string => `/effect-partialwrap-${count++}-${Math.random().toString(36).slice(2)}.h5`
