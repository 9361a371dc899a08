import { expect, it } from "@effect/vitest"
import { Effect } from "effect"
import { exeWrapper } from "effect-partialwrap"
import { columnReader, mapReader, namelistWriter, pestTemplateWriter } from "effect-partialwrap/model-files"
import { layer } from "effect-partialwrap/node"
import { folderWith } from "../support/machine.ts"

const files = {
  "in.nml": "&soil\n k = 1.0\n/\n",
  "in.tpl": "ptf ~\n&soil\n k = ~K       ~\n/\n",
  model:
    `#!/bin/sh\nawk '$1 == "k" { print "Run 1\\nday;Flow"; print "1;" $3 + 0; print "2;" 2 * $3 }' in.nml > out.csv\n`
}

it.scopedLive.each([
  ["a namelist", namelistWriter(["soil.k"])],
  ["a template in cwd", pestTemplateWriter("in.tpl", ["k"])]
])(
  "couples a real program through %s and a scored column",
  ([, parameterWriter]) =>
    Effect.gen(function*() {
      const model = exeWrapper({
        command: "./model",
        cwd: yield* folderWith(files),
        parameterFile: "in.nml",
        parameterWriter,
        outputFile: "out.csv",
        outputReader: mapReader(columnReader("flow"), (flow) => flow[0] + flow[1]),
        isolate: true
      })
      expect(yield* Effect.forEach([[2], [5]], model, { concurrency: 2 })).toEqual([6, 15])
    }).pipe(Effect.provide(layer))
)
