// `command.ts` by Windows' rules. A program with a bare name needs no change, since an isolated run has `cwd` on PATH.
import type { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import { isAbsolute, resolveIn, withSlashes } from "../../core/files/paths.ts"
import { cmdQuote, withBackslashes } from "../../text/cmd.ts"
import type { Plan } from "../plan.ts"
import { findWindowsProgram, listProgramNames } from "../windows/programs.ts"
import { cmdWords, leadsToProgram } from "./cmdWords.ts"
import { type Relocate, SCRIPT } from "./command.ts"
import { isProvided, type Place } from "./layout.ts"

/** `start` takes the first word in quotes for the title of a window. */
const START_WITHOUT_TITLE = /\bstart(\s+\/\w+)*\s+$/i

interface Word {
  readonly text: string
  readonly isProgram: boolean
}

/** The absolute path for a word that names a program or script which is in `cwd`, but not in the run's folder. */
type Locate = (fs: FileSystem, cwd: string, word: Word) => Effect.Effect<string | undefined>

const makeLocator = (layout: Place): Locate =>
  Effect.fnUntraced(function*(fs, cwd, { isProgram, text }) {
    const path = withSlashes(fs, text)
    const hasFolder = path.includes("/")
    if (isAbsolute(path) || !(isProgram ? hasFolder : SCRIPT.test(path))) return undefined
    if (listProgramNames(path, true).some((name) => isProvided(layout, name))) return undefined
    const file = yield* findWindowsProgram(fs, path, { folder: cwd, searchPath: "", shell: true })
    return file === undefined ? undefined : withBackslashes(resolveIn(cwd, path.replace(/^\.\/+/, "")))
  })

const relocateWords = (words: ReadonlyArray<string>, locate: Locate): Relocate => {
  const program = words.findIndex((word) => !leadsToProgram(word))
  return (fs, cwd) =>
    Effect.forEach(
      words,
      (text, at) => Effect.map(locate(fs, cwd, { text, isProgram: at <= program }), (path) => path ?? text)
    )
}

const relocateLine = (line: string, locate: Locate): Relocate => {
  // After a `cd`, relative paths mean something else. From the end, so that the places of earlier words stay valid.
  const words = cmdWords(line).filter(({ folders }) => folders.length === 0).reverse()
  return Effect.fnUntraced(function*(fs, cwd) {
    let moved = line
    for (const word of words) {
      const path = yield* locate(fs, cwd, word)
      if (path === undefined) continue
      const before = moved.slice(0, word.at)
      const title = START_WITHOUT_TITLE.test(before) ? '"" ' : ""
      moved = before + title + cmdQuote(path) + moved.slice(word.end)
    }
    return [moved]
  })
}

/** Relocates the command of a plan on Windows. */
export const makeWindowsRelocator = ({ options, words }: Plan, layout: Place): Relocate =>
  options.shell ? relocateLine(words.join(" "), makeLocator(layout)) : relocateWords(words, makeLocator(layout))
