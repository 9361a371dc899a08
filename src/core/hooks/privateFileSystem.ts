import type { FileSystem } from "@effect/platform/FileSystem"

const identity = Symbol.for("effect-partialwrap/privateFileSystem")

/** Marks a file system that no other process can see, so that locks on it need no lock files. The mark survives `{ ...fs }`. */
export const markPrivate = (fs: FileSystem): FileSystem => Object.assign(fs, { [identity]: {} })

/** An object unique to a private file system; `undefined` for the machine's own. */
export const privateIdentity = (fs: FileSystem): object | undefined => (fs as { [identity]?: object })[identity]
