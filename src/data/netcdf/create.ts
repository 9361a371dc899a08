import { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import * as ExecutionStrategy from "effect/ExecutionStrategy"
import * as Exit from "effect/Exit"
import * as Scope from "effect/Scope"
import { checkedContent } from "../../core/errors/attempt.ts"
import { InvalidInput, refuse } from "../../core/errors/errors.ts"
import { onClose } from "../../core/files/onClose.ts"
import { blocksToWrite, type Values, type WriteOptions } from "./assignment.ts"
import type { CodecError } from "./codec.ts"
import { type AttributeValues, Draft, type VariableOptions } from "./Draft.ts"
import { namingFile, type NetcdfError, requireKnown } from "./errors.ts"
import { codecFor, formats } from "./formats.ts"
import { pathOf } from "./lookup.ts"
import { makeParts } from "./parts.ts"
import type { Dimension, Group, NetcdfFormat } from "./schema.ts"

/** Options of `createNetcdf`. */
export interface CreateOptions {
  /** By default `"netcdf4"`. */
  readonly format?: NetcdfFormat | undefined
}

/** A netCDF file in the making, with what its root group has so far. Names may be paths, such as `"group/tas"`. */
export interface NetcdfOutput extends Group {
  readonly file: string
  readonly format: NetcdfFormat
  readonly defineGroup: (name: string) => Effect.Effect<void, NetcdfError>
  readonly defineDimension: (name: string, size: number | "unlimited" | Dimension) => Effect.Effect<void, NetcdfError>
  readonly defineVariable: (name: string, options: VariableOptions) => Effect.Effect<void, NetcdfError>
  /** Sets attributes of a variable or group. `"/"` is the file itself. */
  readonly setAttributes: (of: string, attributes: AttributeValues) => Effect.Effect<void, NetcdfError>
  readonly write: (name: string, values: Values, options?: WriteOptions) => Effect.Effect<void, NetcdfError>
  /** Completes the file and puts it in place. A scope that ends well does this too, but fails with a defect. */
  readonly commit: Effect.Effect<void, NetcdfError>
  /** Gives the new file up. The old one stays. */
  readonly discard: Effect.Effect<void>
}

/**
 * Starts a new file. It takes the place of `file` at `commit`, or when the scope closes with success. Until then, and
 * after a failure or interruption, an old file of that name stays as it is.
 */
export const createNetcdf: (
  file: string,
  options?: CreateOptions
) => Effect.Effect<NetcdfOutput, NetcdfError, FileSystem | Scope.Scope> = Effect.fnUntraced(
  function*(file, { format = "netcdf4" } = {}) {
    yield* checkedContent(() => requireKnown([format], formats, "the formats of netCDF"))
    const fs = yield* FileSystem
    const draft = new Draft(format)
    const scope = yield* Scope.fork(yield* Effect.scope, ExecutionStrategy.sequential)
    const parts = yield* makeParts(file, draft, yield* codecFor(format), scope)
    const alone = Effect.unsafeMakeSemaphore(1).withPermits(1)
    let state: "open" | "broken" | "committed" | "discarded" = "open"

    const check = <A>(compute: () => A, about = file): Effect.Effect<A, NetcdfError> =>
      checkedContent(() => {
        if (state === "broken") refuse("A write failed or was interrupted, so the new file cannot be completed.")
        return state === "open" ? compute() : refuse(`The file is closed: it was ${state}.`)
      }, about)
    const onDisk = (step: Effect.Effect<void, CodecError, FileSystem>): Effect.Effect<void, NetcdfError> =>
      Effect.mapError(Effect.provideService(step, FileSystem, fs), namingFile(file))

    const write = Effect.fnUntraced(function*(name: string, values: Values, options: WriteOptions = {}) {
      const path = pathOf(name).join("/")
      const blocks = yield* check(() => {
        const { dimensions, variable } = draft.variable(path)
        return blocksToWrite(name, variable, dimensions, values, options)
      }, `${name} in ${file}`)
      state = "broken"
      for (const [slab, block] of blocks) {
        yield* onDisk(parts.write(path, slab, block))
        draft.grow(path, slab.map(({ count, start, step }) => start + (count - 1) * step + 1))
      }
      state = "open"
    }, alone)

    const discard = Effect.suspend(() => {
      if (state !== "committed") state = "discarded"
      return Scope.close(scope, Exit.void)
    })
    const commit = alone(Effect.suspend(() =>
      state === "committed" ? Effect.void : check(() => {}).pipe(
        Effect.zipRight(onDisk(parts.commit)),
        Effect.map(() => void (state = "committed")),
        Effect.ensuring(discard)
      )
    ))
    yield* onClose((exit) => Exit.isSuccess(exit) && state !== "discarded" ? Effect.orDie(commit) : alone(discard))

    const define = (change: () => void): Effect.Effect<void, NetcdfError> => alone(check(change))
    return {
      file,
      format,
      get dimensions() {
        return draft.root.dimensions
      },
      get variables() {
        return draft.root.variables
      },
      get attributes() {
        return draft.root.attributes
      },
      get groups() {
        return draft.root.groups
      },
      unsupported: {},
      defineGroup: (name) => define(() => draft.defineGroup(name)),
      defineDimension: (name, size) => define(() => draft.defineDimension(name, size)),
      defineVariable: (name, options) => define(() => draft.defineVariable(name, options)),
      setAttributes: (of, attributes) =>
        define(() => {
          if (attributes._FillValue !== undefined && parts.isWritten(pathOf(of).join("/"))) {
            throw new InvalidInput({ message: `Set the _FillValue of "${of}" before its first values are written.` })
          }
          draft.setAttributes(of, attributes)
        }),
      write,
      commit,
      discard: alone(discard)
    }
  }
)
