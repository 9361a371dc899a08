// The processes of this machine, as Linux shows them in /proc. Elsewhere the table is empty.
import * as Command from "@effect/platform/Command"
import type { CommandExecutor } from "@effect/platform/CommandExecutor"
import type { PlatformError } from "@effect/platform/Error"
import type { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import { reasonOf } from "../../core/errors/errors.ts"
import { type Hook, makeHook } from "../../core/hooks/Hook.ts"
import { parseStat, type ProcessStat } from "../../core/processStat.ts"
import { cluster } from "../cluster.ts"

/** A request to end, or an order. */
export type EndSignal = "TERM" | "KILL"

/** Reading fails only for want of descriptors, which must not pass for a process that has gone. */
export interface ProcessTable {
  /** The names in /proc. */
  readonly list: Effect.Effect<ReadonlyArray<string>, PlatformError>
  /** A file in /proc, or `undefined` if it is gone or not ours to read. */
  readonly read: (name: string) => Effect.Effect<string | undefined, PlatformError>
  /** A quick test that may say yes in error, and saves reading about most processes. */
  readonly mayBeInSession: (pid: string, session: string) => boolean
  /** Signals those whose id still has the same start time, and wakes them if they are stopped. */
  readonly signal: (processes: ReadonlyArray<ProcessStat>, signal: EndSignal) => Effect.Effect<void>
}

/** Offered on a file system whose /proc the platform can read and signal directly. */
export const directProcessTable: Hook<FileSystem, ProcessTable | undefined> = makeHook("directProcessTable", {
  fallback: undefined,
  isInherited: false
})

/**
 * Takes a signal and words `<pid>:<started>`. It checks for itself that they mean the same to it as to us, since an
 * executor may run it on another machine or in another pid namespace.
 */
const SIGNAL_SCRIPT = `
read -r stat < /proc/self/stat && [ "\${stat%% *}" = $$ ] || exit
signal=$1
shift
for target; do
  pid=\${target%:*}
  stat=
  while read -r line; do stat=$line; done < "/proc/$pid/stat"
  set -- \${stat##*) }
  [ "\${20}" = "\${target#*:}" ] && kill -s "$signal" "$pid" && kill -s CONT "$pid"
done 2> /dev/null
`

const unlessAbsent = <A>(reading: Effect.Effect<A, PlatformError>): Effect.Effect<A | undefined, PlatformError> =>
  Effect.catchIf(reading, (error) => reasonOf(error) !== "TooManyOpenFiles", () => Effect.succeed(undefined))

const makePortableTable = (fs: FileSystem, executor: CommandExecutor): ProcessTable => ({
  list: Effect.suspend(() => Effect.map(unlessAbsent(fs.readDirectory("/proc")), (names) => names ?? [])),
  read: (name) => unlessAbsent(fs.readFileString(`/proc/${name}`)),
  mayBeInSession: () => true,
  signal: (processes, signal) => {
    if (processes.length === 0) return Effect.void
    const targets = processes.map(({ pid, started }) => `${pid}:${started}`)
    const command = Command.make("/bin/sh", "-c", SIGNAL_SCRIPT, "partialwrap-signal", signal, ...targets)
    return Effect.asVoid(Effect.exit(executor.exitCode(command)))
  }
})

/** The table of the machine that `fs` belongs to. */
export const openProcessTable = (fs: FileSystem, executor: CommandExecutor): ProcessTable =>
  directProcessTable.of(fs) ?? makePortableTable(fs, cluster.of(executor)?.local ?? executor)

/** `undefined` if there is no such process. */
export const readStat = (table: ProcessTable, pid: string): Effect.Effect<ProcessStat | undefined, PlatformError> =>
  Effect.map(table.read(`${pid}/stat`), (text) => text ? parseStat(text) : undefined)

/** The ids of all processes. */
export const listPids = (table: ProcessTable): Effect.Effect<ReadonlyArray<string>, PlatformError> =>
  Effect.map(table.list, (names) => names.filter((name) => /^\d+$/.test(name)))

/** Those of `pids` that exist. */
export const readStats = (
  table: ProcessTable,
  pids: ReadonlyArray<string>
): Effect.Effect<ReadonlyArray<ProcessStat>, PlatformError> =>
  Effect.map(Effect.forEach(pids, (pid) => readStat(table, pid)), (stats) => stats.filter((stat) => stat !== undefined))

/** Whether the process was started with this `NAME=value`. */
export const hasVariable = (table: ProcessTable, pid: string, entry: string): Effect.Effect<boolean, PlatformError> =>
  Effect.map(table.read(`${pid}/environ`), (text) => `\0${text}\0`.includes(`\0${entry}\0`))

/** How many processes and threads the machine has started so far, or NaN. */
export const countForks = (table: ProcessTable): Effect.Effect<number, PlatformError> =>
  Effect.map(table.read("stat"), (text) => Number(/^processes (\d+)/m.exec(text ?? "")?.[1]))

/** What is known of this machine. */
export interface Machine {
  /** The id of this process. */
  readonly self: string
  /** After this many, process ids are used again. */
  readonly pidCount: number
  /** The last result of `countForks`, which is too slow to ask for each run. */
  forks: number
}

const machines = new WeakMap<FileSystem, Machine | undefined>()

/** `undefined` where there is no /proc. */
export const readMachine = (fs: FileSystem, table: ProcessTable): Effect.Effect<Machine | undefined, PlatformError> =>
  machines.has(fs) ? Effect.succeed(machines.get(fs)) : Effect.gen(function*() {
    const self = yield* readStat(table, "self")
    const machine = self && {
      self: self.pid,
      pidCount: Number(yield* table.read("sys/kernel/pid_max")),
      forks: yield* countForks(table)
    }
    machines.set(fs, machine)
    return machine
  })
