// Looks at what a call was refused, to tell whether waiting can help. A look that fails itself says no.
import * as Fs from "node:fs"
import { dirname } from "node:path"

const OWNER_WRITES = 0o200

const orUndefined = <A>(look: () => A): A | undefined => {
  try {
    return look()
  } catch {
    return undefined
  }
}

/** The entry itself, and not what a link leads to. */
export const lookAt = (path: string): Fs.Stats | undefined => orUndefined(() => Fs.lstatSync(path))

/** Whether the entry is a folder, and no link to one. */
export const isFolder = (path: string): boolean => lookAt(path)?.isDirectory() ?? false

/** Whether the entry is a folder, or a link to one. */
export const leadsToFolder = (path: string): boolean => orUndefined(() => Fs.statSync(path).isDirectory()) ?? false

/** Whether the entry is marked read-only. */
export const isReadOnly = (path: string): boolean => ((lookAt(path)?.mode ?? OWNER_WRITES) & OWNER_WRITES) === 0

/** Whether a file has hard links. */
export const hasOtherNames = (path: string): boolean => {
  const entry = lookAt(path)
  return entry !== undefined && entry.isFile() && entry.nlink > 1
}

/** Whether it lies in a folder that is closed to us, or is a link that cannot be followed. PATH often has both. */
export const isOutOfReach = (path: string): boolean =>
  lookAt(path)?.isSymbolicLink() || orUndefined(() => (Fs.opendirSync(dirname(path)).closeSync(), true)) === undefined
