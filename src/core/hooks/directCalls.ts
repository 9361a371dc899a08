import type { PlatformError } from "@effect/platform/Error"
import type { File, FileSystem } from "@effect/platform/FileSystem"
import type { Effect } from "effect/Effect"
import { type Hook, makeHook } from "./Hook.ts"

/**
 * An `open` for ordinary files that get many small calls. Its handles make them on this thread, where a trip through
 * a thread pool would cost many times more. A `FileSystem` that a user derives from ours has none.
 */
export const directOpener: Hook<FileSystem, FileSystem["open"] | undefined> = makeHook("directOpener", {
  fallback: undefined,
  isInherited: false
})

/** Calls that need no seek, and that nothing can come between. Each gives the number of bytes that it moved. */
export interface PositionalCalls {
  readonly read: (position: number, target: Uint8Array) => Effect<number, PlatformError>
  /** Writes all of the bytes. */
  readonly write: (position: number, bytes: Uint8Array) => Effect<number, PlatformError>
}

/** Those of a handle, where it has them. */
export const positionalCalls: Hook<File, PositionalCalls | undefined> = makeHook("positionalCalls", {
  fallback: undefined,
  isInherited: false
})
