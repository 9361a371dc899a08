// Run by Deno, not by vitest: npm run test:deno
import { exeWrapper, standardOutputReader, standardParameterWriter } from "effect-partialwrap"
import * as NodePlatform from "effect-partialwrap/node"
import * as Effect from "effect/Effect"
import { deepStrictEqual, match } from "node:assert"
import { modelFile } from "../../examples/programs.ts"

const withRastrigin = async (x: Array<number>) => {
  const cwd = await Deno.makeTempDir()
  const rastrigin = exeWrapper({
    command: [Deno.execPath(), "run", "--no-config", "--allow-read", "--allow-write", modelFile("rastrigin.mjs")],
    cwd,
    parameterFile: "params.txt",
    parameterWriter: standardParameterWriter,
    outputFile: "out.txt",
    outputReader: standardOutputReader,
    pid: true
  })
  const result = await rastrigin(x).pipe(Effect.merge, Effect.provide(NodePlatform.layer), Effect.runPromise)
  // Not recursive, so it fails if the run left a file behind.
  await Deno.remove(cwd)
  return result
}

Deno.test("a real process runs through /node", async () => {
  deepStrictEqual(await withRastrigin([1, 2]), 5)
})

Deno.test("a failing process reports what it printed", async () => {
  match(String(await withRastrigin([])), /rastrigin: no parameters/)
})
