import type { FileSystem } from "@effect/platform/FileSystem"
import { type Hook, makeHook } from "./Hook.ts"

/** Keeps up the heartbeat of a lock file from outside this process. The result says that the lock is given up. */
export type KeepLock = (lock: string) => () => void

/** Without a keeper, a process that is suspended or blocked falls silent, and others may take its locks. */
export const lockKeeper: Hook<FileSystem, KeepLock | undefined> = makeHook("lockKeeper", {
  fallback: undefined,
  isInherited: true
})
