import type { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import { hasFolder, isAbsolute, resolveIn } from "../../core/files/paths.ts"
import { shellQuote } from "../../text/shell.ts"
import type { Plan } from "../plan.ts"
import { isProvided, type Place } from "./layout.ts"
import { shellWords } from "./shellWords.ts"

/** Gives the command as it must read in a run's folder, so that it finds its program and scripts in `cwd`. */
export type Relocate = (fs: FileSystem, cwd: string) => Effect.Effect<ReadonlyArray<string>>

/** The name of a file that is run, by itself or by an interpreter. */
export const SCRIPT: RegExp =
  /\.(py|pyz|[cm]?[jt]s|r|rscript|(ba|z|k|t?c)?sh|jar|jl|pl|rb|lua|m|php|tcl|awk|ncl|ps1|bat|cmd|exe)$/i

const isRunnable = (fs: FileSystem, cwd: string, word: string): Effect.Effect<boolean> =>
  Effect.match(fs.stat(resolveIn(cwd, word)), {
    onFailure: () => false,
    onSuccess: ({ mode, type }) => type === "File" && (SCRIPT.test(word) || (mode & 0o111) !== 0)
  })

const relocateWords = (words: ReadonlyArray<string>, isElsewhere: (word: string) => boolean): Relocate => {
  const program = hasFolder(words[0]) && isElsewhere(words[0]) ? [0] : []
  const scripts = words.flatMap((word, at) => at > 0 && SCRIPT.test(word) && isElsewhere(word) ? [at] : [])
  const absolute = (cwd: string, chosen: ReadonlyArray<number>): ReadonlyArray<string> => {
    const moved = words.slice()
    for (const at of chosen) moved[at] = resolveIn(cwd, words[at].replace(/^\.\/+/, ""))
    return moved
  }
  return (fs, cwd) =>
    scripts.length === 0 ? Effect.succeed(absolute(cwd, program)) : Effect.map(
      Effect.filter(scripts, (at) => isRunnable(fs, cwd, words[at])),
      (found) => absolute(cwd, [...program, ...found])
    )
}

const relocateLine = (line: string, isElsewhere: (word: string) => boolean): Relocate => {
  const candidates = shellWords(line).filter(({ text }) => (hasFolder(text) || SCRIPT.test(text)) && isElsewhere(text))
  return (fs, cwd) =>
    Effect.map(Effect.filter(candidates, ({ text }) => isRunnable(fs, cwd, text)), (found) => {
      const prefix = `${shellQuote(cwd)}/`
      const cuts = [0, ...found.map(({ at }) => at)]
      return [cuts.map((at, index) => line.slice(at, cuts[index + 1])).join(prefix)]
    })
}

export const relocatorOf = ({ options, words }: Plan, layout: Place): Relocate => {
  const isElsewhere = (word: string): boolean => !isAbsolute(word) && !isProvided(layout, word)
  return options.shell ? relocateLine(words.join(" "), isElsewhere) : relocateWords(words, isElsewhere)
}
