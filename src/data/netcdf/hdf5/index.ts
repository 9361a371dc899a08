import type { Codec } from "../codec.ts"
import { open } from "./read/open.ts"
import { create, openToExtend, update } from "./write/index.ts"

/** netCDF-4, which is HDF5 with conventions. */
export const hdf5: Codec = { open, create, update, openToExtend }
