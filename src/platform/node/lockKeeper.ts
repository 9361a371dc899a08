// A process that keeps up the heartbeat of this one's locks. It has a session of its own, so it goes on while this one
// is suspended or blocked, as the models do.
import type { Socket } from "node:net"
import process from "node:process"
import { HEARTBEAT_MILLIS } from "../../core/files/lockRecord.ts"
import { OWN_TOKEN } from "../../core/files/owner.ts"
import type { KeepLock } from "../../core/hooks/lockKeeper.ts"
import { shellQuote } from "../../text/shell.ts"
import { planCompanion, startCompanion } from "./process/companion.ts"

/**
 * Each line of input is the whole list of locks, and the input ends when the parent does. A lock gets its heartbeat
 * while it bears our token, so the list need not change from run to run.
 *
 * The exception lets others go on without a suspended parent, at the one point where that is safe: its program has
 * ended, and it has yet to notice. Its next step is then to confirm the lock.
 */
const KEEPER_SCRIPT = `
token=$1
newline='
'
is_ours() { read -r record < "$1" && case $record in *"$token"*) ;; *) false ;; esac; }
is_done() {
  leader=$(sed -n 's/^{"process":\\([0-9]*\\).*/\\1/p' "$1")
  grep -q ') Z ' "/proc/\${leader:-none}/stat" && ! cat /proc/[0-9]*/stat | grep -q ") [^Z] [0-9]* [0-9]* $leader "
}
beat() {
  while sleep ${HEARTBEAT_MILLIS / 1000}; do
    for lock do is_ours "$lock" && ! is_done "$lock" && touch -c "$lock"; done
  done
}
beater=
while read -r list; do
  [ -z "$beater" ] || { kill "$beater"; wait "$beater"; }
  eval "set -- $list"
  beat "$@" &
  beater=$!
done
[ -z "$beater" ] || kill "$beater"
`

/** How long a lock stays on the list after its last use. */
const LINGER_MILLIS = 5000

/** For each lock on the list, how many hold it and when one last let go. */
const listed = new Map<string, { holders: number; idleSince: number }>()
let input: Socket | undefined

/** It never keeps this process alive, and runs go on if it cannot start. */
const startKeeper = (): Socket | undefined =>
  startCompanion(
    planCompanion(KEEPER_SCRIPT, "partialwrap-lock-keeper", OWN_TOKEN),
    (lost) => void (input === lost && (input = undefined))
  )

const sendList = (): void => {
  for (const [lock, { holders, idleSince }] of listed) {
    if (holders === 0 && performance.now() - idleSince > LINGER_MILLIS) listed.delete(lock)
  }
  const words = [...listed.keys()].map((lock) => shellQuote(lock).replaceAll("\n", `'"$newline"'`))
  input ??= startKeeper()
  input?.write(`${words.join(" ")}\n`)
}

const keepLock: KeepLock = (lock) => {
  const isNew = !listed.has(lock)
  const entry = listed.get(lock) ?? { holders: 0, idleSince: 0 }
  listed.set(lock, entry)
  entry.holders++
  if (isNew || input === undefined) sendList()
  return () => {
    entry.holders--
    entry.idleSince = performance.now()
  }
}

/** Windows has no `sh`, and no Ctrl-Z. */
export const nodeLockKeeper: KeepLock | undefined = process.platform === "win32" ? undefined : keepLock
