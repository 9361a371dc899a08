// A new file starts as a skeleton: its groups, attributes and empty variables, which h5wasm makes in memory. HDF5
// cannot wait for a FileSystem, so the values are left to ../write/.
import * as Effect from "effect/Effect"
import { InvalidInput, messageOf, UnreadableContent } from "../../../../core/errors/errors.ts"
import type { Group, NetcdfFormat } from "../../schema.ts"
import type { Hdf5File } from "./cells.ts"
import { attachDimensions, createObjects, describeObjects } from "./define.ts"
import { completeHeader } from "./header.ts"
import { type Hdf5, loadHdf5, uniqueName } from "./library.ts"
import { planFile } from "./plan.ts"

/** HDF5 reports its whole call stack. These are the causes in it. */
const causesIn = (error: unknown): string => {
  const report = messageOf(error)
  const causes = Array.from(report.matchAll(/\(\): (.+)/g), (match) => match[1])
  return causes.length === 0 ? report : [...new Set([causes[0], ...causes.slice(-2)])].join(": ")
}

const useAndClose = <A>(file: Hdf5File, use: (file: Hdf5File) => A): A => {
  try {
    return use(file)
  } finally {
    try {
      file.Module.flush(file.id)
    } finally {
      file.Module.close_file(file.id)
    }
  }
}

const build = ({ FS, Module }: Hdf5, format: NetcdfFormat, root: Group): Uint8Array => {
  const plan = planFile(root)
  const name = uniqueName()
  // New objects are in the format of HDF5 1.8, which every netCDF-4 library reads.
  const created = Module.open(name, Module.H5F_ACC_TRUNC, true, Module.H5F_LIBVER_V18, Module.H5F_LIBVER_V18)
  try {
    const headers = useAndClose({ Module, id: created }, (file) => createObjects(file, plan))
    const image = FS.readFile(name)
    plan.datasets.forEach((dataset, at) => completeHeader(image, headers[at], dataset))
    FS.writeFile(name, image)
    useAndClose({ Module, id: Module.open(name, Module.H5F_ACC_RDWR, true, -1, -1) }, (file) => {
      describeObjects(file, plan, format === "netcdf4-classic")
      attachDimensions(file, plan, headers)
    })
    return FS.readFile(name)
  } finally {
    FS.unlink(name)
  }
}

/** The bytes of a file that has this schema and no values. */
export const makeSkeleton = (
  format: NetcdfFormat,
  root: Group
): Effect.Effect<Uint8Array, InvalidInput | UnreadableContent> =>
  Effect.flatMap(loadHdf5, (library) =>
    Effect.try({
      try: () => build(library, format, root),
      catch: (error) =>
        error instanceof InvalidInput
          ? error
          : new UnreadableContent({ reason: `HDF5 cannot write to it: ${causesIn(error)}.` })
    }))
