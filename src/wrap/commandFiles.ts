// Which files a command names: its programs, its scripts, and whatever else its arguments lead to.
import { FileSystem } from "@effect/platform/FileSystem"
import * as Config from "effect/Config"
import * as Effect from "effect/Effect"
import { statIfThere } from "../core/files/entries.ts"
import { baseName, folderOf, hasFolder, isAbsolute, resolveIn } from "../core/files/paths.ts"
import { isWindows } from "../core/hooks/windows.ts"
import type { DecisiveFile } from "../core/model/decisiveFiles.ts"
import { type CommandWord, listCommandWords } from "./commandWords.ts"
import { SCRIPT } from "./isolate/command.ts"
import type { Plan } from "./plan.ts"
import { findWindowsProgram, readSearchPath } from "./windows/programs.ts"

// The next two kinds of program are upgraded with the system and differ between machines, yet they are not the model.
const INTERPRETER = new RegExp(
  "^((ba|da|z|k|t?c)?sh|cmd|powershell|pwsh|py|(python|pypy)[\\d.]*w?|node|deno|bun|npx|tsx|R|Rscript|julia|java|perl|"
    + "ruby|lua|php|tclsh|octave|matlab|wine(64)?|mpirun|mpiexec|srun|uv|conda|docker|podman|apptainer|singularity)"
    + "(\\.exe)?$",
  "i"
)
const UTILITIES = new Set(
  ("[ awk basename bc cat chmod cp cut date dirname echo env expr false find gawk grep gunzip gzip head kill ln ls make "
    + "mawk mkdir mv nice nohup paste printf rm sed seq setsid sleep sort stdbuf tail tar taskset tee test time timeout "
    + "touch tr true uniq wc xargs").split(" ")
)
const SYSTEM_FOLDER = /^(\/usr)?\/s?bin$|^[a-z]:[\\/]windows\b/i

const DEFAULT_PATH = "/usr/bin:/bin"
const ANYONE_EXECUTES = 0o111

/** Where a program is looked for. */
interface Search {
  readonly fs: FileSystem
  readonly searchPath: string
  readonly shell: boolean
}

const prepareSearch = Effect.fnUntraced(function*({ options }: Plan): Effect.fn.Return<Search, never, FileSystem> {
  const fs = yield* FileSystem
  const searchPath = isWindows(fs)
    ? readSearchPath(fs, options.env)
    : options.env?.PATH ?? (yield* Effect.orElseSucceed(Config.string("PATH"), () => DEFAULT_PATH))
  return { fs, searchPath, shell: Boolean(options.shell) }
})

const isProgram = (fs: FileSystem, path: string): Effect.Effect<boolean> =>
  Effect.map(
    statIfThere(fs, path),
    (info) => info?.type === "File" && (SCRIPT.test(path) || (info.mode & ANYONE_EXECUTES) !== 0)
  )

/** The path at which the system would find a word as a program. */
const findProgram = Effect.fnUntraced(function*(
  { fs, searchPath, shell }: Search,
  { folder, startsCommand, text }: CommandWord
): Effect.fn.Return<string | undefined> {
  if (isWindows(fs)) {
    const path = yield* findWindowsProgram(fs, text, { folder, searchPath, shell: shell || !startsCommand })
    return path !== undefined && (startsCommand || SCRIPT.test(path)) ? path : undefined
  }
  for (const searched of hasFolder(text) ? ["."] : searchPath.split(":")) {
    const path = resolveIn(folder, resolveIn(searched, text))
    if (yield* isProgram(fs, path)) return path
  }
  return undefined
})

/** An argument such as `size` or `test` is a program of the system only by chance. */
const isPartOfSystem = (path: string, { startsCommand }: CommandWord): boolean =>
  SYSTEM_FOLDER.test(folderOf(path)) && (!startsCommand || UTILITIES.has(baseName(path)))

const describeWord = Effect.fnUntraced(function*(
  search: Search,
  word: CommandWord,
  isIsolated: boolean
): Effect.fn.Return<Array<DecisiveFile>> {
  const { folder, mayBeRebuilt, startsCommand, text: name } = word
  const isUsersOwn = name === `./${baseName(name)}`
  if (INTERPRETER.test(baseName(name)) && !isUsersOwn) return []
  const path = resolveIn(folder, name)
  const type = (yield* statIfThere(search.fs, path))?.type
  const isScript = SCRIPT.test(name)
  const role = mayBeRebuilt ? "exposed" : "input"
  if (isScript && !startsCommand && type === "File") return [{ name, path, role }]

  const program = yield* findProgram(search, word)
  if (program !== undefined && !isPartOfSystem(program, word)) {
    // Some file systems call every file executable, so an argument such as ./run.log may be no program.
    const isInDoubt = !startsCommand && !isScript && hasFolder(name) && baseName(name).includes(".")
    return [{ name, path: program, role: isInDoubt ? "exposed" : role }]
  }
  if (program === undefined && startsCommand && (isScript || hasFolder(name))) return [{ name, path, role }]
  // A script that has gone, or else an output that only looks like one, such as results.m.
  if (isScript && type === undefined) return [{ name, path, role: "exposed" }]

  // In the folder of an isolated run, a relative path leads to an entry of `isolate` or to nothing of the user's.
  const isOutOfReach = isIsolated && !isAbsolute(name)
  const isNoData = startsCommand || program === path || type === "Directory"
  return isOutOfReach || isNoData ? [] : [{ name, path, role: "exposed" }]
})

/** The files that the command may name, whether or not they exist now. */
export const listCommandFiles = Effect.fnUntraced(function*(
  plan: Plan
): Effect.fn.Return<Array<DecisiveFile>, never, FileSystem> {
  const search = yield* prepareSearch(plan)
  const isIsolated = plan.isolate !== undefined
  const files = yield* Effect.forEach(
    listCommandWords(search.fs, plan),
    (word) => describeWord(search, word, isIsolated)
  )
  return files.flat()
})
