import { Either } from "effect"

export const latin1 = (text: string) => Uint8Array.from(text, (character) => character.charCodeAt(0))

/** An npy file with any header. */
export const npyWith = (header: string, data: ArrayLike<number> = []) =>
  Uint8Array.from([
    ...latin1("\x93NUMPY\x01\x00"),
    header.length & 255,
    header.length >> 8,
    ...latin1(header),
    ...Array.from(data)
  ])

export const npyOf = (descr: string, shape: string, data?: ArrayLike<number>) =>
  npyWith(`{'descr': '${descr}', 'fortran_order': False, 'shape': (${shape}), }\n`, data)

export const problemOf = (result: Either.Either<unknown, Error>) => Either.getOrThrow(Either.flip(result)).message
