// The words of a command that may name a file, as far as they can be known without running a shell.
import type { FileSystem } from "@effect/platform/FileSystem"
import { baseName, resolveIn, withSlashes } from "../core/files/paths.ts"
import { isWindows } from "../core/hooks/windows.ts"
import { cmdWords } from "./isolate/cmdWords.ts"
import { shellWords } from "./isolate/shellWords.ts"
import type { Plan } from "./plan.ts"

/** A word of a command. */
export interface CommandWord {
  readonly text: string
  /** The folder that it is relative to. */
  readonly folder: string | undefined
  /** Whether it is a program that the system or the shell starts, and no argument. */
  readonly startsCommand: boolean
  /** Whether the same line may make this file, as in `cc model.c -o model && ./model`. */
  readonly mayBeRebuilt: boolean
}

const SHELL = /^(ba|da|z|k|t?c)?sh$/
const SHELL_LINE_FLAG = /^-[a-z]*c$/
/** What stands before the first word of a command: a separator, then perhaps keywords and variables. */
const BEFORE_COMMAND = /(^|[;&|(`\n])\s*((exec|then|else|do|\w+=\S*)\s+)*$/
const CHANGE_OF_FOLDER = /(?<=^|[;&|(\s])(?:cd|pushd)\s+/
const FOLDER_CHANGES = new RegExp(`${CHANGE_OF_FOLDER.source}[^\\s;&|]+`, "g")
const BETWEEN_WORDS = /[\s;&|()<>"'=]+/
/** The file after it is read, so it counts like an argument. */
const INPUT_REDIRECTION = /(?<!<)<(?![<>&])/g
const OPTION_NAME = /^-{0,2}[\w-]+=/

/** Gives the test for `mayBeRebuilt` in a line. */
const findRebuilt = (line: string): (text: string) => boolean => {
  const names = line.replace(FOLDER_CHANGES, "").split(BETWEEN_WORDS).map(baseName)
  return (text) => names.includes("make") || names.indexOf(baseName(text)) !== names.lastIndexOf(baseName(text))
}

const splitLine = (line: string, folder: string | undefined, whole = line): Array<CommandWord> => {
  const mayBeRebuilt = findRebuilt(whole)
  const words = shellWords(line.replace(INPUT_REDIRECTION, " ")).map(({ at, text }) => ({
    text,
    folder,
    startsCommand: BEFORE_COMMAND.test(line.slice(0, at)),
    mayBeRebuilt: mayBeRebuilt(text)
  }))

  const change = CHANGE_OF_FOLDER.exec(line)
  if (change === null) return words
  const rest = line.slice(change.index + change[0].length)
  const [target] = shellWords(rest)
  // A folder such as $HOME is known only to the shell.
  if (target?.at !== 0) return words
  return [...words, ...splitLine(rest, resolveIn(folder, target.text), whole).slice(1)]
}

const splitArguments = (words: ReadonlyArray<string>, folder: string | undefined): Array<CommandWord> =>
  words.flatMap((text, at) => {
    const isShellLine = at >= 2 && SHELL.test(baseName(words[at - 2])) && SHELL_LINE_FLAG.test(words[at - 1])
    return isShellLine ? splitLine(text, folder) : [{ text, folder, startsCommand: at === 0, mayBeRebuilt: false }]
  })

const splitCmdLine = (fs: FileSystem, line: string, cwd: string | undefined): Array<CommandWord> => {
  const mayBeRebuilt = findRebuilt(line.replaceAll("\\", "/"))
  return cmdWords(line.replace(INPUT_REDIRECTION, " ")).map(({ folders, isProgram, text }) => ({
    text: withSlashes(fs, text),
    folder: folders.reduce<string | undefined>((from, to) => resolveIn(from, withSlashes(fs, to)), cwd),
    startsCommand: isProgram,
    mayBeRebuilt: mayBeRebuilt(withSlashes(fs, text))
  }))
}

const splitCommand = (fs: FileSystem, { options: { cwd, shell }, words }: Plan): Array<CommandWord> => {
  if (!shell) return splitArguments(words.map((word) => withSlashes(fs, word)), cwd)
  return isWindows(fs) ? splitCmdLine(fs, words.join(" "), cwd) : splitLine(words.join(" "), cwd)
}

/** The words of the command, and of a line that it gives to `sh -c`. Of `--option=value` only the value counts. */
export const listCommandWords = (fs: FileSystem, plan: Plan): Array<CommandWord> => {
  const all = splitCommand(fs, plan)
  return all
    .map((word) =>
      OPTION_NAME.test(word.text) ? { ...word, text: word.text.replace(OPTION_NAME, ""), startsCommand: false } : word
    )
    .filter(({ text }) => text !== "" && !text.startsWith("-"))
}
