import { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import type { FileError, UnknownName, UnreadableContent } from "../../core/errors/errors.ts"
import { openFile } from "../../core/files/handles.ts"
import type { NdArray } from "../array/NdArray.ts"
import { listEntries, type LoadzOptions, type NpzEntry, readArrays } from "./archive.ts"
import { foundArrays } from "./bytes.ts"
import { type LoadOptions, readNpy } from "./decode.ts"
import { readInLanes } from "./lanes.ts"
import { runOnFile, type Steps } from "./steps.ts"

const reading = <A>(
  file: string,
  stepsOf: (size: number) => Steps<A>
): Effect.Effect<A, FileError | UnreadableContent, FileSystem> =>
  Effect.scoped(Effect.gen(function*() {
    const { handle, size } = yield* openFile(file)
    return yield* runOnFile(file, { read: readInLanes(yield* FileSystem, file, handle) }, stepsOf(size))
  }))

/** Reads an npy file. */
export const load = (
  file: string,
  options: LoadOptions = {}
): Effect.Effect<NdArray, FileError | UnreadableContent, FileSystem> => reading(file, (size) => readNpy(size, options))

/** Reads the arrays of an npz file, or only those in `names`. Fails if one of them cannot be read. */
export const loadz = <Name extends string = string>(
  file: string,
  options: LoadzOptions<Name> = {}
): Effect.Effect<Record<Name, NdArray>, FileError | UnreadableContent | UnknownName, FileSystem> =>
  Effect.flatMap(reading(file, (size) => readArrays(size, file, options)), foundArrays)

/** Lists the entries of an npz file from their headers alone, so damage to the elements does not show. */
export const listz = (
  file: string,
  options: LoadOptions = {}
): Effect.Effect<Array<NpzEntry>, FileError | UnreadableContent, FileSystem> =>
  reading(file, (size) => listEntries(size, options))
