import * as Effect from "effect/Effect"
import {
  FileError,
  InvalidInput,
  LengthMismatch,
  messageOf,
  UnknownName,
  UnreadableContent
} from "../../core/errors/errors.ts"
import { nearestName } from "../../core/errors/nearestName.ts"
import type { FileNames, RunFileOptions } from "../../core/files/types.ts"
import { identified } from "../../core/model/identity.ts"
import { callAsEffect, type CallError, type CallRequirements, type CallResult } from "../../core/model/model.ts"
import { listOf } from "./content.ts"

/** A reader that `combineReaders` and `mapReader` take. It returns a value, a Promise or an Effect. */
export type ReaderFunction<File = string, Returned = unknown> = (
  file: File,
  run: { readonly pid: number | undefined }
) => Returned

/** A field of `combineReaders`: a reader, or the name or index of its file and a reader. */
export type CombinedReaderField = ReaderFunction | readonly [file: number | string, reader: ReaderFunction]

/** @unexported */
type ReturnedBy<P> = P extends readonly [unknown, ReaderFunction<string, infer T>] ? T
  : P extends ReaderFunction<string, infer T> ? T
  : never

const OWN_ERRORS = [FileError, InvalidInput, LengthMismatch, UnknownName, UnreadableContent] as const

/** What `combineReaders` and `mapReader` fail with when a reader or a transform throws. */
export type ComposedReaderError = FileError | InvalidInput | LengthMismatch | UnknownName | UnreadableContent

/** As in a wrapper, a throw is a fault of the output unless it is one of the library's own errors. */
const onThrow = (thrown: unknown): Effect.Effect<never, ComposedReaderError> =>
  Effect.fail(
    OWN_ERRORS.some((kind) => thrown instanceof kind)
      ? thrown as ComposedReaderError
      : Object.assign(new UnreadableContent({ reason: messageOf(thrown) }), { cause: thrown })
  )

const slashed = (path: string): string => `/${path.replaceAll("\\", "/").replace(/^(?:\.{0,2}\/)+/, "")}`

const fileFor = (key: string, wanted: number | string | undefined, files: ReadonlyArray<string>): string => {
  const matching = files.filter((file, at) =>
    typeof wanted === "string" ? slashed(file).endsWith(slashed(wanted)) : wanted === undefined || wanted === at
  )
  if (matching.length === 1) return matching[0]
  if (typeof wanted === "string" && matching.length === 0) {
    const nearest = nearestName(wanted, files.map((file) => slashed(file).split("/").at(-1)!))
    throw new UnknownName({ unknown: wanted, nearest, where: "outputFile" })
  }
  throw new InvalidInput({
    message: `Say which file "${key}" is read from: [index, reader], with an index from 0 to ${files.length - 1} ` +
      `into ${files.join(", ")}.`
  })
}

/**
 * An `outputReader` that gives a record. With one output file each field is a reader. With several it is
 * `[file, reader]`, where `file` is a name in `outputFile` or its index.
 */
export const combineReaders = <const Parts extends Readonly<Record<string, CombinedReaderField>>>(parts: Parts): (
  files: FileNames,
  run?: RunFileOptions
) => Effect.Effect<
  { -readonly [K in keyof Parts]: CallResult<ReturnedBy<Parts[K]>> },
  CallError<ReturnedBy<Parts[keyof Parts]>> | ComposedReaderError,
  CallRequirements<ReturnedBy<Parts[keyof Parts]>>
> =>
  identified((files: FileNames, run?: RunFileOptions) => {
    const readPart = ([key, part]: [string, CombinedReaderField]): Effect.Effect<unknown, ComposedReaderError> => {
      const [wanted, reader] = typeof part === "function" ? [undefined, part] : part
      return callAsEffect(() => reader(fileFor(key, wanted, listOf(files)), { pid: run?.pid }), onThrow)
    }
    const entries = Object.entries(parts)
    const toRecord = (values: Array<unknown>): unknown =>
      Object.fromEntries(entries.map(([key], at) => [key, values[at]]))
    return Effect.map(Effect.forEach(entries, readPart), toRecord) as Effect.Effect<never>
  }, ["combineReaders", parts])

/** An `outputReader` that passes a reader's result through `transform`, which returns a value, a Promise or an Effect. */
export const mapReader = <Returned, Mapped, File = string>(
  reader: ReaderFunction<File, Returned>,
  transform: (value: CallResult<Returned>) => Mapped
): (file: File, run?: RunFileOptions) => Effect.Effect<
  CallResult<Mapped>,
  CallError<Returned> | CallError<Mapped> | ComposedReaderError,
  CallRequirements<Returned> | CallRequirements<Mapped>
> =>
  identified((file: File, run?: RunFileOptions) =>
    Effect.flatMap(
      callAsEffect(() => reader(file, { pid: run?.pid }), onThrow),
      (value) => callAsEffect(() => transform(value), onThrow)
    ), ["mapReader", reader, transform])
