// Arguments: the journal, the number of runs, and the run that never ends, if any.
import * as Effect from "effect/Effect"
import { writeFileSync, writeSync } from "node:fs"
import { runBatch, withJournal } from "../../../src/index.ts"
import { layer } from "../../../src/node.ts"

const [file, count, stuck] = process.argv.slice(2)
const say = (line: string) => Effect.sync(() => writeSync(1, `${line}\n`))

const model = (x: ArrayLike<number>) =>
  say(`start ${x[0]}`).pipe(
    Effect.andThen(Effect.sleep(x[0] === Number(stuck) ? "10 minutes" : x[0] % 7)),
    Effect.as(Array.from({ length: 1 + x[0] % 5 * 40 }, (_, at) => Math.sin(x[0] + at) / x[1]))
  )

Effect.gen(function*() {
  const journaled = yield* withJournal(model, { file, identity: "sines" })
  const xs = Array.from({ length: Number(count) }, (_, index) => [index, Math.sqrt(index + 1)])
  const results = yield* runBatch((x) => Effect.tap(journaled(x), say(`done ${x[0]}`)), xs, { concurrency: 4 })
  const values = yield* Effect.all(results)
  writeFileSync(`${file}.results`, JSON.stringify(values))
}).pipe(Effect.scoped, Effect.provide(layer), Effect.runPromise)
