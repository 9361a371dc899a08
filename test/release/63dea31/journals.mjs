// The promise: each journal that the release wrote opens whole, and serves every run in it. This never changes.
import { functionWrapper, readJournal, runBatch, withJournal } from "effect-partialwrap"
import * as Effect from "effect/Effect"
import { createHash } from "node:crypto"
import { run } from "./run.mjs"
import { studies } from "./studies.mjs"

/** Keeps what JSON would lose. */
const spellOut = (_, value) => {
  if (typeof value === "number" || typeof value === "bigint") {
    return `${typeof value} ${Object.is(value, -0) ? "-0" : value}`
  }
  return ArrayBuffer.isView(value) ? [value.constructor.name, ...value] : value
}

/** Stands for a list of vectors or results, to the last bit. */
export const digest = (values) =>
  createHash("sha256").update(JSON.stringify(values, spellOut)).digest("hex").slice(0, 16)

/** A model of `f` under the study's journal, and the vectors that the journal did not serve. */
export const openJournal = (name, f) => {
  const newRuns = []
  const model = functionWrapper((x) => {
    newRuns.push(x)
    return f(x)
  })
  const opened = withJournal(model, { file: `${name}.jsonl`, identity: name, replayFailures: true })
  return Effect.map(opened, (journaled) => ({ journaled, newRuns }))
}

const serveEveryRun = (name, f) =>
  Effect.gen(function*() {
    const { identity, runs, torn, version } = yield* readJournal(`${name}.jsonl`)
    const { journaled, newRuns } = yield* openJournal(name, f)
    const vectors = runs.map(({ x }) => x)
    const served = yield* runBatch(journaled, vectors, { stopOnFailure: false, maxFailureRate: 1 })
    return {
      header: { identity, version, torn },
      runs: runs.length,
      newRuns: newRuns.length,
      vectors: digest(vectors),
      read: digest(runs.map(({ result }) => result._tag === "Right" ? result.right : result.left.tag)),
      served: digest(served.map((result) => result._tag === "Right" ? result.right : result.left.failure.tag))
    }
  })

export const cases = Object.fromEntries(
  Object.entries(studies).map(([name, { analysis, f }]) => [name, {
    store: () => run(Effect.flatMap(openJournal(name, f), ({ journaled }) => analysis(journaled))),
    observe: () => run(serveEveryRun(name, f))
  }])
)
