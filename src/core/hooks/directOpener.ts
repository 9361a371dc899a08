import type { FileSystem } from "@effect/platform/FileSystem"
import { type Hook, makeHook } from "./Hook.ts"

/**
 * An `open` for ordinary files that get many small calls. Its handles make them on this thread, where a trip through
 * a thread pool would cost many times more. A `FileSystem` that a user derives from ours has none.
 */
export const directOpener: Hook<FileSystem, FileSystem["open"] | undefined> = makeHook("directOpener", {
  fallback: undefined,
  isInherited: false
})
