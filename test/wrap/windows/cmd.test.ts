import { CommandExecutor, FileSystem } from "@effect/platform"
import { expect, it } from "@effect/vitest"
import { Effect, FastCheck, HashMap, Option } from "effect"
import { layer } from "effect-partialwrap/memory"
import { windows } from "../../../src/core/hooks/windows.ts"
import { cmdQuote } from "../../../src/text/cmd.ts"
import { cmdWords } from "../../../src/wrap/isolate/cmdWords.ts"
import { writeBatchLine } from "../../../src/wrap/windows/batchFile.ts"

/** How cmd.exe expands a line that is not in a batch file: once, leaving alone what names no variable. */
const expand = (line: string, variables: Record<string, string>) => {
  const names = Object.keys(variables).join("|")
  return line.replace(new RegExp(`%cd:~,%|%(${names})%`, "g"), (_, name) => variables[name] ?? "")
}

/** How the Universal C Runtime splits a command line. */
const splitArguments = (line: string) => {
  const words = [""]
  let isQuoted = false
  for (let at = 0; at < line.length; at++) {
    const [slashes] = /^\\*/.exec(line.slice(at))!
    at += slashes.length
    const isQuote = line[at] === '"'
    let text = isQuote ? slashes.slice(0, slashes.length >> 1) : slashes
    if (!isQuote) text += line[at] === " " && !isQuoted ? "" : line[at] ?? ""
    else if (slashes.length % 2 === 1 || isQuoted && line[at + 1] === '"' && ++at) text += '"'
    else isQuoted = !isQuoted
    words[words.length - 1] += text
    if (line[at] === " " && !isQuoted) words.push("")
  }
  return words
}

const pieces = FastCheck.constantFrom("a", " ", '"', "\\", "%", "OS", "&", "|", "^", "<", ")", "é", "%cd:~,%")
const texts = FastCheck.array(FastCheck.array(pieces).map((parts) => parts.join("")), { minLength: 1 })

it("quotes any words so that cmd.exe runs none of them, and a program reads them back", () =>
  FastCheck.assert(
    FastCheck.property(texts, (words) => {
      const line = expand(words.map(cmdQuote).join(" "), { OS: "Windows_NT" })
      expect(line.replace(/"[^"]*"/g, "")).not.toMatch(/["&|^<)]/)
      expect(splitArguments(line)).toEqual(words)
    }),
    { seed: 1, numRuns: 500 }
  ))

it.each([
  ['@bin\\a.exe "b c"\\d e^&f \'g', ["*bin\\a.exe", "b c\\d", "e&f", "'g"]],
  ["a<in 2>&1 b>>log&&(call c d)|e", ["*a", "b", "*call", "*c", "d", "*e"]],
  ['start "" /wait a %B%\\c *.py d=e', ["*start", "*", "*/wait", "*a", "d", "e"]],
  ['a & cd /d my dir&b & cd..&pushd "x&y" && c', ["*a", "my dir:*b", "my dir,..,x&y:*c"]],
  ["cdo a & cd %X% & b", ["*cdo", "a"]],
  ["a & if exist b cd b & c", ["*a", "*if", "exist", "b"]],
  ["a & D: & b", ["*a"]]
])("finds the literal words of %s", (line, expected) => {
  const show = ({ folders, isProgram, text }) =>
    `${folders.length > 0 ? `${folders}:` : ""}${isProgram ? "*" : ""}${text}`
  expect(cmdWords(line).map(show)).toEqual(expected)
})

it.effect("passes a % where cmd.exe expands a line once, as on Windows itself", () =>
  Effect.gen(function*() {
    const fs = windows.offer(yield* FileSystem.FileSystem, { searchPath: () => 'C:\\none;"my;bin"' })
    const echo = ({ command, env }) => {
      const PARTIALWRAP_PROBE = Option.getOrThrow(HashMap.get(env, "PARTIALWRAP_PROBE"))
      return Effect.succeed(`${expand(command.slice("echo ".length), { PARTIALWRAP_PROBE, SystemRoot: "C:" })}\r\n`)
    }
    const executor = { ...yield* CommandExecutor.CommandExecutor, string: echo }
    const run = { fs, executor, words: ["run.bat", "50%"], pid: 7, plan: { options: {} } }
    expect(yield* writeBatchLine(run)).toBe('run.bat "50%%cd:~,%" 7')
  }).pipe(Effect.provide(layer({ files: { "my;bin/run.bat": "" } }))))
