import { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import { checkedContent, inFile } from "../../core/errors/attempt.ts"
import { fileError, refuse, UnreadableContent } from "../../core/errors/errors.ts"
import { refuseUnknown } from "../../core/errors/nearestName.ts"
import type { NdArray } from "../array/NdArray.ts"
import type { Variable } from "../dataset/Dataset.ts"
import type { OpenDatasetFile, Request } from "../dataset/io/Format.ts"
import { textIn } from "./attributes.ts"
import type { Data, FieldEffect, FilePointer } from "./data.ts"
import { FileChanged } from "./errors.ts"
import { formatFor } from "./format.ts"
import { fieldsOf, findNeededValues } from "./fromDataset.ts"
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
    Effect.either(Effect.mapError(reading, inFile(file))),
    (result) =>
      Effect.flatMap(stampOf(file), (now): FieldEffect<A> => now === stamp ? result : new FileChanged({ file }))
  )

const withSource = <A>(
  file: string,
  wanted: ReadonlySet<string> | undefined,
  use: (source: OpenDatasetFile) => FieldEffect<A>
): FieldEffect<A> => formatFor(file).open(file, { wanted, csv: undefined }).pipe(Effect.flatMap(use), Effect.scoped)

/** Where values come from after `read` has closed their file. */
interface Origin {
  readonly file: string
  readonly stamp: string
  readonly loadLater: OpenDatasetFile["loadLater"]
}

const readUnchanged = ({ file, loadLater }: Origin, request: Request, { shape }: Variable): FieldEffect<NdArray> => {
  const [name] = request
  // netCDF's header is kept, since to parse it for each of its variables would take quadratic time.
  const loading = loadLater?.([request]) ??
    withSource(
      file,
      new Set([name]),
      (source) =>
        String(source.variables.get(name)?.shape) === String(shape) ? source.load([request]) : new FileChanged({ file })
    )
  return Effect.map(loading, ([array]) => array)
}

const pointerTo = (origin: Origin, name: string, variable: Variable): FilePointer => ({
  dtype: variable.dtype,
  shape: variable.shape,
  read: (picks) => {
    const request: Request = [name, variable.shape.map((_, axis) => picks[axis])]
    return unlessChanged(origin.file, origin.stamp, readUnchanged(origin, request, variable))
  }
})

type Choose = (layout: Layout, source: OpenDatasetFile) => FieldEffect<Array<string>>

const fieldsIn = Effect.fnUntraced(function*(source: OpenDatasetFile, origin: Origin, choose: Choose) {
  const layout = layoutOf(source.variables, source.dimensions)
  const names = yield* choose(layout, source)
  const needed = [...new Set(names.flatMap((name) => findNeededValues(layout, name)))]
  const arrays = yield* source.load(needed.map((name) => [name, source.variables.get(name)!.dims.map(() => undefined)]))
  const loaded = new Map(needed.map((name, at) => [name, arrays[at]]))
  const dataOf = (name: string): Data => loaded.get(name) ?? pointerTo(origin, name, source.variables.get(name)!)
  return fieldsOf(layout, names, source.attributes, dataOf, true)
})

const readFields = (file: string, choose: Choose): FieldEffect<Array<Space>> =>
  Effect.flatMap(stampOf(file), (stamp) => {
    const reading = withSource(
      file,
      undefined,
      (source) => fieldsIn(source, { file, stamp, loadLater: source.loadLater }, choose)
    )
    return unlessChanged(file, stamp, reading)
  })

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
