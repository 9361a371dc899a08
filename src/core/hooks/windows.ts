import type { FileSystem } from "@effect/platform/FileSystem"
import { type Hook, makeHook } from "./Hook.ts"

/** What portable code needs to know of a Windows machine. */
export interface Windows {
  /** The value of PATH that a program inherits. */
  readonly searchPath: () => string
}

interface Host {
  readonly process?: { readonly platform?: string; readonly env: Record<string, string | undefined> }
}

// Looked up here rather than offered by /node, so that it also holds on Effect's stock layer.
const host = (globalThis as Host).process

const thisMachine: Windows | undefined = host?.platform === "win32"
  // In a worker thread, the names of variables keep their letter case.
  ? { searchPath: () => host.env.PATH ?? host.env.Path ?? "" }
  : undefined

/** Present if a file system follows Windows' rules. One that does not depend on the machine offers `undefined`. */
export const windows: Hook<FileSystem, Windows | undefined> = makeHook("windows", {
  fallback: thisMachine,
  isInherited: true
})

/** Whether paths and command lines on this file system follow Windows' rules. */
export const isWindows = (fs: FileSystem): boolean => windows.of(fs) !== undefined
