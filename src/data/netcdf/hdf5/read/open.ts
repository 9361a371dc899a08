import * as Effect from "effect/Effect"
import { InvalidInput } from "../../../../core/errors/errors.ts"
import { openFile } from "../../../../core/files/handles.ts"
import type { Codec, NetcdfSource } from "../../codec.ts"
import { describe } from "./describe.ts"
import { Hdf5File } from "./Hdf5File.ts"
import { type DatasetNode, type GroupNode, readObjects } from "./objects.ts"
import { readSuperblock } from "./superblock.ts"
import { slabReader } from "./values.ts"

// The format is parsed here and not by h5wasm, which reads synchronously, does not tell where chunks are or what the
// fill value is, and shares one heap among all files, damaged ones included.

/** The datasets of the variables that can be read, by their paths. */
export const variableNodesOf = (group: GroupNode, folder = ""): Array<readonly [string, DatasetNode]> => [
  ...group.datasets.flatMap((node) => node.content === undefined ? [] : [[folder + node.name, node] as const]),
  ...[...group.groups].flatMap(([name, child]) => variableNodesOf(child, `${folder}${name}/`))
]

/** What the headers tell. It holds neither the file's handle nor its caches. */
interface Headers extends Pick<NetcdfSource, "format" | "root"> {
  readonly nodes: ReadonlyMap<string, DatasetNode>
}

const sourceOf = (name: string, file: Hdf5File, headers: Headers): NetcdfSource => {
  const readSlab = slabReader(file)
  return {
    format: headers.format,
    root: headers.root,
    read: (path, slab) => {
      const content = headers.nodes.get(path.join("/"))?.content
      return content === undefined
        ? Effect.fail(new InvalidInput({ message: `${name} has no variable ${path.join("/")} that can be read.` }))
        : readSlab(content.dataset, content.padding, slab)
    },
    reopen: reopen(name, headers)
  }
}

const reopen = (name: string, headers: Headers): NetcdfSource["reopen"] =>
  Effect.flatMap(openFile(name), ({ handle, size }) => {
    const file = new Hdf5File(handle, name, size)
    return Effect.map(file.run(() => readSuperblock(file)), () => sourceOf(name, file, headers))
  })

/** Reads the headers of a netCDF-4 or plain HDF5 file. Values are read when they are asked for. */
export const open: Codec["open"] = Effect.fnUntraced(function*(name) {
  const { handle, size } = yield* openFile(name)
  const file = new Hdf5File(handle, name, size)
  const root = yield* file.run(function*() {
    return yield* readObjects(file, yield* readSuperblock(file))
  })
  const format = root.isClassicModel ? "netcdf4-classic" : "netcdf4"
  return sourceOf(name, file, { format, root: describe(root), nodes: new Map(variableNodesOf(root)) })
})
