import { CommandExecutor } from "@effect/platform/CommandExecutor"
import { FileSystem } from "@effect/platform/FileSystem"
import * as Clock from "effect/Clock"
import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import type { Scope } from "effect/Scope"
import { makeExecutor } from "./executor.ts"
import type { Fault } from "./faults.ts"
import { makeFileSystem } from "./fileSystem.ts"
import { toBytes, toText } from "./inode.ts"
import { writeFile } from "./openFile.ts"
import type { Call, Program } from "./program.ts"
import type { Machine } from "./runProgram.ts"
import { descendants, makeDirectory, parentOf } from "./tree.ts"
import { isInside, temporaryDirectory, Volume, workingDirectory } from "./volume.ts"

/** What the in-memory machine starts with. */
export interface MemoryOptions {
  /** Contents by path. Folders are made as needed, and a path that ends in `/` is an empty folder. */
  readonly files?: Readonly<Record<string, string | Uint8Array>>
  /** Programs by command. `"model"` and `"./model"` both answer to any path that ends in that name. */
  readonly programs?: Readonly<Record<string, Program>>
  /** I/O failures that hold from the start. */
  readonly faults?: ReadonlyArray<Fault>
}

/** A view of the in-memory machine for tests: `yield* Memory.calls`, `yield* Memory.files`. */
export class Memory extends Effect.Tag("effect-partialwrap/Memory")<Memory, {
  /** Every program started so far, in order. */
  readonly calls: Effect.Effect<ReadonlyArray<Call>>
  /** The text of every regular file. Paths are relative inside the working folder, and absolute outside it. */
  readonly files: Effect.Effect<Readonly<Record<string, string>>>
  /** Stages an I/O failure until the scope closes. */
  readonly injectFault: (fault: Fault) => Effect.Effect<void, never, Scope>
}>() {}

const makeVolume = (now: number, { faults = [], files = {} }: MemoryOptions): Volume => {
  const volume = new Volume(now)
  makeDirectory(volume, workingDirectory)
  makeDirectory(volume, temporaryDirectory)
  for (const [path, content] of Object.entries(files)) {
    const isFolder = path.endsWith("/")
    makeDirectory(volume, isFolder ? path : parentOf(path), { recursive: true })
    if (!isFolder) writeFile(volume, path, toBytes(content))
  }
  for (const fault of faults) volume.faults.add(fault)
  return volume
}

const snapshot = (volume: Volume): Record<string, string> =>
  Object.fromEntries(
    descendants(volume.root).flatMap(([name, node]) => {
      if (node.type !== "File") return []
      const path = `/${name}`
      const key = isInside(workingDirectory, path) ? path.slice(workingDirectory.length + 1) : path
      return [[key, toText(node.bytes.subarray(0, node.size))]]
    })
  )

/**
 * A `FileSystem` and a `CommandExecutor` that live in memory, fresh each time the layer is built.
 * Relative paths start at `/project`, and temporary files go to `/tmp`.
 */
export const layer = (options: MemoryOptions = {}): Layer.Layer<FileSystem | CommandExecutor | Memory> =>
  Layer.effectContext(Effect.map(Clock.currentTimeMillis, (now) => {
    const volume = makeVolume(now, options)
    const fs = makeFileSystem(volume)
    const machine: Machine = { volume, fs, programs: new Map(Object.entries(options.programs ?? {})), calls: [] }
    return Context.make(FileSystem, fs).pipe(
      Context.add(CommandExecutor, makeExecutor(machine)),
      Context.add(Memory, {
        calls: Effect.sync(() => [...machine.calls]),
        files: Effect.sync(() => snapshot(volume)),
        injectFault: (fault) =>
          Effect.asVoid(Effect.acquireRelease(Effect.sync(() => volume.faults.add(fault)), Effect.sync))
      })
    )
  }))
