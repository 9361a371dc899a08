import type { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import * as Either from "effect/Either"
import { attempt, inFile } from "../../core/errors/attempt.ts"
import {
  type FileError,
  InvalidInput,
  LengthMismatch,
  UnknownName,
  UnreadableContent
} from "../../core/errors/errors.ts"
import { readBytes, replaceFiles } from "../../core/files/files.ts"
import { withPid } from "../../core/files/paths.ts"
import type { ModelFileEffect, RunFileOptions } from "../../core/files/types.ts"
import { identified } from "../../core/model/identity.ts"
import type { HasNames } from "../../parameters/named.ts"
import type { ParameterNames } from "../../parameters/Parameter.ts"
import { listNames } from "../../parameters/Signature.ts"
import { decode } from "../../text/encoding.ts"
import { makeNamedWriter } from "../namedWriter.ts"
import { parseBytes, parseNamelist, patchBytes } from "./content.ts"
import { makeLookup } from "./lookup.ts"
import type { Changes } from "./patch.ts"
import type { Namelist, NamelistChange, NamelistOptions, NamelistPatchOptions } from "./types.ts"
import { numbersAt } from "./values.ts"

const fromFile = <A>(file: string, compute: (bytes: Uint8Array) => A): ModelFileEffect<A, UnknownName> =>
  Effect.flatMap(
    readBytes(file),
    (bytes) => Either.mapLeft(attempt(() => compute(bytes), InvalidInput, UnknownName, UnreadableContent), inFile(file))
  )

const patchFile = (
  file: string,
  changes: Changes,
  options: NamelistPatchOptions,
  pid?: number
): ModelFileEffect<void, UnknownName> =>
  Effect.flatMap(
    fromFile(file, (bytes) => patchBytes(bytes, changes, options, file)),
    (bytes) => replaceFiles([{ file: withPid(file, pid), bytes, modeFrom: file }])
  )

const checkNames = (names: ReadonlyArray<string>): void => {
  if (Array.isArray(names) && names.every((name) => typeof name === "string")) return
  throw new InvalidInput({ message: 'names must be an array of strings, such as ["group.name"].' })
}

/** The groups of a Fortran namelist file as plain data with lower-case keys. */
export const readNamelist = (
  file: string,
  options: NamelistOptions = {}
): Effect.Effect<Namelist, FileError | InvalidInput | UnreadableContent, FileSystem> =>
  Effect.flatMap(readBytes(file), (bytes) => Either.mapLeft(parseNamelist(bytes, options), inFile(file)))

/** Sets values by `"group.name"` in a file, and keeps every other byte. It makes all the changes or none. */
export const patchNamelist = (
  file: string,
  changes: Readonly<Record<string, NamelistChange>>,
  options: NamelistPatchOptions = {}
): ModelFileEffect<void, UnknownName> => Effect.suspend(() => patchFile(file, Object.entries(changes), options))

/** A `parameterWriter` that sets the variable of each parameter's name. With `pid` it reads `file` and writes `file.<pid>`. */
export const namelistWriter = <const Name extends string>(
  parameters: ParameterNames<Name>,
  options: NamelistPatchOptions = {}
):
  & ((
    file: string,
    x: ArrayLike<NamelistChange>,
    run?: RunFileOptions
  ) => ModelFileEffect<void, LengthMismatch | UnknownName>)
  & HasNames<Name> =>
{
  const names = listNames(parameters)
  checkNames(names)
  const write = (
    file: string,
    x: ArrayLike<NamelistChange>,
    { pid }: RunFileOptions = {}
  ): ModelFileEffect<void, LengthMismatch | UnknownName> =>
    names.length === x.length
      ? patchFile(file, names.map((name, at) => [name, x[at]]), options, pid)
      : Effect.fail(new LengthMismatch({ what: "names", against: "x", expected: x.length, actual: names.length }))
  return makeNamedWriter(parameters, write, ["namelistWriter", names, options])
}

/** An `outputReader`. One name gives one number; an array of names gives all their numbers, lists included, in order. */
export const namelistReader = <Names extends string | ReadonlyArray<string>>(
  names: Names,
  options: NamelistOptions = {}
): (
  file: string,
  run?: RunFileOptions
) => ModelFileEffect<Names extends string ? number : Array<number>, UnknownName> => {
  const wanted: ReadonlyArray<string> = typeof names === "string" ? [names] : names
  checkNames(wanted)
  const read = (
    name: string,
    { pid }: RunFileOptions = {}
  ): ModelFileEffect<Names extends string ? number : Array<number>, UnknownName> =>
    fromFile(withPid(name, pid), (bytes) => {
      const document = parseBytes(decode(bytes, options.encoding), options)
      const { find } = makeLookup(document, withPid(name, pid), "read")
      const numbers = wanted.flatMap((one) => numbersAt(one, find(one), document.source.text))
      if (typeof names === "string" && numbers.length !== 1) {
        throw new InvalidInput({ message: `${names} has ${numbers.length} values. Name one, or ask for ["${names}"].` })
      }
      return (typeof names === "string" ? numbers[0] : numbers) as Names extends string ? number : Array<number>
    })
  return identified(read, ["namelistReader", names, options])
}
