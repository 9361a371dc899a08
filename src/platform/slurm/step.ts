// A run as a step of an allocation. srun waits for room and lasts as long as its step, so steps need no polling.
import type { Process } from "@effect/platform/CommandExecutor"
import type { PlatformError } from "@effect/platform/Error"
import * as Effect from "effect/Effect"
import type { Scope } from "effect/Scope"
import * as Stream from "effect/Stream"
import { sleepForReal } from "../../core/hooks/wallClock.ts"
import { holdsWithin } from "../../wrap/cluster.ts"
import { Tail } from "../../wrap/process/Tail.ts"
import { call, cannotCall, cannotStart, commandWithout, flag, query } from "./client.ts"
import { awaitStart, awaitTurn } from "./follow.ts"
import type { Standing } from "./poller.ts"
import { bootScript, NO_STEP } from "./scripts.ts"
import { isPassing, Setback } from "./setbacks.ts"
import type { Job, Launch, Site } from "./site.ts"
import { jobName, type Spool } from "./spool.ts"

interface Step {
  readonly site: Site
  readonly spool: Spool
  readonly allocation: string
  /** The latest try. */
  current?: { readonly srun: Process; readonly job: Job }
}

const LAST_WORDS_MILLIS = 2000
const NO_ROOM = /nodes are busy/
/** How long the first step waits for room at a time, while other steps run. */
const PATIENT_SECONDS = 60
/** Steps are numbered in turn. A wider gap between two probes shows that someone's short steps took the room. */
const STEPS_PER_TRY = 2
const MOST_TIMES_SHUT_OUT = 2

const TOO_LARGE = "the allocation has no room for a run, and no step will make any. Check memory, cpus and tasks."
const HELD_BY_DRIVER = " This process was started by srun, so its own step holds CPUs and memory. "
  + "Start it with `srun --overlap`, or without srun. With `allocation: false` the runs are jobs of their own."

const srunArgs = ({ allocation, site: { settings }, spool }: Step, patience: number | undefined): Array<string> => [
  `--jobid=${allocation}`,
  "--exact",
  `--nodes=${settings.tasks === 1 ? 1 : `1-${settings.tasks}`}`,
  "--kill-on-bad-exit=1",
  "--export=ALL",
  "--input=none",
  `--job-name=${jobName(spool.folder)}`,
  `--chdir=${spool.folder}`,
  ...flag("immediate", patience),
  ...flag("mpi", settings.mpi),
  ...settings.flags,
  "/bin/sh",
  "-c",
  bootScript(spool.folder, settings)
]

const callSrun = (step: Step, patience: number | undefined): Effect.Effect<Job, PlatformError, Scope> =>
  Effect.uninterruptible(Effect.gen(function*() {
    const { inherited, local } = step.site
    const srun = yield* Effect.mapError(
      local.start(commandWithout(inherited.hidden, "srun", srunArgs(step, patience))),
      (error) => cannotStart(cannotCall("srun", error))
    )
    const log = new Tail()
    const standing: Standing = {}
    yield* Effect.all([
      Stream.runForEach(srun.stderr, (chunk) => Effect.sync(() => log.add(chunk))),
      Stream.runDrain(srun.stdout),
      srun.exitCode
    ], { concurrency: "unbounded", mode: "either" }).pipe(
      Effect.map(() => standing.finalState = "ENDED"),
      Effect.interruptible,
      Effect.forkScoped
    )
    const job = { id: step.allocation, standing, log: Effect.sync(() => log.text()) }
    step.current = { srun, job }
    return job
  }))

const tellOfNoRoom = ({ allocation, site }: Step): Effect.Effect<void> =>
  site.notices.inform(`Steps wait for free CPUs or memory in allocation ${allocation}.`)

/** Never ends. */
const tellOfWaiting = (step: Step, job: Job): Effect.Effect<never> =>
  Effect.forever(Effect.gen(function*() {
    const { allocation, site: { notices, settings } } = step
    yield* sleepForReal(settings.pollMillis)
    // srun gives its reason only after a minute.
    const reason = /retrying \((.*)\)\s*$/.exec(yield* job.log)?.[1]
    yield* reason === undefined || NO_ROOM.test(reason)
      ? tellOfNoRoom(step)
      : notices.warn(`Steps wait in allocation ${allocation}: ${reason}`)
  }))

