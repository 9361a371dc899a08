import type { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import { reasonOf } from "../errors/errors.ts"
import { parseStat } from "../processStat.ts"

/** The holder of a lock file. Linux tells `machine`, `pid` and `started` through /proc; elsewhere they are absent. */
interface Owner {
  readonly token: string
  readonly machine?: string
  readonly pid?: string
  /** Tells the process from a later one with the same id. */
  readonly started?: string
}

const token = Math.random().toString(36).slice(2) + Date.now().toString(36)
let self: Owner | undefined

const identify = (fs: FileSystem): Effect.Effect<Owner> =>
  Effect.suspend(() =>
    self !== undefined ? Effect.succeed(self) : Effect.all([
      fs.readFileString("/proc/sys/kernel/random/boot_id"),
      fs.readLink("/proc/self/ns/pid"),
      fs.readFileString("/proc/self/stat")
    ]).pipe(
      Effect.map(([boot, namespace, stat]) => {
        const { pid, started } = parseStat(stat)
        return { token, machine: `${boot.trim()} ${namespace}`, pid, started }
      }),
      Effect.orElseSucceed(() => ({ token })),
      Effect.map((owner) => self = owner)
    )
  )

let record: string | undefined

/** The content of this process's lock files. */
export const ownerRecord = (fs: FileSystem): Effect.Effect<string> =>
  record !== undefined ? Effect.succeed(record) : Effect.map(identify(fs), (owner) => record = JSON.stringify(owner))

const parseOwner = (record: string): Partial<Owner> => {
  try {
    return JSON.parse(record) ?? {}
  } catch {
    return {}
  }
}

/** Whether the holder of a lock that this process does not hold is still running. */
export const ownerState = (fs: FileSystem, record: string): Effect.Effect<"alive" | "gone" | "unknown"> =>
  Effect.flatMap(identify(fs), (me) => {
    const owner = parseOwner(record)
    // Our own token: left over from a failed removal, or held under another spelling of the path. Time will tell.
    if (owner.token === me.token || me.machine === undefined || owner.machine !== me.machine) {
      return Effect.succeed("unknown")
    }
    return Effect.match(fs.readFileString(`/proc/${Number(owner.pid)}/stat`), {
      onFailure: (error) => reasonOf(error) === "NotFound" ? "gone" : "unknown",
      onSuccess: (stat) => {
        const { started, state } = parseStat(stat)
        return started === owner.started && state !== "Z" && state !== "X" ? "alive" : "gone"
      }
    })
  })
