import { expect, it } from "@effect/vitest"
import { runInBrowser } from "./browser.ts"

it("runs programs on in-memory files in Chromium", async () => {
  const result = await runInBrowser(`
    import * as Command from "@effect/platform/Command"
    import * as Effect from "effect/Effect"
    import { layer, Memory } from "./src/memory.ts"

    const double = async ({ args, read, write }) => {
      write(args[0], String(2 * Number(read("in.txt"))))
      return { stdout: "done" }
    }
    export default Effect.all({
      stdout: Command.string(Command.make("./double", "out.txt")),
      files: Memory.files,
      process: Effect.sync(() => typeof process)
    }).pipe(Effect.provide(layer({ files: { "in.txt": "21" }, programs: { double } })), Effect.runPromise)
  `)
  expect(result).toEqual({ stdout: "done", files: { "in.txt": "21", "out.txt": "42" }, process: "undefined" })
})

it("runs a wrapped model in Chromium, in place and isolated", async () => {
  const result = await runInBrowser(`
    import * as Effect from "effect/Effect"
    import { exeWrapper, standardOutputReader, standardParameterWriter } from "./src/index.ts"
    import { layer, Memory } from "./src/memory.ts"

    const sphere = ({ read, write }) =>
      write("out.txt", String(read("params.txt").trim().split("\\n").reduce((sum, x) => sum + x * x, 0)))
    const options = {
      command: ["./sphere"],
      parameterFile: "params.txt",
      parameterWriter: standardParameterWriter,
      outputFile: "out.txt",
      outputReader: standardOutputReader
    }
    export default Effect.all({
      inPlace: exeWrapper(options)([3, 4]),
      isolated: exeWrapper({ ...options, isolate: true })([1, 2]),
      files: Memory.files
    }).pipe(Effect.provide(layer({ programs: { sphere } })), Effect.runPromise)
  `)
  expect(result).toEqual({ inPlace: 25, isolated: 5, files: {} })
})
