import type { CommandExecutor } from "@effect/platform/CommandExecutor"
import * as Effect from "effect/Effect"
import type { Scope } from "effect/Scope"
import { sleepForReal } from "../../core/hooks/wallClock.ts"
import { type JobAddress, listJobs, query } from "./client.ts"
import type { Notices } from "./notices.ts"
import { finalStates, FORGOTTEN } from "./reasons.ts"
import { oneLine } from "./setbacks.ts"
import { findRemedy, weighReason } from "./waiting.ts"

/** What Slurm last said of a job. */
export interface Standing {
  finalState?: string
  /** Why it will never start, and what to do. */
  obstacle?: string | undefined
}

/** Follows a job until the scope closes. The result is kept up to date. */
export type Watch = (job: JobAddress) => Effect.Effect<Standing, never, Scope>

interface Watched extends JobAddress, Standing {
  /** Why it waited at the last poll. */
  reason?: string | undefined
}

interface Row {
  readonly state: string
  readonly partitions: string
  readonly reason: string
}

/** By job id. The table of `sacct` has no fields after the state. */
const parseRows = (table: string): Map<string, Row> => {
  const lines = table.matchAll(/^ *(\d+)\|([A-Z_]+)(?:\|([^|\n]*)\|(.*))?/gm)
  return new Map(
    Array.from(lines, ([, id, state, partitions = "", reason = ""]) => [id, { state, partitions, reason }])
  )
}

const noteWaiting = (notices: Notices, job: Watched, { partitions, reason }: Row): Effect.Effect<void> => {
  // A reason that shows only once may come from a controller that is reading its configuration.
  const remedy = reason === job.reason ? findRemedy(reason, partitions) : undefined
  job.obstacle = remedy && `${reason}. ${remedy}`
  job.reason = reason
  const weight = weighReason(reason)
  if (weight === "undecided") return Effect.void
  return (weight === "ordinary" ? notices.inform : notices.warn)(`Jobs wait in Slurm's queue: ${reason}`)
}

/** Brings the jobs of one cluster up to date. */
const poll = (local: CommandExecutor, notices: Notices, jobs: ReadonlyArray<Watched>): Effect.Effect<void> =>
  Effect.gen(function*() {
    const { cluster } = jobs[0]
    const { code, stderr, stdout } = yield* listJobs(local, cluster, ["--format=%i|%T|%P|%r"])
    if (code !== 0) return yield* notices.warn(`squeue failed, and will be asked again: ${oneLine(stderr)}`)
    const rows = parseRows(stdout)
    for (const job of jobs) {
      const row = rows.get(job.id)
      if (row?.state === "PENDING") yield* noteWaiting(notices, job, row)
      else if (row !== undefined && finalStates.has(row.state)) job.finalState = row.state
    }

    const gone = jobs.filter(({ id }) => !rows.has(id))
    if (gone.length === 0) return
    const ids = gone.map(({ id }) => id).join(",")
    const history = yield* query(local, "sacct", cluster, [
      "-X",
      "-n",
      "-P",
      "--format=JobIDRaw,State",
      `--jobs=${ids}`
    ])
    const recorded = parseRows(history.stdout)
    for (const job of gone) job.finalState = recorded.get(job.id)?.state ?? FORGOTTEN
  })

/** One `squeue` per interval for all jobs of a cluster, and none while there are no jobs. */
export const makePoller = (
  local: CommandExecutor,
  notices: Notices,
  pollMillis: number
): Effect.Effect<Watch, never, Scope> =>
  Effect.gen(function*() {
    const scope = yield* Effect.scope
    const watched = new Set<Watched>()
    let isPolling = false

    const pollWhileNeeded = Effect.gen(function*() {
      do {
        yield* sleepForReal(pollMillis)
        // Taken first: a job submitted during the call is rightly absent from the answer.
        const open = [...watched].filter((job) => job.finalState === undefined)
        for (const cluster of new Set(open.map((job) => job.cluster))) {
          yield* poll(local, notices, open.filter((job) => job.cluster === cluster))
        }
        isPolling = watched.size > 0
      } while (isPolling)
    })

    return (address) =>
      Effect.uninterruptible(Effect.gen(function*() {
        const job: Watched = { ...address }
        yield* Effect.addFinalizer(() => Effect.sync(() => watched.delete(job)))
        watched.add(job)
        if (!isPolling) {
          isPolling = true
          yield* Effect.forkIn(Effect.interruptible(pollWhileNeeded), scope)
        }
        return job
      }))
  })
