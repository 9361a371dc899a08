import type { Format } from "../dataset/io/Format.ts"
import { findFormat } from "../dataset/io/formats.ts"
import { netcdf4 } from "../dataset/io/netcdf.ts"

/** By the extension, which a run's number may follow. Models give netCDF files all kinds of names, so that is the default. */
export const formatFor = (file: string): Format => findFormat(file) ?? findFormat(file.replace(/\.\d+$/, "")) ?? netcdf4