/** Starts the step, or gives up on it if it finds no room within `patience` seconds. */
const tryStep = (step: Step, patience?: number): Effect.Effect<Job | undefined, PlatformError | Setback, Scope> =>
  Effect.gen(function*() {
    const { site, spool } = step
    const job = yield* callSrun(step, patience)
    yield* Effect.raceFirst(awaitTurn(job, spool, site.settings), tellOfWaiting(step, job))
    const stderr = new RegExp(`${NO_STEP}.*`).exec(yield* job.log)?.[0] ?? ""
    if (patience !== undefined && NO_ROOM.test(stderr)) return undefined
    if (isPassing(stderr)) return yield* new Setback({ stderr })
    yield* awaitStart(job, spool, site.settings)
    return job
  })

/** Whether a step runs that can make room by ending, or else Slurm does not say. */
const mayMakeRoom = ({ allocation, site: { inherited, local } }: Step): Effect.Effect<boolean> =>
  Effect.map(
    query(local, "squeue", undefined, ["--steps", `--jobs=${allocation}`, "--noheader", "--format=%i"]),
    ({ code, stdout }) => code !== 0 || [...stdout.matchAll(/\.(\d+)/g)].some(([, id]) => id !== inherited.ownStep)
  )

/** Runs a step that needs no room, and gives its number. NaN if Slurm starts no steps at all for now. */
const probe = ({ allocation, site: { inherited, local } }: Step): Effect.Effect<number> => {
  const flags = [`--jobid=${allocation}`, "--overlap", "--nodes=1", "--ntasks=1", "--mem=0", "--immediate=1"]
  const args = [...flags, "printenv", "SLURM_STEP_ID"]
  return Effect.map(
    call(local, { program: "srun", args, hidden: inherited.hidden }),
    ({ stdout }) => Number(/^\d+$/m.exec(stdout)?.[0])
  )
}

/** Finds out whether the allocation can ever have room. Where it cannot, `srun` would wait for ever. */
const startFirst = (step: Step): Effect.Effect<Job, PlatformError, Scope> =>
  Effect.gen(function*() {
    const { inherited, persist } = step.site
    let patience = 1
    let lastProbe = NaN
    for (let timesShutOut = 0; timesShutOut < MOST_TIMES_SHUT_OUT;) {
      const job = yield* persist(tryStep(step, patience))
      if (job !== undefined) return job
      yield* tellOfNoRoom(step)
      const thisProbe = (yield* mayMakeRoom(step)) ? NaN : yield* probe(step)
      timesShutOut = thisProbe - lastProbe <= STEPS_PER_TRY ? timesShutOut + 1 : 0
      patience = Number.isNaN(thisProbe) ? Math.min(2 * patience, PATIENT_SECONDS) : 1
      lastProbe = thisProbe
    }
    return yield* cannotStart(inherited.ownStep === undefined ? TOO_LARGE : TOO_LARGE + HELD_BY_DRIVER)
  })

/** All steps of a layer ask for the same, so the others wait until one has started. */
const start = (step: Step): Effect.Effect<Job, PlatformError, Scope> =>
  Effect.gen(function*() {
    const { firstStep, persist } = step.site
    const tryFirst = Effect.suspend(() =>
      firstStep.hasStarted ? Effect.succeed(undefined) : Effect.tap(startFirst(step), () => firstStep.hasStarted = true)
    )
    let job = yield* firstStep.turn.withPermits(1)(tryFirst)
    while (job === undefined) job = yield* persist(tryStep(step))
    return job
  })

/** Without the controller `srun` cannot kill its step, and ends all the same. */
const cancel = ({ current }: Step): Effect.Effect<boolean> =>
  Effect.gen(function*() {
    if (current === undefined) return true
    const { job, srun } = current
    yield* Effect.ignore(srun.kill("SIGTERM"))
    yield* holdsWithin(LAST_WORDS_MILLIS, Effect.sync(() => job.standing.finalState !== undefined))
    const log = yield* job.log
    return log.includes(" CANCELLED AT ") && !log.includes("Timed out waiting for job step")
  })

/** Starts nothing yet. */
export const launchStep = (site: Site, spool: Spool, allocation: string): Launch => {
  const step: Step = { site, spool, allocation }
  return { start: start(step), cancel: Effect.suspend(() => cancel(step)) }
}
