import * as Effect from "effect/Effect"
import { InvalidInput } from "../../../core/errors/errors.ts"
import { delimited } from "./csv/index.ts"
import { ds } from "./ds.ts"
import type { Format } from "./Format.ts"
import { json } from "./json.ts"
import { hdf5, netcdf3, netcdf4 } from "./netcdf.ts"
import { npz } from "./npz.ts"

const byExtension = new Map<string, Format>([
  [".nc", netcdf4],
  [".nc4", netcdf4],
  [".nc3", netcdf3],
  [".cdf", netcdf4],
  [".netcdf", netcdf4],
  [".h5", hdf5],
  [".hdf5", hdf5],
  [".hdf", hdf5],
  [".npz", npz],
  [".csv", delimited(",")],
  [".tsv", delimited("\t")],
  [".tab", delimited("\t")],
  [".json", json],
  [".ds", ds]
])

/** The format that a file's extension stands for, in any letter case. */
export const findFormat = (file: string): Format | undefined =>
  byExtension.get(file.slice(file.lastIndexOf(".")).toLowerCase())

export const formatOf = (file: string): Effect.Effect<Format, InvalidInput> => {
  const format = typeof file === "string" ? findFormat(file) : undefined
  return format !== undefined ? Effect.succeed(format) : new InvalidInput({
    message: `The format of ${file} is not known. Its name must end in one of ${[...byExtension.keys()].join(", ")}.`
  })
}
