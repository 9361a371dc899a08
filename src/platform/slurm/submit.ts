import * as Command from "@effect/platform/Command"
import type { CommandExecutor } from "@effect/platform/CommandExecutor"
import type { PlatformError } from "@effect/platform/Error"
import type { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import type { Scope } from "effect/Scope"
import * as Stream from "effect/Stream"
import { baseName } from "../../core/files/paths.ts"
import { sleepForReal } from "../../core/hooks/wallClock.ts"
import { SPOOL_PREFIX } from "../../wrap/job/lease.ts"
import { Tail } from "../../wrap/process/Tail.ts"
import { call, callUnfiltered, cannotCall, cannotStart } from "./client.ts"
import type { Settings } from "./options.ts"
import type { Watch } from "./poller.ts"
import { batchScript, bootScript } from "./scripts.ts"
import type { Spool } from "./spool.ts"

export interface Site {
  readonly local: CommandExecutor
  readonly fs: FileSystem
  readonly settings: Settings
  readonly watch: Watch
}

/** A batch job, or a step of an allocation. */
export interface Job {
  readonly id: string
  readonly finalState: () => string | undefined
  /** Slurm's own messages. */
  readonly log: Effect.Effect<string>
  readonly cancel: Effect.Effect<void>
}

const CANCEL_TRIES = 4
const LOG = "slurm.log"

const nameOf = (spool: string): string => `partialwrap-${baseName(spool).slice(SPOOL_PREFIX.length)}`

/** Slurm expands "%j" and the like in the whole path, unless it holds a backslash, which then is an escape. */
const asPattern = (path: string): string =>
  path.includes("\\") ? path.replaceAll("\\", "\\\\") : path.replaceAll("%", "%%")

const scancel = ({ local, settings }: Site, args: ReadonlyArray<string>): Effect.Effect<void> =>
  Effect.gen(function*() {
    for (let tries = 1;; tries++) {
      const { code, stderr } = yield* callUnfiltered(local, "scancel", ["--quiet", ...args])
      if (code === 0) return
      if (tries === CANCEL_TRIES) {
        return yield* Effect.logWarning(`A job may be left. Run: scancel ${args.join(" ")}\n${stderr.trim()}`)
      }
      yield* sleepForReal(Math.min(settings.pollMillis, 2000 * tries))
    }
  })

/** Cancels the jobs of a spool folder. */
export const cancelByName = (site: Site, spool: string): Effect.Effect<void> =>
  scancel(site, [`--name=${nameOf(spool)}`])

/** Must not be interrupted: the job would be queued with nobody knowing its id. */
export const submitBatch = (site: Site, spool: Spool): Effect.Effect<Job, PlatformError, Scope> =>
  Effect.gen(function*() {
    const log = asPattern(`${spool.folder}/${LOG}`)
    const script = `${spool.folder}/job.sh`
    yield* site.fs.writeFileString(script, batchScript(spool.folder, site.settings))
    const { code, stderr, stdout } = yield* call(site.local, "sbatch", [
      "--parsable",
      "--no-requeue",
      "--export=ALL",
      `--job-name=${nameOf(spool.folder)}`,
      `--chdir=${spool.folder}`,
      `--output=${log}`,
      `--error=${log}`,
      ...site.settings.flags,
      script
    ])
    const id = /^(\d+)(;.*)?$/m.exec(stdout)?.[1]
    if (id === undefined) {
      // The controller may have taken a job whose answer was lost.
      if (code === 0 || /timed out|Zero Bytes|signal/i.test(stderr)) {
        yield* scancel(site, ["--me", `--name=${nameOf(spool.folder)}`])
      }
      return yield* cannotStart(code < 0 ? stderr : `Slurm refused the job: ${(stderr || stdout).trim()}`)
    }
    return { id, finalState: yield* site.watch(id), log: spool.text(LOG), cancel: scancel(site, [id]) }
  })

/** `srun` waits for room in the allocation and lasts as long as its step, so steps need no polling. */
export const submitStep = (
  { local, settings }: Site,
  spool: Spool,
  id: string
): Effect.Effect<Job, PlatformError, Scope> =>
  Effect.gen(function*() {
    const command = Command.make(
      "srun",
      `--jobid=${id}`,
      "--exact",
      `--nodes=${settings.tasks === 1 ? 1 : `1-${settings.tasks}`}`,
      "--kill-on-bad-exit=1",
      "--export=ALL",
      "--input=none",
      `--job-name=${nameOf(spool.folder)}`,
      `--chdir=${spool.folder}`,
      ...settings.flags,
      "/bin/sh",
      "-c",
      bootScript(spool.folder, settings)
    )
    const srun = yield* Effect.mapError(
      local.start(Command.stdin(command, Stream.empty)),
      (error) => cannotStart(cannotCall("srun", error))
    )
    const log = new Tail()
    let state: string | undefined
    yield* Effect.all([
      Stream.runForEach(srun.stderr, (chunk) => Effect.sync(() => log.add(chunk))),
      Stream.runDrain(srun.stdout),
      srun.exitCode
    ], { concurrency: "unbounded", mode: "either" }).pipe(
      Effect.map(() => state = "ENDED"),
      Effect.interruptible,
      Effect.forkScoped
    )
    return {
      id,
      finalState: () => state,
      log: Effect.sync(() => log.text()),
      cancel: Effect.ignore(srun.kill("SIGTERM"))
    }
  })
