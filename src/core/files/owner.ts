// Who made a lock or a run folder, and whether that process still runs.
import type { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import { reasonOf } from "../errors/errors.ts"
import { hasEnded, parseStat } from "../processStat.ts"

/** Linux tells all but `token` through /proc; elsewhere they are absent. */
export interface Owner {
  /** Drawn at random, once for each thread. */
  readonly token?: string | undefined
  /** The boot and the pid namespace, within which `pid` means something. */
  readonly machine?: string | undefined
  readonly pid?: string | undefined
  /** Tells the process from a later one with the same id. */
  readonly started?: string | undefined
  /** The ids and capabilities that decide who may see the process. */
  readonly user?: string | undefined
}

export type OwnerState = "alive" | "gone" | "unknown"

/** The `token` of this thread. */
export const OWN_TOKEN: string = Math.random().toString(36).slice(2) + Date.now().toString(36)

let self: Owner | undefined

const readUser = (status: string): string =>
  Array.from(status.matchAll(/^(?:Uid|Gid|CapPrm):\s*(\w+)/gm), ([, value]) => value).join(" ")

const readSelf = (fs: FileSystem): Effect.Effect<Owner> =>
  Effect.all([
    fs.readFileString("/proc/sys/kernel/random/boot_id"),
    fs.readLink("/proc/self/ns/pid"),
    fs.readFileString("/proc/self/stat"),
    fs.readFileString("/proc/self/status")
  ]).pipe(
    Effect.map(([boot, namespace, stat, status]) => {
      const { pid, started } = parseStat(stat)
      return { token: OWN_TOKEN, machine: `${boot.trim()} ${namespace}`, pid, started, user: readUser(status) }
    }),
    Effect.orElseSucceed(() => ({ token: OWN_TOKEN }))
  )

/** This process. */
export const identify = (fs: FileSystem): Effect.Effect<Owner> =>
  self !== undefined ? Effect.succeed(self) : Effect.map(readSelf(fs), (owner) => self ??= owner)

/** Whether the process ids of `owner` mean the same to `me`. */
export const sharesMachine = (me: Owner, owner: Owner): boolean =>
  me.machine !== undefined && owner.machine === me.machine

/** With the mount option `hidepid`, /proc leaves out the processes of other users. */
const hidesOthers = (fs: FileSystem): Effect.Effect<boolean> =>
  Effect.match(fs.readFileString("/proc/self/mounts"), {
    onFailure: () => true,
    onSuccess: (mounts) => /^\S+ \/proc proc \S*hidepid=(?!0|off)/m.test(mounts)
  })

/** Whether `owner` still runs, as far as /proc can tell. */
export const ownerState = Effect.fnUntraced(function*(fs: FileSystem, owner: Owner): Effect.fn.Return<OwnerState> {
  const me = yield* identify(fs)
  // In our own process it may be a worker thread that has ended.
  if (!sharesMachine(me, owner) || owner.pid === me.pid && owner.started === me.started) return "unknown"
  const text = yield* Effect.either(fs.readFileString(`/proc/${Number(owner.pid)}/stat`))
  if (text._tag === "Right") {
    const stat = parseStat(text.right)
    return stat.started === owner.started && !hasEnded(stat) ? "alive" : "gone"
  }
  if (reasonOf(text.left) !== "NotFound") return "unknown"
  return owner.user !== me.user && (yield* hidesOthers(fs)) ? "unknown" : "gone"
})
