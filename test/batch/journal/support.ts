import { FileSystem } from "@effect/platform"
import { it } from "@effect/vitest"
import { Effect, type Utils } from "effect"
import * as P from "effect-partialwrap"
import { layer, Memory, type Program } from "effect-partialwrap/memory"

export const file = "runs.jsonl"

export const write = (path: string, content: string | Uint8Array) =>
  Effect.gen(function*() {
    const fs = yield* FileSystem.FileSystem
    yield* fs.makeDirectory(path.replace(/[^/]*$/, "") || ".", { recursive: true })
    yield* typeof content === "string" ? fs.writeFileString(path, content) : fs.writeFile(path, content)
  })

/** Gives its parameter back, unless the file `m/model` says that it is broken. */
const echo: Program = ({ exists, read, write }) => {
  if (read("/project/m/model") === "broken") return 1
  write("out", read(exists("in") ? "in" : "in.txt"))
}

type Step = Utils.YieldWrap<Effect.Effect<unknown, unknown, unknown>>

/** Declares tests on a machine in memory, where files named `model` are executable. */
export const onMemory = (files: Record<string, string>) => (name: string, body: () => Generator<Step, void, never>) =>
  it.effect(name, () =>
    Effect.gen(function*() {
      const fs = yield* FileSystem.FileSystem
      for (const path of Object.keys(files)) if (path.endsWith("/model")) yield* fs.chmod(path, 0o755)
      yield* Effect.gen(body) as Effect.Effect<void>
    }).pipe(Effect.scoped, Effect.provide(layer({ files, programs: { model: echo, python3: echo, mpirun: echo } }))))

export const makeModel = (options: object = {}): P.Model<unknown, Error & { _tag: string }, never> =>
  P.exeWrapper({
    command: "./model",
    cwd: "m",
    parameterFile: "in",
    parameterWriter: P.standardParameterWriter,
    outputFile: "out",
    outputReader: P.standardOutputReader,
    ...options
  }) as never

type AnyModel = (x: Array<number>) => Effect.Effect<unknown, Error & { _tag: string }, never>

/** Opens the journal, runs the model for each value, and closes it. */
export const resume = (model: AnyModel, values: Array<number>, options: Partial<P.JournalOptions> = {}) =>
  Effect.scoped(Effect.flatMap(
    P.withJournal(model, { file, ...options }),
    (journaled) => Effect.forEach(values, (value) => journaled([value]))
  ))

/** The changes for which the journal refuses to open. */
export const changesOf = (model: AnyModel, options: Partial<P.JournalOptions> = {}) =>
  Effect.match(resume(model, [], options), {
    onSuccess: () => [],
    onFailure: (error) =>
      (error as P.JournalMismatch).changes?.map(({ change, path }) => `${path} ${change}`) ?? [error.message]
  })

export const runCount = Effect.map(Memory.calls, (calls) => calls.length)
