import type { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import { fileError } from "../../core/errors/errors.ts"
import { isWindows } from "../../core/hooks/windows.ts"
import { makeCopy, mirrorTree, type Step } from "./copyTree.ts"

const OWNER_WRITES = 0o200

/** Another name for a file. It cannot cross disks, and one file has at most 1024. */
const linkOrCopyFile = (fs: FileSystem, from: string, to: string): Step => {
  // A read-only file is copied, because removing a hard link would clear that mark on the original.
  const link = fs.stat(from).pipe(
    Effect.filterOrFail(({ mode }) => (mode & OWNER_WRITES) !== 0),
    Effect.andThen(fs.realPath(from)),
    Effect.flatMap((real) => fs.link(real, to))
  )
  return Effect.orElse(Effect.uninterruptible(link), () => makeCopy(fs, from, to))
}

/**
 * Makes `to` lead to `from`. Where Windows allows no link, a file becomes a hard link or a copy, and a folder a new one
 * of those, without the folder whose real path is `skipped`.
 */
export const makeLink = (fs: FileSystem, from: string, to: string, skipped: Step<string>): Step => {
  // It finishes once begun, or the system would go on writing into a folder that is being removed.
  const link = Effect.uninterruptible(fs.symlink(from, to))
  if (!isWindows(fs)) return Effect.mapError(link, fileError("link", from))
  // Wine reports a link without making one, and a junction to a network drive is made but leads nowhere.
  const checked = Effect.zipRight(link, Effect.onError(fs.stat(to), () => Effect.ignore(fs.remove(to))))
  const mirror = Effect.flatMap(skipped, (root) => mirrorTree(fs, linkOrCopyFile, from, to, root))
  return Effect.orElse(checked, () => mirror)
}
