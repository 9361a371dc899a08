// npx tsx examples/rastrigin.ts
import { exeWrapper, standardOutputReader, standardParameterWriter } from "effect-partialwrap"
import * as Effect from "effect/Effect"
import { availableLanguage, buildProgram } from "./programs.ts"
import { runExample } from "./run.ts"

runExample((folder) =>
  Effect.gen(function*() {
    const rastrigin = exeWrapper({
      command: buildProgram("rastrigin", availableLanguage(), folder),
      cwd: folder,
      parameterFile: "params.txt",
      parameterWriter: standardParameterWriter,
      outputFile: "out.txt",
      outputReader: standardOutputReader,
      // Each run gets file names of its own, so the runs can overlap.
      pid: true
    })

    const points = [[0, 0], [1, 2], [0.5, 0.5]]
    const values = yield* Effect.forEach(points, (x) => rastrigin(x), { concurrency: 3 })
    points.forEach((x, i) => console.log(`f(${x.join(", ")}) = ${values[i]}`))
  })
)
