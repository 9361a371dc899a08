// Arguments: the model's folder, and the number of the file operation before which this process kills itself.
import { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import { withJournal } from "../../src/index.ts"
import { layer } from "../../src/node.ts"

const [folder, fatal] = process.argv.slice(2)
let operations = 0
const countDown = Effect.sync(() => ++operations === Number(fatal) && process.kill(process.pid, "SIGKILL"))
const mortal =
  <Args extends Array<unknown>, A, E, R>(call: (...args: Args) => Effect.Effect<A, E, R>) => (...args: Args) =>
    Effect.zipRight(countDown, call(...args))

Effect.gen(function*() {
  const fs = yield* FileSystem
  const options = {
    file: `${folder}/runs.jsonl`,
    identity: "a",
    dependsOn: [`${folder}/data`],
    onChange: "restart"
  } as const
  const model = yield* Effect.provideService(withJournal(() => Effect.succeed("new"), options), FileSystem, {
    ...fs,
    open: mortal(fs.open),
    realPath: mortal(fs.realPath),
    rename: mortal(fs.rename),
    writeFileString: mortal(fs.writeFileString)
  })
  yield* model([1])
}).pipe(Effect.scoped, Effect.provide(layer), Effect.runPromise)
