import type { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import type { Scope } from "effect/Scope"
import { checkedContent } from "../../core/errors/attempt.ts"
import { refuse } from "../../core/errors/errors.ts"
import { onClose } from "../../core/files/onClose.ts"
import { selectionOf } from "../array/indexing.ts"
import type { NdArray } from "../array/NdArray.ts"
import { charsToStrings } from "./chars.ts"
import type { NetcdfError } from "./errors.ts"
import { codecOf } from "./formats.ts"
import { findVariable, pathOf } from "./lookup.ts"
import { unpack } from "./packing.ts"
import type { Group, NetcdfFormat } from "./schema.ts"
import { indicesOf, readSelection, type Select } from "./slabs.ts"

/** Options of `read` and `readVariable`. */
export interface ReadOptions {
  /** The part to read. By default all. */
  readonly select?: Select | undefined
  /** Gives the values as stored, neither unpacked nor masked. */
  readonly raw?: boolean | undefined
  /** Joins the characters of a char variable along its last dimension. */
  readonly strings?: boolean | undefined
}

/** A netCDF file that is open for reading, with the content of its root group. */
export interface NetcdfInput extends Group {
  readonly file: string
  readonly format: NetcdfFormat
  /** The values of a variable, such as `"tas"` or `"group/tas"`. */
  readonly read: (name: string, options?: ReadOptions) => Effect.Effect<NdArray, NetcdfError>
}

/** Reads a file's header, whatever its format. Values are read on request, until the scope closes. */
export const openNetcdf: (file: string) => Effect.Effect<NetcdfInput, NetcdfError, FileSystem | Scope> = Effect
  .fnUntraced(function*(file) {
    const source = yield* (yield* codecOf(file)).open(file)
    let isOpen = true
    yield* onClose(() => Effect.sync(() => isOpen = false))
    const read = Effect.fnUntraced(function*(name: string, { raw, select, strings }: ReadOptions = {}) {
      const about = `${name} in ${file}`
      const { selection, variable } = yield* checkedContent(() => {
        if (!isOpen) refuse("The file is closed. Read inside the scope that opened it.")
        const variable = findVariable(source.root, name, file)
        const labels = variable.dimensions.map((dimension) => `dimension ${dimension}`)
        return {
          variable,
          selection: selectionOf(indicesOf(select, variable.dimensions, about), variable.shape, labels)
        }
      }, about)
      const stored = yield* readSelection((slab) => source.read(pathOf(name), slab), selection, variable.dtype)
      return yield* checkedContent(() => {
        const values = raw ? stored : unpack(stored, variable.attributes, true, variable.storage.noFill)
        if (!strings || variable.dtype !== "char") return values
        return charsToStrings(selection.at(-1)?.dropsAxis ? values.reshape([...values.shape, 1]) : values)
      }, about)
    })
    return { ...source.root, file, format: source.format, read }
  })

/** Opens a file, reads one variable and closes the file. */
export const readVariable = (
  file: string,
  name: string,
  options?: ReadOptions
): Effect.Effect<NdArray, NetcdfError, FileSystem> =>
  Effect.scoped(Effect.flatMap(openNetcdf(file), (input) => input.read(name, options)))
