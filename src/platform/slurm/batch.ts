// A run as a batch job. When sbatch gets no answer, the job may be queued all the same, so it is looked for before it
// is submitted again. Should there be two after all, only the one that claims the spool folder runs the program.
import type { PlatformError } from "@effect/platform/Error"
import * as Clock from "effect/Clock"
import * as Effect from "effect/Effect"
import * as Fiber from "effect/Fiber"
import * as Option from "effect/Option"
import type { Scope } from "effect/Scope"
import { sleepForReal } from "../../core/hooks/wallClock.ts"
import { holdsWithin } from "../../wrap/cluster.ts"
import { call, cannotStart, type JobAddress, listJobs, type Reply } from "./client.ts"
import { awaitStart } from "./follow.ts"
import { batchScript, CLAIM_TICKET, JOB_LOG, SCRIPT, STEP_LOG } from "./scripts.ts"
import { isPassing, isUnanswered, oneLine, Setback } from "./setbacks.ts"
import type { Job, Launch, Site } from "./site.ts"
import { jobName, type Spool } from "./spool.ts"

interface Submission {
  readonly site: Site
  readonly spool: Spool
  address?: JobAddress
  /** Whether there may be a job besides that at `address`. */
  isInDoubt: boolean
  /** When a limit on this user's own jobs first refused it. */
  limitedSince?: number
}

const CLAIM_LOOK_MILLIS = 1000
/** An interrupted `sbatch` gets so long to finish, so that its job is there when it is cancelled. */
const ANSWER_MILLIS = 2000
const OWN_LIMIT = /AssocMaxSubmitJobLimit|QOSMaxSubmitJobPerUserLimit/
const OWN_LIMIT_MILLIS = 600_000

/** Slurm expands "%j" and the like in the whole path, unless it holds a backslash, which then is an escape. */
const asPattern = (path: string): string =>
  path.includes("\\") ? path.replaceAll("\\", "\\\\") : path.replaceAll("%", "%%")

/** Cancels the jobs of a spool folder that match `filters`, and tells whether the request got through. */
export const cancelByName = (site: Site, spool: string, ...filters: Array<string>): Effect.Effect<boolean> =>
  Effect.map(
    Effect.forEach(
      site.inherited.clusters,
      (cluster) => site.cancel(cluster, [...filters, `--name=${jobName(spool)}`])
    ),
    (results) => results.every(Boolean)
  )

const callSbatch = ({ site, spool }: Submission): Effect.Effect<Reply> => {
  const log = asPattern(`${spool.folder}/${JOB_LOG}`)
  const args = [
    "--parsable",
    "--no-requeue",
    "--export=ALL",
    `--job-name=${jobName(spool.folder)}`,
    `--chdir=${spool.folder}`,
    `--output=${log}`,
    `--error=${log}`,
    ...site.settings.flags,
    // A second job must not empty the log of the first.
    "--open-mode=append",
    `${spool.folder}/${SCRIPT}`
  ]
  // While the queue is full, sbatch itself tries again for two minutes.
  const onStderr = (text: string): Effect.Effect<void> =>
    text.includes("retrying") ? site.notices.warn(`Waiting for Slurm: ${oneLine(text)}`) : Effect.void
  return call(site.local, { program: "sbatch", args, hidden: site.inherited.hidden, onStderr })
}

/** Calls `sbatch`, and records what it may have queued. */
const send = (submission: Submission): Effect.Effect<Reply> =>
  Effect.gen(function*() {
    const wasInDoubt = submission.isInDoubt
    submission.isInDoubt = true
    const reply = yield* callSbatch(submission)
    const [, id, cluster] = /^(\d+)(?:;(\S+))?$/m.exec(reply.stdout) ?? []
    if (id !== undefined) submission.address = { id, cluster }
    const isRefused = reply.code !== 0 && !isUnanswered(reply.stderr) && !reply.stderr.includes("signal")
    if (id !== undefined || isRefused) submission.isInDoubt = wasInDoubt
    return reply
  })

/** When it is interrupted, `effect` still has `millis` to finish. */
const withGrace = <A>(effect: Effect.Effect<A>, millis: number): Effect.Effect<A> =>
  Effect.acquireUseRelease(
    Effect.forkDaemon(Effect.interruptible(effect)),
    Fiber.join,
    (fiber) => Effect.zipRight(holdsWithin(millis, Effect.map(fiber.poll, Option.isSome)), Fiber.interrupt(fiber))
  )

