import type { File } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import type { Scope } from "effect/Scope"
import {
  type FileError,
  fileError,
  InvalidInput,
  messageOf,
  UnreadableContent
} from "../../../../core/errors/errors.ts"
import { openFile, readAt, writeAt } from "../../../../core/files/handles.ts"
import type { Codec, Sink, VariablePath } from "../../codec.ts"
import { type Hdf5, loadHdf5 } from "../library.ts"
import { bigints, type Hdf5File } from "./cells.ts"
import { attachDimensions, createObjects, describeObjects } from "./define.ts"
import { completeHeader } from "./header.ts"
import { checkFileSize, Image, mount, PAGE } from "./image.ts"
import { NON_COORDINATE, type Plan, planFile } from "./plan.ts"
import { writeSlab } from "./values.ts"

type Failure = InvalidInput | UnreadableContent

/** HDF5 reports its whole call stack. These are the causes in it. */
const causesIn = (error: unknown): string => {
  const report = messageOf(error)
  const causes = Array.from(report.matchAll(/\(\): (.+)/g), (match) => match[1])
  return causes.length === 0 ? report : [...new Set([causes[0], ...causes.slice(-2)])].join(": ")
}

const trying = <A>(file: string, action: () => A): Effect.Effect<A, Failure> =>
  Effect.try({
    try: action,
    catch: (error) =>
      error instanceof InvalidInput
        ? new InvalidInput({ message: `Cannot write ${file}. ${error.message}` })
        : new UnreadableContent({ file, reason: `HDF5 cannot write to it: ${causesIn(error)}.` })
  })

interface OpenFile extends Hdf5File {
  readonly close: () => void
}

const openHdf5 = (
  { Module }: Hdf5,
  file: string,
  name: string,
  mode: "create" | "update"
): Effect.Effect<OpenFile, Failure, Scope> =>
  Effect.acquireRelease(
    trying(file, () => {
      // New objects are in the format of HDF5 1.8, which every netCDF-4 library reads.
      const id = mode === "create"
        ? Module.open(name, Module.H5F_ACC_TRUNC, true, Module.H5F_LIBVER_V18, Module.H5F_LIBVER_V18)
        : Module.open(name, Module.H5F_ACC_RDWR, true, -1, -1)
      let isOpen = true
      const close = (): void => {
        if (!isOpen) return
        isOpen = false
        try {
          Module.flush(id)
        } finally {
          Module.close_file(id)
        }
      }
      return { Module, id, close }
    }),
    ({ close }) => Effect.ignore(trying(file, close))
  )

const save = Effect.fnUntraced(function*(image: Image, handle: File, file: string): Effect.fn.Return<void, FileError> {
  for (const index of [...image.changed].sort((a, b) => a - b)) {
    const length = Math.max(0, image.size - index * PAGE)
    yield* writeAt(handle, file, index * PAGE, image.pages[index]!.subarray(0, length))
    image.pages[index] = undefined
  }
  yield* Effect.mapError(handle.truncate(image.size), fileError("write", file))
})

const datasetOf = ({ id, Module }: Hdf5File, path: VariablePath): string => {
  const group = ["", ...path.slice(0, -1), ""].join("/")
  const renamed = `${group}${NON_COORDINATE}${path.at(-1)}`
  return Module.get_type(id, renamed) === Module.H5G_DATASET ? renamed : `${group}${path.at(-1)}`
}

const sinkOf = (hdf5: OpenFile, image: Image, handle: File, file: string, complete?: () => void): Sink => {
  const { withPermits } = Effect.unsafeMakeSemaphore(1)
  let damage: UnreadableContent | undefined
  // After an error of its own, HDF5 may have left the file half changed.
  const step = <A>(action: () => A): Effect.Effect<A, Failure> =>
    damage ?? Effect.tapError(trying(file, action), (error) =>
      Effect.sync(() => {
        if (error._tag === "UnreadableContent") damage = error
      }))
  return {
    write: Effect.fnUntraced(function*(path, slab, values) {
      const steps = yield* step(() => writeSlab(hdf5, datasetOf(hdf5, path), slab, values))
      const advance = (): boolean => {
        checkFileSize(image.size)
        return steps.next().done !== true
      }
      while (yield* step(advance)) yield* Effect.yieldNow()
    }, withPermits(1)),
    finish: Effect.suspend(() =>
      step(() => {
        complete?.()
        hdf5.close()
        checkFileSize(image.size)
      })
    ).pipe(Effect.zipRight(save(image, handle, file)), withPermits(1))
  }
}

/** netCDF copes with variables shorter than their dimension, but misreads some that have two unlimited ones. */
const evenOut = ({ id, Module }: Hdf5File, { datasets }: Plan): void => {
  const growing = datasets.filter(({ axes }) => axes.some((axis) => axis.unlimited))
  const lengths: Array<number> = []
  for (const { axes, path } of growing) {
    const shape = Module.get_dataset_metadata(id, path).shape!
    axes.forEach((axis, at) => lengths[axis.id] = Math.max(lengths[axis.id] ?? 0, shape[at]))
  }
  for (const { axes, path } of growing) Module.resize_dataset(id, path, bigints(axes.map((axis) => lengths[axis.id])))
}

export const create: Codec["create"] = Effect.fnUntraced(function*(file, format, root) {
  const plan = yield* trying(file, () => planFile(root))
  const library = yield* loadHdf5
  const image = new Image()
  const name = yield* mount(library, image)
  const empty = yield* openHdf5(library, file, name, "create")
  const headers = yield* trying(file, () => createObjects(empty, plan))
  yield* trying(file, () => {
    empty.close()
    plan.datasets.forEach((dataset, at) => completeHeader(image, headers[at], dataset))
  })
  const hdf5 = yield* openHdf5(library, file, name, "update")
  yield* trying(file, () => describeObjects(hdf5, plan, format === "netcdf4-classic"))
  yield* trying(file, () => attachDimensions(hdf5, plan, headers))
  const { handle } = yield* openFile(file, "w")
  return sinkOf(hdf5, image, handle, file, () => evenOut(hdf5, plan))
})

export const update: Codec["update"] = Effect.fnUntraced(function*(file) {
  const { handle, size } = yield* openFile(file, "r+")
  yield* trying(file, () => checkFileSize(size))
  const library = yield* loadHdf5
  const image = new Image()
  const name = yield* mount(library, image)
  image.size = size
  for (let position = 0; position < size; position += PAGE) {
    const page = new Uint8Array(PAGE)
    yield* readAt(handle, file, position, page.subarray(0, size - position))
    image.pages.push(page)
  }
  return sinkOf(yield* openHdf5(library, file, name, "update"), image, handle, file)
})
