import type { FileSystem } from "@effect/platform/FileSystem"
import { type Hook, makeHook } from "./Hook.ts"

/**
 * Plain calls for the commonest outcomes of the file operations around each run, where an Effect for each would cost
 * more than the operation. Each gives up on anything unusual, and the `FileSystem` call then finds out what it is.
 */
export interface Shortcuts {
  /** `true` if certainly nothing is there, not even a link. */
  readonly isAbsent: (path: string) => boolean
  readonly realPath: (path: string) => string | undefined
  /** `true` if the file is new and has the text. */
  readonly create: (path: string, text: string) => boolean
  /** `true` if the file was there and now ends in the text. */
  readonly append: (path: string, text: string) => boolean
  /** The text of a file that is known to be small. */
  readonly read: (path: string) => string | undefined
  /** `true` if a small file was there and is gone. */
  readonly unlink: (path: string) => boolean
  /** Sets disk space aside for a long write, which makes it quicker. The file's size and content stay as they are. */
  readonly reserve: (path: string, position: number, length: number) => void
}

const none: Shortcuts = {
  isAbsent: () => false,
  realPath: () => undefined,
  create: () => false,
  append: () => false,
  read: () => undefined,
  unlink: () => false,
  reserve: () => {}
}

/** A `FileSystem` that a user derives from ours has none, and so sees every call. */
export const shortcuts: Hook<FileSystem, Shortcuts> = makeHook("shortcuts", { fallback: none, isInherited: false })
