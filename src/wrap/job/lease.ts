// A job and its driver talk through a spool folder. These files of it decide whether the job may run:
//
//   lease      The terms. A task ends its program once this file is gone. To revoke it is to rename it to `revoked`.
//   ticket.N   Task N starts by renaming it to `started.N`, and a driver withdraws it by renaming it to `withdrawn.N`.
//              Only one of the two can succeed, however late either machine sees the other's files.
//   pulse.N    Changes at every tick while task N lives.
//   end.N      Appears once no process of task N is left.
import type { PlatformError } from "@effect/platform/Error"
import type { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import { unlessMissing } from "../../core/files/entries.ts"
import { RUN_FOLDER_PREFIX } from "../isolate/runFolder.ts"

/** How the name of every spool folder starts. */
export const SPOOL_PREFIX = `${RUN_FOLDER_PREFIX}job-`

/** What a driver that did not submit a job needs to know to end it. */
export interface Lease {
  readonly tasks: number
  /** The time between two looks of a task at its lease, and between two of its pulses. */
  readonly tickMillis: number
  /** A task whose pulse has not changed for so long is dead. */
  readonly silenceMillis: number
}

const FORMAT = "partialwrap-lease 1"
const TERMS = new RegExp(`^${FORMAT} tasks=(\\d{1,7}) tick=(\\d+) silence=(\\d+)\\n$`)

/** The numbers of a job's tasks. */
export const ranksOf = ({ tasks }: Lease): Array<number> => Array.from({ length: tasks }, (_, rank) => rank)

/** The terms in the text of a lease, or nothing if it is of another format. */
export const parseLease = (text: string): Lease | undefined => {
  const [tasks, tickMillis, silenceMillis] = TERMS.exec(text)?.slice(1).map(Number) ?? []
  return tasks === undefined ? undefined : { tasks, tickMillis, silenceMillis }
}

/** Lets each task of one job start, once. */
export const grantLease = (fs: FileSystem, spool: string, lease: Lease): Effect.Effect<void, PlatformError> =>
  Effect.gen(function*() {
    const { silenceMillis, tasks, tickMillis } = lease
    yield* fs.writeFileString(
      `${spool}/lease`,
      `${FORMAT} tasks=${tasks} tick=${tickMillis} silence=${silenceMillis}\n`
    )
    for (const rank of ranksOf(lease)) yield* fs.writeFileString(`${spool}/ticket.${rank}`, "")
  })

/** Tells the tasks that run to end their programs. */
export const revokeLease = (fs: FileSystem, spool: string): Effect.Effect<void, PlatformError> =>
  unlessMissing(fs.rename(`${spool}/lease`, `${spool}/revoked`))

/** Keeps the tasks that have not started from ever starting, and gives the numbers of the others. */
export const withdrawTickets = (
  fs: FileSystem,
  spool: string,
  lease: Lease
): Effect.Effect<Array<number>, PlatformError> =>
  Effect.filter(ranksOf(lease), (rank) => {
    const withdrawn = `${spool}/withdrawn.${rank}`
    return Effect.zipRight(
      unlessMissing(fs.rename(`${spool}/ticket.${rank}`, withdrawn)),
      Effect.negate(fs.exists(withdrawn))
    )
  })
