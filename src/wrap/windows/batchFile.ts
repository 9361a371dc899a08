// Windows runs a batch file only through cmd.exe, which reads the arguments as part of a command line.
import * as Command from "@effect/platform/Command"
import type { CommandExecutor } from "@effect/platform/CommandExecutor"
import { BadArgument, type PlatformError, SystemError } from "@effect/platform/Error"
import * as Effect from "effect/Effect"
import * as Stream from "effect/Stream"
import { cmdQuote, withBackslashes } from "../../text/cmd.ts"
import { argvOf, type Run } from "../run.ts"
import { findWindowsProgram, readSearchPath } from "./programs.ts"

/** The 8191 characters that cmd.exe takes, less room for its own path and switches. */
const LONGEST_LINE = 8100

/** Whether cmd.exe expands these in spite of `cmdQuote` depends on its settings, and Wine's always expands `%`. */
const VARIABLE_MARKS = ["%", "!"]

const keptMarks = new WeakMap<CommandExecutor, Map<string, boolean>>()

/** Whether a program's name is that of a batch file. */
export const isBatchFile = (program: string): boolean => /\.(bat|cmd)$/i.test(program)

const refusal = (description: string): Effect.Effect<never, PlatformError> =>
  Effect.fail(new BadArgument({ module: "Command", method: "spawn", description }))

const refuseWord = (word: string, what: string): Effect.Effect<never, PlatformError> =>
  refusal(`cmd.exe cannot pass the ${what} in ${JSON.stringify(word)} to a batch file. Pass the text in env instead.`)

/** Asks cmd.exe, once, whether it leaves a name between two marks as it is, both in a line and in an expanded value. */
const keepsMark = Effect.fnUntraced(
  function*(executor: CommandExecutor, mark: string): Effect.fn.Return<boolean, PlatformError> {
    const known = keptMarks.get(executor) ?? new Map<string, boolean>()
    keptMarks.set(executor, known)
    if (!known.has(mark)) {
      const text = `${mark}SystemRoot${mark}`
      const echo = Command.make(`echo "%PARTIALWRAP_PROBE%" ${cmdQuote(text)}`).pipe(
        Command.env({ PARTIALWRAP_PROBE: text }),
        Command.stdin(Stream.empty),
        Command.runInShell(true)
      )
      known.set(mark, (yield* executor.string(echo)).trim() === `"${text}" "${text}"`)
    }
    return known.get(mark)!
  }
)

/** The line for cmd.exe that runs a batch file with its arguments as text. Fails where no such line exists. */
export const writeBatchLine = Effect.fnUntraced(function*(run: Run): Effect.fn.Return<string, PlatformError> {
  const { executor, folder, fs, plan } = run
  const [file, ...args] = argvOf(run)
  const searchPath = readSearchPath(fs, plan.options.env)
  // cmd.exe would tell of a missing file only by exit code 1, like a model that failed.
  if ((yield* findWindowsProgram(fs, file, { folder, searchPath, shell: true })) === undefined) {
    return yield* new SystemError({ reason: "NotFound", module: "Command", method: "spawn", pathOrDescriptor: file })
  }
  const words = [withBackslashes(file), ...args]
  for (const word of words) {
    if (/[\r\n]/.test(word)) return yield* refuseWord(word, "line break")
    for (const mark of VARIABLE_MARKS) {
      if (word.includes(mark) && !(yield* keepsMark(executor, mark))) return yield* refuseWord(word, `"${mark}"`)
    }
  }
  const line = words.map(cmdQuote).join(" ")
  if (line.length <= LONGEST_LINE) return line
  return yield* refusal(`cmd.exe takes ${LONGEST_LINE} characters, not ${line.length}. Pass long arguments in a file.`)
})
