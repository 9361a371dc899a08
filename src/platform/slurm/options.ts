import * as Duration from "effect/Duration"
import * as Option from "effect/Option"
import { InvalidInput } from "../../core/errors/errors.ts"
import type { Lease } from "../../wrap/job/lease.ts"
import { flag } from "./client.ts"

/** What each run asks of Slurm. Whatever is left out is up to the cluster. */
export interface SlurmOptions {
  /** Not used inside an allocation. */
  readonly partition?: string | undefined
  /** Not used inside an allocation. */
  readonly account?: string | undefined
  /** Slurm's time limit, rounded up to minutes. A number is milliseconds, as everywhere in Effect. */
  readonly time?: Duration.DurationInput | undefined
  /** Memory per node, with a unit: `"500M"`, `"4G"`. */
  readonly memory?: string | undefined
  /** CPUs per task, 1 by default. */
  readonly cpus?: number | undefined
  /** The copies of the program that `srun` starts, for an MPI model. 1 by default. */
  readonly tasks?: number | undefined
  /** The plugin through which `srun` connects the tasks, such as `"pmix"`. `srun --mpi=list` names them. */
  readonly mpi?: string | undefined
  /** More flags for `sbatch`, or for `srun` inside an allocation, each as `"--name"` or `"--name=value"`. */
  readonly flags?: ReadonlyArray<string> | undefined
  /** The allocation to run steps in, or `false` to submit jobs. By default the `Config` value `SLURM_JOB_ID`. */
  readonly allocation?: string | false | undefined
  /** The time between two calls of `squeue`, which serve all jobs. 30 seconds by default. */
  readonly pollInterval?: Duration.DurationInput | undefined
  /** How long a file may take to appear on another machine. 60 seconds by default. */
  readonly fileLatency?: Duration.DurationInput | undefined
}

/** The options, checked and with their defaults. */
export interface Settings {
  readonly allocation: string | undefined
  readonly tasks: number
  readonly cpus: number
  readonly mpi: string | undefined
  readonly flags: ReadonlyArray<string>
  readonly pollMillis: number
  readonly latencyMillis: number
  readonly lease: Lease
}

/** With these, a job could not be followed or would not be one run. */
const RESERVED_FLAGS =
  "array chdir clusters error input job-name multi-prog ntasks output quiet requeue test-only wait wrap".split(" ")

/** Slurm takes the start of a flag's name for the whole. */
const isReserved = (given: string): boolean =>
  RESERVED_FLAGS.some((name) => `--${name}`.startsWith(given.split("=")[0]))

const refuse = (message: string): never => {
  throw new InvalidInput({ message: `Slurm: ${message}` })
}

const millisOf = (option: string, input: Duration.DurationInput, least: number): number => {
  const millis = Option.match(Duration.decodeUnknown(input), { onNone: () => NaN, onSome: Duration.toMillis })
  return Number.isFinite(millis) && millis >= least
    ? millis
    : refuse(`${option} must be a finite duration such as "5 minutes", of ${least} ms or more, but is ${input}.`)
}

const countOf = (option: string, count: number = 1): number =>
  Number.isInteger(count) && count >= 1 ? count : refuse(`${option} must be a whole number from 1, but is ${count}.`)

const MPI_FLAG = "--mpi="

/** `sbatch` has no such flag, so it is taken out of `flags` and given to `srun`. */
const chooseMpi = ({ flags = [], mpi }: SlurmOptions): string | undefined => {
  const flagged = flags.filter((given) => given.startsWith(MPI_FLAG)).map((given) => given.slice(MPI_FLAG.length))
  const [plugin, other] = new Set(mpi === undefined ? flagged : [mpi, ...flagged])
  if (other !== undefined) refuse(`choose one MPI plugin, not both "${plugin}" and "${other}".`)
  if (plugin !== undefined && (!/^\w+$/.test(plugin) || plugin === "list")) {
    refuse(`mpi must be a plugin that \`srun --mpi=list\` names, such as "pmix", but is "${plugin}".`)
  }
  return plugin
}

const TICKS_PER_LATENCY = 20
const SILENT_TICKS = 5

/** A slow file system gets fewer pulses. A tick is whole seconds, which is all that `sleep` is sure to take. */
const leaseFor = (tasks: number, latencyMillis: number): Lease => {
  const tickMillis = 1000 * Math.max(1, Math.round(latencyMillis / TICKS_PER_LATENCY / 1000))
  return { tasks, tickMillis, silenceMillis: Math.ceil(latencyMillis) + SILENT_TICKS * tickMillis }
}

/** Throws `InvalidInput`. */
export const settingsOf = (options: SlurmOptions, detected: string | undefined): Settings => {
  const { account, flags = [], memory, partition, time } = options
  const allocation = (options.allocation ?? detected) || undefined
  if (allocation !== undefined && !/^\d+$/.test(allocation)) refuse(`allocation must be a job id, not "${allocation}".`)
  if (memory !== undefined && !/^\d+[KMGT]B?$/i.test(memory)) {
    refuse(`memory must be a whole number with a unit, such as "500M" or "4G", but is "${memory}".`)
  }
  for (const given of flags) {
    if (!/^--[a-z][\w-]*(=|$)/.test(given)) refuse(`write the flag "${given}" as "--name" or "--name=value".`)
    if (isReserved(given)) refuse(`the flag "${given}" would override how runs are started. Leave it out.`)
  }
  const [tasks, cpus] = [countOf("tasks", options.tasks), countOf("cpus", options.cpus)]
  const latencyMillis = millisOf("fileLatency", options.fileLatency ?? "60 seconds", 0)
  return {
    allocation,
    tasks,
    cpus,
    mpi: chooseMpi(options),
    flags: [
      ...allocation === undefined ? [...flag("partition", partition), ...flag("account", account)] : [],
      ...flag("time", time === undefined ? undefined : Math.ceil(millisOf("time", time, 1000) / 60_000)),
      ...flag("mem", memory),
      ...flag("ntasks", tasks),
      ...flag("cpus-per-task", cpus),
      ...flags.filter((given) => !given.startsWith(MPI_FLAG))
    ],
    pollMillis: millisOf("pollInterval", options.pollInterval ?? "30 seconds", 10),
    latencyMillis,
    lease: leaseFor(tasks, latencyMillis)
  }
}
