// The course of each method: with the same seed it proposes the same vectors, and so resumes an old journal with no new
// run. A refactoring must keep this. A change that is meant to alter a method retires its cases: see ../README.md.
import { functionWrapper } from "effect-partialwrap"
import * as Effect from "effect/Effect"
import { digest, openJournal } from "./journals.mjs"
import { run } from "./run.mjs"
import { searches, studies } from "./studies.mjs"

/** What is long, and follows from the runs. */
const BULK = ["history", "chain", "chainLogProbabilities", "samples", "logProbabilities"]

const summarize = (result) => {
  if (Array.isArray(result)) return result.map((outcome) => outcome._tag === "Right" ? outcome.right : "failed")
  const fields = Object.entries(result).filter(([name]) => !BULK.includes(name))
  return { ...Object.fromEntries(fields), failures: result.failures.length }
}

const resume = (name, { analysis, f }) =>
  Effect.gen(function*() {
    const { journaled, newRuns } = yield* openJournal(name, f)
    const result = yield* analysis(journaled)
    return { newRuns: newRuns.length, result: summarize(result) }
  })

/** Reaches the restarts and the stopping rule, for which a journal would be too long to keep. */
const followToTheEnd = ({ analysis, f }) =>
  Effect.gen(function*() {
    const vectors = []
    const { reason } = yield* analysis(functionWrapper((x) => {
      vectors.push(x)
      return f(x)
    }))
    return { runs: vectors.length, vectors: digest(vectors), reason }
  })

export const cases = Object.fromEntries([
  ...Object.entries(studies).map(([name, study]) => [name, { observe: () => run(resume(name, study)) }]),
  ...Object.entries(searches({})).map(([name, study]) => [`${name}-to-the-end`, {
    observe: () => run(followToTheEnd(study))
  }])
])
