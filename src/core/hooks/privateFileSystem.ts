import type { FileSystem } from "@effect/platform/FileSystem"
import { type Hook, makeHook } from "./Hook.ts"

/** An object unique to a file system that no other process can see, so that locks on it need no lock files. */
export const privateIdentity: Hook<FileSystem, object | undefined> = makeHook("privateFileSystem", {
  fallback: undefined,
  isInherited: true
})
