import type { FileSystem } from "@effect/platform/FileSystem"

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
  /** `true` if a small file was there and is gone. */
  readonly unlink: (path: string) => boolean
  /** Sets disk space aside for a long write, which makes it quicker. The file's size and content stay as they are. */
  readonly reserve: (path: string, position: number, length: number) => void
}

const none: Shortcuts = {
  isAbsent: () => false,
  realPath: () => undefined,
  create: () => false,
  unlink: () => false,
  reserve: () => {}
}

// By identity, so that a `FileSystem` that a user derives from ours sees every call.
const offered = new WeakMap<FileSystem, Shortcuts>()

export const offerShortcuts = (fs: FileSystem, shortcuts: Shortcuts): FileSystem => (offered.set(fs, shortcuts), fs)

export const shortcutsOf = (fs: FileSystem): Shortcuts => offered.get(fs) ?? none
