// Where Windows looks for a program.
import type { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import { statIfThere } from "../../core/files/entries.ts"
import { hasFolder, resolveIn, withSlashes } from "../../core/files/paths.ts"
import { windows } from "../../core/hooks/windows.ts"

/** What Windows adds to the name of a program, in this order. Without a shell, it tries only the first two. */
const EXTENSIONS = [".com", ".exe", ".bat", ".cmd"]

type Variables = Readonly<Record<string, string>> | undefined

/** The names of the files that a command's first word can mean. */
export const listProgramNames = (word: string, shell: boolean): Array<string> => {
  const extended = EXTENSIONS.slice(0, shell ? undefined : 2).map((extension) => word + extension)
  return /\.[^.\\/]+$/.test(word) ? [word, ...extended] : extended
}

/** Whether a variable is PATH, which is mostly spelled `Path`. */
export const isSearchPath = (variable: string): boolean => variable.toUpperCase() === "PATH"

/** PATH as a program gets it, given the variables that are set for it. */
export const readSearchPath = (fs: FileSystem, env: Variables): string =>
  Object.entries(env ?? {}).findLast(([name]) => isSearchPath(name))?.[1] ??
    windows.of(fs)?.searchPath() ?? ""

/** A folder whose name holds a semicolon stands in quotes. */
const splitSearchPath = (searchPath: string): Array<string> =>
  (searchPath.match(/(?:"[^"]*"|[^;"])+/g) ?? []).map((folder) => folder.replaceAll('"', ""))

/** How a program is looked for. */
export interface Search {
  /** Where the command runs. */
  readonly folder: string | undefined
  readonly searchPath: string
  readonly shell: boolean
}

/** The file that a command's first word starts. A bare name is looked for in the command's folder, then on PATH. */
export const findWindowsProgram = Effect.fnUntraced(
  function*(fs: FileSystem, word: string, search: Search): Effect.fn.Return<string | undefined> {
    const path = withSlashes(fs, word)
    const others = hasFolder(path) ? [] : splitSearchPath(search.searchPath)
    const places = [path, ...others.map((other) => resolveIn(withSlashes(fs, other), path))]
    for (const name of places.flatMap((place) => listProgramNames(place, search.shell))) {
      const file = resolveIn(search.folder, name)
      if ((yield* statIfThere(fs, file))?.type === "File") return file
    }
    return undefined
  }
)
