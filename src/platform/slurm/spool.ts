import type { StandardCommand } from "@effect/platform/Command"
import type { PlatformError } from "@effect/platform/Error"
import type { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import type { Scope } from "effect/Scope"
import * as Stream from "effect/Stream"
import { baseName } from "../../core/files/paths.ts"
import { acquireRunFolder } from "../../wrap/isolate/runFolder.ts"
import { grantLease, type Lease, SPOOL_PREFIX } from "../../wrap/job/lease.ts"
import type { JobAddress } from "./client.ts"
import { taskScript } from "./taskScript.ts"

/** One of a program's two outputs. */
export type Channel = "stdout" | "stderr"

/** How one task ended, by its own account. */
export interface TaskEnd {
  readonly rank: number
  readonly code: number
  readonly signal: string | undefined
  /** It was told to stop, so even code 0 is no result. */
  readonly wasStopped: boolean
  readonly bytes: Record<Channel, number>
}

/** The folder through which a job and this process talk, at no cost to the scheduler. */
export interface Spool {
  readonly commandLine: string
  readonly cwd: string
  readonly folder: string
  readonly hasStarted: Effect.Effect<boolean>
  /** The batch job that has claimed the folder. */
  readonly claimant: Effect.Effect<JobAddress | undefined>
  readonly ends: Effect.Effect<Array<TaskEnd>>
  readonly hasOutputOf: (ends: ReadonlyArray<TaskEnd>) => Effect.Effect<boolean>
  readonly output: (channel: Channel) => Stream.Stream<Uint8Array, PlatformError>
  /** A small file, or nothing if it is not there. */
  readonly text: (name: string) => Effect.Effect<string>
}

const parseEnd = (rank: number, text: string): Array<TaskEnd> => {
  const fields = /^(\d+) (\S+) (\S+) (\d+) (\d+)\n$/.exec(text)
  if (fields === null) return []
  const [, code, signal, stopped, stdout, stderr] = fields
  const bytes = { stdout: Number(stdout), stderr: Number(stderr) }
  return [{ rank, code: Number(code), signal: signal === "-" ? undefined : signal, wasStopped: stopped !== "-", bytes }]
}

/** From the name that `batchScript` gives its claim. */
const findClaim = (names: ReadonlyArray<string>): JobAddress | undefined => {
  const [, id, cluster] = /^claim\.(\d+)\.(.*)$/m.exec(names.join("\n")) ?? []
  return id === undefined ? undefined : { id, cluster }
}

/** The name under which Slurm knows the jobs of a spool folder. */
export const jobName = (spool: string): string => `partialwrap-${baseName(spool).slice(SPOOL_PREFIX.length)}`

const spoolAt = (fs: FileSystem, cwd: string, folder: string, commandLine: string): Spool => {
  const text = (name: string): Effect.Effect<string> =>
    Effect.orElseSucceed(fs.readFileString(`${folder}/${name}`), () => "")
  // By listing, because NFS remembers for a while that a name was not there.
  const ranksWith = (kind: string): Effect.Effect<Array<number>, PlatformError> =>
    Effect.map(
      fs.readDirectory(folder),
      (names) =>
        names.filter((name) => name.startsWith(`${kind}.`)).map((name) => Number(name.slice(kind.length + 1))).sort((
          a,
          b
        ) => a - b)
    )
  const isWhole = ({ bytes, rank }: TaskEnd, channel: Channel): Effect.Effect<boolean> =>
    bytes[channel] === 0 ? Effect.succeed(true) : fs.open(`${folder}/${channel}.${rank}`).pipe(
      Effect.flatMap((file) => file.stat),
      Effect.scoped,
      Effect.match({ onFailure: () => false, onSuccess: ({ size }) => Number(size) >= bytes[channel] })
    )
  return {
    commandLine,
    cwd,
    folder,
    text,
    hasStarted: Effect.match(ranksWith("started"), { onFailure: () => false, onSuccess: (ranks) => ranks.length > 0 }),
    claimant: Effect.match(fs.readDirectory(folder), { onFailure: () => undefined, onSuccess: findClaim }),
    ends: ranksWith("end").pipe(
      Effect.flatMap(Effect.forEach((rank) => Effect.map(text(`end.${rank}`), (line) => parseEnd(rank, line)))),
      Effect.match({ onFailure: () => [], onSuccess: (ends) => ends.flat() })
    ),
    hasOutputOf: (ends) =>
      Effect.every(ends, (end) => Effect.zipWith(isWhole(end, "stdout"), isWhole(end, "stderr"), (a, b) => a && b)),
    output: (channel) =>
      Stream.flatMap(Stream.fromIterableEffect(ranksWith(channel)), (rank) => fs.stream(`${folder}/${channel}.${rank}`))
  }
}

const OWNER_ONLY = 0o700
const [GROUP_WRITES, GROUP_ALL] = [0o020, 0o070]
const [OTHERS_WRITE, OTHERS_ALL] = [0o002, 0o007]
const STICKY = 0o1000

/** Whoever could replace the folder anyway may work in it, and so can end its job after this process is killed. */
const shareLikeParent = (fs: FileSystem, folder: string, parent: string): Effect.Effect<void, PlatformError> =>
  Effect.gen(function*() {
    const { gid, mode } = yield* fs.stat(parent)
    if (mode & STICKY || !(mode & (GROUP_WRITES | OTHERS_WRITE))) return
    if (mode & OTHERS_WRITE) return yield* fs.chmod(folder, OWNER_ONLY | GROUP_ALL | OTHERS_ALL)
    const { uid } = yield* fs.stat(folder)
    if (Option.isNone(uid) || Option.isNone(gid)) return
    yield* fs.chown(folder, uid.value, gid.value)
    yield* fs.chmod(folder, OWNER_ONLY | GROUP_ALL)
  })

/** The script and the input may hold secrets. */
const PRIVATE = { mode: 0o600 }

/** It lies in the command's folder, so a job that starts has shown that its node sees that folder. */
export const makeSpool = (
  fs: FileSystem,
  command: StandardCommand,
  lease: Lease
): Effect.Effect<Spool, PlatformError, Scope> =>
  Effect.gen(function*() {
    const cwd = yield* fs.realPath(Option.getOrElse(command.cwd, () => "."))
    const folder = yield* Effect.mapError(
      acquireRunFolder(fs, { root: cwd, prefix: SPOOL_PREFIX }),
      ({ cause }) => cause
    )
    // Some file systems have no permissions.
    yield* Effect.ignore(shareLikeParent(fs, folder, cwd))
    const { stdin } = command
    const hasInput = typeof stdin !== "string" && stdin !== Stream.empty
    if (hasInput) yield* Stream.run(stdin, fs.sink(`${folder}/stdin`, PRIVATE))
    yield* grantLease(fs, folder, lease)
    // Last, since a node takes this file as the sign that it sees the folder.
    yield* fs.writeFileString(
      `${folder}/task.sh`,
      taskScript({ command, cwd, spool: folder, hasInput, lease }),
      PRIVATE
    )
    return spoolAt(fs, cwd, folder, [command.command, ...command.args].join(" "))
  })
