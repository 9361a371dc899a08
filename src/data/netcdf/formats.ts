import type { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import { UnreadableContent } from "../../core/errors/errors.ts"
import { type OpenedFile, openFile, readAt } from "../../core/files/handles.ts"
import { classic } from "./classic/index.ts"
import type { Codec, CodecError } from "./codec.ts"
import type { NetcdfFormat } from "./schema.ts"

export const formats: ReadonlyArray<NetcdfFormat> = ["classic", "64bit-offset", "cdf5", "netcdf4", "netcdf4-classic"]

export const isHdf5 = (format: NetcdfFormat): boolean => format.startsWith("netcdf4")

let hdf5: Promise<Codec> | undefined

const loadHdf5Codec = Effect.promise(() => hdf5 ??= import("./hdf5/index.ts").then((module) => module.hdf5))

export const codecFor = (format: NetcdfFormat): Effect.Effect<Codec> =>
  isHdf5(format) ? loadHdf5Codec : Effect.succeed(classic)

const foreign: ReadonlyArray<readonly [signature: string, reason: string]> = [
  ["\x0e\x03\x13\x01", "This is an HDF4 file, not netCDF. Convert it first, for example with h4tonccf."],
  ["GRIB", "This is a GRIB file, not netCDF. Convert it first, for example with `cdo -f nc copy`."],
  ["\x1f\x8b", "This is a gzip file, not netCDF. Unpack it first with gunzip."],
  ["BZh", "This is a bzip2 file, not netCDF. Unpack it first with bunzip2."],
  ["PK\x03\x04", "This is a zip or npz file, not netCDF."],
  ["\x93NUMPY", "This is an npy file, not netCDF."],
  ["netcdf ", "This is CDL, the text form of netCDF. Convert it first with ncgen."],
  ["version https://git-lfs", "This is a Git LFS pointer, not netCDF. Fetch the content with `git lfs pull`."]
]

const HDF5_SIGNATURE = "\x89HDF\r\n\x1a\n"

/** The codec for an open file, told by its content. */
export const detectCodec: (file: string, opened: OpenedFile) => Effect.Effect<Codec, CodecError> = Effect.fnUntraced(
  function*(file, { handle, size }) {
    const textAt = (position: number): Effect.Effect<string, CodecError> => {
      const bytes = new Uint8Array(Math.min(32, size - position))
      return Effect.map(readAt(handle, file, position, bytes), () => String.fromCharCode(...bytes))
    }
    const start = yield* textAt(0)
    if (start.startsWith("CDF")) return classic
    // HDF5 may follow a user block of 512 bytes, or 1024, and so on.
    for (let position = 0; position < size; position = Math.max(512, 2 * position)) {
      if ((yield* textAt(position)).startsWith(HDF5_SIGNATURE)) return yield* codecFor("netcdf4")
    }
    const reason = size === 0
      ? "The file is empty."
      : foreign.find(([signature]) => start.startsWith(signature))?.[1] ?? "This is not a netCDF file."
    return yield* new UnreadableContent({ file, reason })
  }
)

/** The codec for a file. */
export const codecOf = (file: string): Effect.Effect<Codec, CodecError, FileSystem> =>
  Effect.scoped(Effect.flatMap(openFile(file), (opened) => detectCodec(file, opened)))
