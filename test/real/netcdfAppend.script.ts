// `file` continues a series for ever, and prints each length. `file first count` appends those times, one at a time.
import { Effect } from "effect"
import { appendNetcdf, openNetcdf } from "effect-partialwrap/netcdf"
import * as NodePlatform from "effect-partialwrap/node"
import { writeSync } from "node:fs"
import { recordsFor } from "./netcdfSeries.ts"

const [file, first, count] = process.argv.slice(2)

const program = Effect.gen(function*() {
  if (first !== undefined) {
    for (let at = 0; at < Number(count); at++) {
      yield* appendNetcdf(file, recordsFor(["time", "v"], Number(first) + at, 1))
    }
    return
  }
  const { dimensions, variables } = yield* Effect.scoped(openNetcdf(file))
  for (let length = dimensions.time.size;;) {
    length = yield* appendNetcdf(file, recordsFor(Object.keys(variables), length, 1))
    writeSync(1, `${length}\n`)
  }
})

await Effect.runPromise(Effect.provide(program, NodePlatform.layer))
