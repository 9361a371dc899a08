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
      // The writer takes the values by position, in this order.
      parameters: ["x", "y"],
      parameterFile: "params.txt",
      parameterWriter: standardParameterWriter,
      outputFile: "out.txt",
      outputReader: standardOutputReader,
      // Each run gets file names of its own, so the runs can overlap.
      pid: true
    })

    const points = [{ x: 0, y: 0 }, { x: 1, y: 2 }, { x: 0.5, y: 0.5 }]
    const values = yield* Effect.forEach(points, (point) => rastrigin(point), { concurrency: 3 })
    points.forEach(({ x, y }, i) => console.log(`f(${x}, ${y}) = ${values[i]}`))
  })
)
