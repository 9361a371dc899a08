// Node's `rm` goes on into a link to a folder when it is refused the link itself. This never does.
import type { PlatformError } from "@effect/platform/Error"
import * as Effect from "effect/Effect"
import * as Fs from "node:fs"
import { join } from "node:path"
import { findErrorCode } from "../../../wrap/process/ending.ts"
import { IF_THERE } from "../fileSystemCalls.ts"
import type { Attempt } from "../fileSystemErrors.ts"
import { hasOtherNames, isReadOnly } from "./entries.ts"
import { mayBeHeld, retryWhile } from "./heldFiles.ts"

const ALL_RIGHTS = 0o777

/** Gives `false` for a folder that is not empty. */
const removeOne = (path: string): boolean => {
  const entry = Fs.lstatSync(path, IF_THERE)
  if (entry === undefined) return true
  if (!entry.isDirectory()) {
    Fs.unlinkSync(path)
    return true
  }
  // Windows removes no folder that is marked read-only.
  if (isReadOnly(path)) Fs.chmodSync(path, ALL_RIGHTS)
  if (Fs.readdirSync(path).length > 0) return false
  Fs.rmdirSync(path)
  return true
}

/** Removes all that it can, and gives the failures. */
const removeAll = (attempt: Attempt, path: string): Effect.Effect<Array<PlatformError>> =>
  Effect.gen(function*() {
    if (yield* attempt("remove", path, () => Effect.succeed(removeOne(path)))) return []
    const names = yield* attempt("remove", path, () => Effect.succeed(Fs.readdirSync(path)))
    const failures = (yield* Effect.forEach(names, (name) => removeAll(attempt, join(path, name)))).flat()
    if (failures.length === 0) yield* attempt("remove", path, () => Effect.succeed(Fs.rmdirSync(path)))
    return failures
  }).pipe(Effect.catchAll((error) => Effect.succeed(findErrorCode(error) === "ENOENT" ? [] : [error])))

/**
 * Removes a folder with its content, and waits for those who hold a part of it open. It does not wait for a hard link,
 * which is held for as long as anyone has the file open under any of its names.
 */
export const removeTree = (attempt: Attempt, folder: string): Effect.Effect<void, PlatformError> => {
  const isPassing = (error: PlatformError): boolean =>
    // A removed file that is still open keeps its folder from being empty.
    findErrorCode(error) === "ENOTEMPTY" ||
    mayBeHeld(error) && !(error._tag === "SystemError" && hasOtherNames(String(error.pathOrDescriptor)))
  const removeOnce = Effect.flatMap(
    removeAll(attempt, folder),
    (failures) => failures.length === 0 ? Effect.void : Effect.fail(failures.find(isPassing) ?? failures[0])
  )
  return retryWhile(removeOnce, isPassing)
}
