import type { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import type { Scope } from "effect/Scope"
import { checkedContent } from "../../core/errors/attempt.ts"
import { refuse } from "../../core/errors/errors.ts"
import { onClose } from "../../core/files/onClose.ts"
import { selectionOf } from "../array/indexing.ts"
import type { NdArray } from "../array/NdArray.ts"
import { charsToStrings } from "./chars.ts"
import type { NetcdfSource } from "./codec.ts"
import type { NetcdfError } from "./errors.ts"
import { codecOf } from "./formats.ts"
import { findVariable, pathOf } from "./lookup.ts"
import { unpack } from "./packing.ts"
import { findRangeUnits, isDisputed } from "./rangeUnits.ts"
import type { Group, NetcdfFormat, Variable } from "./schema.ts"
import { indicesOf, readSelection, type Select } from "./slabs.ts"
import { openSteadily } from "./steady.ts"
import type { RangeUnits } from "./validRange.ts"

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

/** The header of a file, with the handle that reads its values. */
export const openSource = (file: string): Effect.Effect<NetcdfSource, NetcdfError, FileSystem | Scope> =>
  openSteadily(file, Effect.flatMap(codecOf(file), (codec) => codec.open(file)))

/** Checks requests and unpacks values, until the scope closes. */
export const inputOf: (
  file: string,
  source: NetcdfSource
) => Effect.Effect<NetcdfInput, never, Scope> = Effect.fnUntraced(function*(file, source) {
  let isOpen = true
  yield* onClose(() => Effect.sync(() => isOpen = false))
  const settled = new Map<Variable, RangeUnits | undefined>()

  const unpackPart = Effect.fnUntraced(function*(name: string, variable: Variable, stored: NdArray) {
    const about = `${name} in ${file}`
    if (!settled.has(variable) && (yield* checkedContent(() => isDisputed(stored, variable), about))) {
      settled.set(variable, yield* findRangeUnits(variable, (select) => read(name, { select, raw: true }), about))
    }
    const masking = { noFill: variable.storage.noFill, rangeUnits: settled.get(variable) }
    return yield* checkedContent(() => unpack(stored, variable.attributes, true, masking), about)
  })

  const read: NetcdfInput["read"] = Effect.fnUntraced(function*(name, { raw, select, strings } = {}) {
    const about = `${name} in ${file}`
    const { selection, variable } = yield* checkedContent(() => {
      if (!isOpen) refuse("The file is closed. Read inside the scope that opened it.")
      const variable = findVariable(source.root, name, file)
      const labels = variable.dimensions.map((dimension) => `dimension ${dimension}`)
      return { variable, selection: selectionOf(indicesOf(select, variable.dimensions, about), variable.shape, labels) }
    }, about)
    const stored = yield* readSelection((slab) => source.read(pathOf(name), slab), selection, variable.dtype)
    const values = raw ? stored : yield* unpackPart(name, variable, stored)
    if (!strings || variable.dtype !== "char") return values
    const chars = selection.at(-1)?.dropsAxis ? values.reshape([...values.shape, 1]) : values
    return yield* checkedContent(() => charsToStrings(chars), about)
  })
  return { ...source.root, file, format: source.format, read }
})

/** Reads a file's header, whatever its format. Values are read on request, until the scope closes. */
export const openNetcdf = (file: string): Effect.Effect<NetcdfInput, NetcdfError, FileSystem | Scope> =>
  Effect.flatMap(openSource(file), (source) => inputOf(file, source))

/** Opens a file, reads one variable and closes the file. */
export const readVariable = (
  file: string,
  name: string,
  options?: ReadOptions
): Effect.Effect<NdArray, NetcdfError, FileSystem> =>
  Effect.scoped(Effect.flatMap(openNetcdf(file), (input) => input.read(name, options)))
