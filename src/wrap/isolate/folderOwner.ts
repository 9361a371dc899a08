// The name of a folder that is to be removed says which process made it. So the folder is never without that record,
// and a run pays nothing for it.
import type { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import { identify, type Owner } from "../../core/files/owner.ts"
import { crc32 } from "../../numerics/crc32.ts"

/** The place, the process id and its start time, and then the six characters that make the name unique. */
const OWNED_NAME = /-([0-9a-z]+)-(\d+)-([0-9a-z]+)-[0-9A-Za-z]{6}$/
/** Keeps the name short, for programs that have little room for a path. */
const RADIX = 36

/** Stands for the machine and the user. */
const hashPlace = ({ machine, user }: Owner): string => {
  const bytes = new TextEncoder().encode(`${machine} ${user}`)
  return crc32(bytes, bytes.length).toString(RADIX)
}

let ownMark: string | undefined

const markOf = (me: Owner): string => `${hashPlace(me)}-${me.pid ?? 0}-${Number(me.started ?? 0).toString(RADIX)}-`

/** What this process puts between a folder's prefix and its unique end. */
export const makeOwnMark = (fs: FileSystem): Effect.Effect<string> =>
  Effect.map(identify(fs), (me) => ownMark ??= markOf(me))

/** `undefined` for a name without a mark. Of another machine's or user's process nothing is known. */
export const readOwner = (name: string, me: Owner): Owner | undefined => {
  const [, place, pid, started] = OWNED_NAME.exec(name) ?? []
  if (place === undefined) return undefined
  if (place !== hashPlace(me)) return {}
  return { machine: me.machine, user: me.user, pid, started: String(parseInt(started, RADIX)) }
}
