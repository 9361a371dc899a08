import type { FileSystem } from "@effect/platform/FileSystem"
import type { Either } from "effect/Either"
import { attempt } from "../../core/errors/attempt.ts"
import { InvalidInput, refuse } from "../../core/errors/errors.ts"
import { lacksRoot, withSlashes } from "../../core/files/paths.ts"
import { checkFileName, type Plan } from "../plan.ts"

/** A plan is made before its file system is known, so its names are checked again as Windows reads them. */
export const checkWindowsNames = (fs: FileSystem, plan: Plan): Either<void, InvalidInput> =>
  attempt(() => {
    const { isolate, options } = plan
    for (const option of ["parameterFile", "outputFile", "stdoutFile"] as const) {
      for (const name of [options[option] ?? []].flat()) {
        if (lacksRoot(name)) refuse(`${option} "${name}" names a drive but no folder on it. Give the whole path.`)
        checkFileName(option, name, isolate !== undefined, withSlashes(fs, name))
      }
    }
  }, InvalidInput)

/** The plan with its lists of files `withSlashes`. */
export const spellNames = (fs: FileSystem, plan: Plan): Plan => {
  const spell = (names: ReadonlyArray<string>): Array<string> => names.map((name) => withSlashes(fs, name))
  const { isolate, outputFiles, parameterFiles } = plan
  return {
    ...plan,
    parameterFiles: spell(parameterFiles),
    outputFiles: spell(outputFiles),
    isolate: isolate && { ...isolate, copy: spell(isolate.copy), link: spell(isolate.link) }
  }
}
