import { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import { checkedContent, inFile } from "../../core/errors/attempt.ts"
import { fileError, refuse, UnreadableContent } from "../../core/errors/errors.ts"
import { refuseUnknown } from "../../core/errors/nearestName.ts"
import { assemble, type Variable } from "../dataset/Dataset.ts"
import type { OpenDatasetFile } from "../dataset/io/Format.ts"
import { textIn } from "./attributes.ts"
import type { Data, FieldEffect, FilePointer } from "./data.ts"
import { FileChanged } from "./errors.ts"
import { formatFor } from "./format.ts"
import { fieldsOf } from "./fromDataset.ts"
import { type Layout, layoutOf } from "./layout.ts"
import type { Space } from "./Space.ts"

/** What tells one state of a file from the next. */
const stampOf = (file: string): FieldEffect<string> =>
  Effect.flatMap(FileSystem, (fs) =>
    Effect.mapBoth(fs.stat(file), {
      onFailure: fileError("read", file),
      onSuccess: ({ ino, mtime, size }) => [size, Option.getOrNull(ino), Option.getOrNull(mtime)?.getTime()].join()
    }))

/** Looks afterwards, which also notices a change during the read, and explains a failure that a change caused. */
const unlessChanged = <A>(file: string, stamp: string, reading: FieldEffect<A>): FieldEffect<A> =>
  Effect.flatMap(
    Effect.either(reading),
    (result) =>
      Effect.flatMap(stampOf(file), (now): FieldEffect<A> => now === stamp ? result : new FileChanged({ file }))
  )

const withSource = <A>(
  file: string,
  stamp: string,
  wanted: string | undefined,
  use: (source: OpenDatasetFile) => FieldEffect<A>
): FieldEffect<A> =>
  formatFor(file).open(file, { wanted: wanted === undefined ? undefined : new Set([wanted]), csv: undefined }).pipe(
    Effect.flatMap(use),
    Effect.scoped,
    Effect.mapError(inFile(file)),
    (reading) => unlessChanged(file, stamp, reading)
  )

const pointerTo = (file: string, stamp: string, name: string, { dtype, shape }: Variable): FilePointer => ({
  dtype,
  shape,
  read: (picks) =>
    withSource(file, stamp, name, (source) =>
      String(source.variables.get(name)?.shape) === String(shape)
        ? Effect.map(source.load([[name, shape.map((_, axis) => picks[axis])]]), ([array]) => array)
        : new FileChanged({ file }))
})

const readFields = (
  file: string,
  choose: (layout: Layout, source: OpenDatasetFile) => FieldEffect<Array<string>>
): FieldEffect<Array<Space>> =>
  Effect.flatMap(stampOf(file), (stamp) =>
    withSource(
      file,
      stamp,
      undefined,
      Effect.fnUntraced(function*(source) {
        const layout = layoutOf(assemble(Object.fromEntries(source.variables), source.attributes))
        const names = yield* choose(layout, source)
        const needed = [...new Set(names.flatMap((name) => {
          const { coordinates, related } = layout.membersOf(name)
          return [
            ...coordinates,
            ...[name, ...coordinates, ...related].flatMap((owner) => layout.boundsOf(owner)?.name ?? [])
          ]
        }))]
        const arrays = yield* source.load(
          needed.map((name) => [name, source.variables.get(name)!.dims.map(() => undefined)])
        )
        const loaded = new Map(needed.map((name, at) => [name, arrays[at]]))
        const dataOf = (name: string): Data =>
          loaded.get(name) ?? pointerTo(file, stamp, name, source.variables.get(name)!)
        return fieldsOf(layout, names, source.attributes, dataOf, true)
      })
    ))

const onlyField = (layout: Layout, name: string | undefined, file: string): string => {
  if (name !== undefined && layout.entries.has(name)) return name
  const labelsOf = (ncvar: string): Array<string> =>
    ["standard_name", "long_name"].flatMap((label) => textIn(layout.entries.get(ncvar)!.attributes, label) ?? [])
  const fields = layout.fields()
  const found = fields.filter((field) => name === undefined || labelsOf(field).includes(name))
  if (found.length === 1) return found[0]
  if (found.length > 1) {
    refuse(
      `${file} has several fields${name === undefined ? "" : ` of "${name}"`}: ${found.join(", ")}. Name one of these.`
    )
  }
  return name === undefined
    ? refuse(`${file} has no fields.`)
    : refuseUnknown(name, [...layout.entries.keys(), ...fields.flatMap(labelsOf)], `the variables of ${file}`)
}

/** The fields of a file, in its order. It reads the coordinates and their bounds, and leaves all other data there. */
export const read = (file: string): FieldEffect<Array<Space>> =>
  readFields(
    file,
    (layout, { unsupported }) =>
      Effect.forEach(unsupported, ([name, why]) => Effect.logWarning(`${file}: left out variable ${name} (${why}).`))
        .pipe(
          Effect.map(layout.fields)
        )
  )

/** The field of this netCDF name, `standard_name` or `long_name`. Without a name, the file's only field. */
export const read1 = (file: string, name?: string): FieldEffect<Space> =>
  Effect.map(
    readFields(file, (layout, { unsupported }) =>
      name !== undefined && unsupported.has(name)
        ? new UnreadableContent({ file, reason: `"${name}" cannot be read: ${unsupported.get(name)}` })
        : checkedContent(() => [onlyField(layout, name, file)])),
    ([field]) => field
  )
