import * as Either from "effect/Either"
import { UnknownName, type UnreadableContent } from "../../core/errors/errors.ts"
import type { NdArray } from "../array/NdArray.ts"
import { type LoadzOptions, readArrays, writeArrays } from "./archive.ts"
import { type LoadOptions, readNpy } from "./decode.ts"
import { type ArrayInput, encode, encodeAll, type NamedArrays } from "./encode.ts"
import { joined, outputOf, runOnBytes } from "./steps.ts"

export const foundArrays = <A>(result: A | UnknownName): Either.Either<A, UnknownName> =>
  result instanceof UnknownName ? Either.left(result) : Either.right(result)

/** The array in the content of an npy file. It shares no memory with `bytes`. */
export const parseNpy = (bytes: Uint8Array, options: LoadOptions = {}): Either.Either<NdArray, UnreadableContent> =>
  runOnBytes(bytes, readNpy(bytes.length, options))

/** The content of an npy file. Throws `InvalidInput`. */
export const formatNpy = (array: ArrayInput): Uint8Array => joined(encode(array))

/** The arrays in the content of an npz file, as `loadz` gives them. */
export const parseNpz = <Name extends string = string>(
  bytes: Uint8Array,
  options: LoadzOptions<Name> = {}
): Either.Either<Record<Name, NdArray>, UnreadableContent | UnknownName> =>
  Either.flatMap(runOnBytes(bytes, readArrays(bytes.length, "the archive", options)), foundArrays)

/** The content of an npz file. Throws `InvalidInput`. */
export const formatNpz = (
  arrays: NamedArrays,
  { compressed = false }: { readonly compressed?: boolean | undefined } = {}
): Uint8Array => outputOf(writeArrays(encodeAll(arrays), compressed))