/** One of this user's jobs that match `filters`. Fails with what `squeue` said. */
const findJob = (
  { inherited, local }: Site,
  ...filters: Array<string>
): Effect.Effect<JobAddress | undefined, string> =>
  Effect.gen(function*() {
    for (const cluster of inherited.clusters) {
      const { code, stderr, stdout } = yield* listJobs(local, cluster, [...filters, "--format=%i|%T"])
      if (code !== 0) return yield* Effect.fail(stderr)
      const id = /^ *(\d+)/m.exec(stdout)?.[1]
      if (id !== undefined) return { id, cluster }
    }
  })

/** A limit on a user's jobs that holds for long while the user has none is 0, and no waiting helps. */
const isLimitHopeless = (submission: Submission): Effect.Effect<boolean> =>
  Effect.gen(function*() {
    const now = yield* Clock.currentTimeMillis
    submission.limitedSince ??= now
    if (now - submission.limitedSince < OWN_LIMIT_MILLIS) return false
    return yield* Effect.match(findJob(submission.site), { onFailure: () => false, onSuccess: (job) => !job })
  })

const submitOnce = (submission: Submission): Effect.Effect<JobAddress, PlatformError | Setback> =>
  Effect.gen(function*() {
    const { site, spool } = submission
    if (submission.isInDoubt) {
      const found = yield* Effect.catchAll(
        findJob(site, `--name=${jobName(spool.folder)}`),
        (stderr) => isPassing(stderr) ? new Setback({ stderr }) : Effect.succeed(undefined)
      )
      if (found !== undefined) return found
    }
    const { code, stderr, stdout } = yield* withGrace(send(submission), ANSWER_MILLIS)
    if (submission.address !== undefined) return submission.address
    if (!isPassing(stderr)) {
      return yield* cannotStart(code < 0 ? stderr : `Slurm refused the job: ${(stderr || stdout).trim()}`)
    }
    if (OWN_LIMIT.test(stderr) && (yield* isLimitHopeless(submission))) {
      return yield* cannotStart(
        `Slurm refuses the job though you have no other. Choose another account, QOS or partition.\n${stderr.trim()}`
      )
    }
    return yield* new Setback({ stderr })
  })

/** The job that has claimed the spool folder, if one has. */
const findClaimant = ({ site, spool }: Submission): Effect.Effect<JobAddress | undefined> =>
  Effect.map(spool.claimant, (claimant) =>
    // To name a cluster takes Slurm's database, which not every site has.
    claimant && { id: claimant.id, cluster: site.inherited.clusters[0] && claimant.cluster })

/** A job whose answer was lost can start while the next try waits its turn. */
const awaitClaimant = (submission: Submission): Effect.Effect<JobAddress> =>
  Effect.gen(function*() {
    while (true) {
      yield* sleepForReal(CLAIM_LOOK_MILLIS)
      const claimant = submission.isInDoubt ? yield* findClaimant(submission) : undefined
      if (claimant !== undefined) return claimant
    }
  })

const follow = (submission: Submission, address: JobAddress): Effect.Effect<Job, never, Scope> =>
  Effect.gen(function*() {
    const { site, spool } = submission
    submission.address = address
    const log = Effect.zipWith(spool.text(JOB_LOG), spool.text(STEP_LOG), (job, step) => job + step)
    return { id: address.id, standing: yield* site.watch(address), log }
  })

const start = (submission: Submission): Effect.Effect<Job, PlatformError, Scope> =>
  Effect.gen(function*() {
    const { site, spool } = submission
    yield* site.fs.writeFileString(`${spool.folder}/${CLAIM_TICKET}`, "")
    yield* site.fs.writeFileString(`${spool.folder}/${SCRIPT}`, batchScript(spool.folder, site.settings))
    // Unlike raceFirst, raceAll waits for an interrupted `sbatch`.
    const ways = [site.persist(submitOnce(submission)), awaitClaimant(submission)]
    const submitted = yield* Effect.flatten(Effect.raceAll(ways.map(Effect.exit)))
    const job = yield* follow(submission, submitted)
    yield* awaitStart(job, spool, site.settings)
    if (!submission.isInDoubt) return job
    yield* Effect.forkScoped(cancelByName(site, spool.folder, "--me", "--state=PENDING"))
    return yield* follow(submission, (yield* findClaimant(submission)) ?? submitted)
  })

const cancel = ({ address, isInDoubt, site, spool }: Submission): Effect.Effect<boolean> => {
  if (isInDoubt) return cancelByName(site, spool.folder, "--me")
  return address === undefined ? Effect.succeed(true) : site.cancel(address.cluster, [address.id])
}

/** Submits nothing yet. */
export const launchBatch = (site: Site, spool: Spool): Launch => {
  const submission: Submission = { site, spool, isInDoubt: false }
  return { start: start(submission), cancel: Effect.suspend(() => cancel(submission)) }
}
