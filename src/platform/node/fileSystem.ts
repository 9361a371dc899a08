import * as NodeFileSystem from "@effect/platform-node/NodeFileSystem"
import type { PlatformError } from "@effect/platform/Error"
import { FileSystem, type WriteFileOptions } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import * as Fs from "node:fs"
import { performance } from "node:perf_hooks"
import { setImmediate } from "node:timers"
import { directOpener } from "../../core/hooks/directCalls.ts"
import { heap, memoryAdviser } from "../../core/hooks/freshMemory.ts"
import { shortcuts } from "../../core/hooks/shortcuts.ts"
import { openBlocking } from "./blockingFile.ts"
import { decode, IF_THERE, quickCalls, readWhole, SMALL_BYTES, temporaryFolder, writeWhole } from "./fileSystemCalls.ts"
import { type Attempt, attemptNow } from "./fileSystemErrors.ts"
import { useHugePages } from "./hugePages.ts"
import { offerOnMachine } from "./offerOnMachine.ts"
import { nodeShortcuts } from "./shortcuts.ts"
import { adaptToWindows } from "./windows/fileSystem.ts"

// As with `SMALL_BYTES`, only work past these takes the thread pool.
const SMALL_TREE_ENTRIES = 256
const SMALL_LISTING_BYTES = 1 << 16
const TURN_MILLIS = 20

let lastTurn = 0
let nextTurn: Promise<void> | undefined

const eventLoopTurn = Effect.promise(() =>
  nextTurn ??= new Promise((resolve) =>
    setImmediate(() => {
      nextTurn = undefined
      lastTurn = performance.now()
      resolve()
    })
  )
)

/** Lets the event loop turn now and then, or a loop of file calls would keep timers and signals waiting. */
const attempt: Attempt = (method, path, calls) =>
  Effect.suspend(() =>
    performance.now() - lastTurn < TURN_MILLIS
      ? attemptNow(method, path, calls)
      : Effect.flatMap(eventLoopTurn, () => attemptNow(method, path, calls))
  )

/** A pipe or a device can block for ever. A path that cannot be looked at gets its error from the stock call. */
const isSmallOrAbsent = (path: string): boolean => {
  try {
    const stats = Fs.statSync(path, IF_THERE)
    return stats === undefined || stats.isFile() && stats.size <= SMALL_BYTES
  } catch {
    return false
  }
}

/** Removes at most `budget` entries, and gives what is left of it. Below 0, the folder is still there. */
const removeFolder = (folder: string, budget: number): number => {
  const entries = Fs.readdirSync(folder, { withFileTypes: true })
  let left = budget - entries.length
  for (const entry of entries) {
    if (left < 0) break
    if (entry.isDirectory()) left = removeFolder(`${folder}/${entry.name}`, left)
    else Fs.unlinkSync(`${folder}/${entry.name}`)
  }
  if (left >= 0) Fs.rmdirSync(folder)
  return left
}

/** Whether that was all. The stock call finishes what is big, odd or failing. */
const removeSmall = (path: string, force: boolean, recursive: boolean): boolean => {
  try {
    const entry = Fs.lstatSync(path, IF_THERE)
    if (entry === undefined) return force
    if (entry.isDirectory()) {
      const isPlain = recursive && entry.size <= SMALL_LISTING_BYTES && !/[./\\]$/.test(path)
      return isPlain && removeFolder(path, SMALL_TREE_ENTRIES) >= 0
    }
    if (entry.size > SMALL_BYTES) return false
    Fs.unlinkSync(path)
    return true
  } catch {
    return false
  }
}

const tune = (stock: FileSystem): FileSystem => {
  const quick = quickCalls(attempt)
  const readFile: FileSystem["readFile"] = (path) =>
    attempt("readFile", path, () => isSmallOrAbsent(path) ? Effect.succeed(readWhole(path)) : stock.readFile(path))
  const write = (
    path: string,
    data: Uint8Array | string,
    options?: WriteFileOptions
  ): Effect.Effect<void, PlatformError> =>
    attempt("writeFile", path, () => {
      const makesNewFile = options?.flag?.includes("x")
      if (data.length <= SMALL_BYTES && (makesNewFile || isSmallOrAbsent(path))) {
        return Effect.succeed(writeWhole(path, data, options))
      }
      return typeof data === "string"
        ? stock.writeFileString(path, data, options)
        : stock.writeFile(path, data, options)
    })
  const remove: FileSystem["remove"] = (path, options) =>
    attempt(
      "remove",
      path,
      () =>
        removeSmall(path, options?.force ?? false, options?.recursive ?? false)
          ? Effect.void
          : stock.remove(path, options)
    )
  return {
    ...stock,
    ...quick,
    copyFile: (from, to) =>
      attempt(
        "copyFile",
        from,
        () =>
          isSmallOrAbsent(from) && isSmallOrAbsent(to)
            ? Effect.succeed(Fs.copyFileSync(from, to))
            : stock.copyFile(from, to)
      ),
    makeTempDirectoryScoped: temporaryFolder({ ...quick, remove }),
    readDirectory: (path, options) => (options?.recursive ? stock : quick).readDirectory(path, options),
    readFile,
    readFileString: (path, encoding) => Effect.flatMap(readFile(path), (bytes) => decode(bytes, encoding)),
    remove,
    writeFile: write,
    writeFileString: write
  }
}

/** The stock `FileSystem`, with its small calls made synchronously. */
export const fileSystemLayer: Layer.Layer<FileSystem> = Layer.provide(
  Layer.effect(
    FileSystem,
    Effect.map(FileSystem, (stock) => {
      memoryAdviser.offer(heap, useHugePages)
      const fs = offerOnMachine(adaptToWindows(tune(stock), attempt))
      directOpener.offer(fs, adaptToWindows({ ...stock, open: openBlocking(attempt) }, attempt).open)
      return shortcuts.offer(fs, nodeShortcuts)
    })
  ),
  NodeFileSystem.layer
)
