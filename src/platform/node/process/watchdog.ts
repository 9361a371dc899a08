import { spawn } from "node:child_process"
import type { Socket } from "node:net"
import process from "node:process"

/**
 * Reads lines `+<group>` and `-<group>`. Its input ends when the parent does, however that dies; it then ends the
 * process groups that are left, with two seconds between SIGTERM and SIGKILL.
 */
export const WATCHDOG_SCRIPT: string = `
trap '' HUP INT TERM
groups=' '
while read -r line; do
  group=\${line#?}
  case $line in
    +*) groups="$groups$group " ;;
    -*) case $groups in *" $group "*) groups="\${groups%% $group *} \${groups#* $group }" ;; esac ;;
  esac
done
left=
for group in $groups; do kill -s TERM -- "-$group" && left="$left $group"; done
[ -z "$left" ] && exit
sleep 2
for group in $left; do kill -s KILL -- "-$group"; done
`

const FORGET_MILLIS = 50

const watched = new Set<number>()
let input: Socket | undefined
let unsent = ""
let flushTimer: NodeJS.Timeout | undefined

const flush = (): void => {
  if (unsent !== "") input?.write(unsent)
  unsent = ""
}

/** Starts the watchdog unless it runs. It never keeps this process alive, and runs go on if it cannot start. */
export const ensureWatchdog = (): void => {
  if (input !== undefined || process.platform === "win32") return
  const child = spawn("/bin/sh", ["-c", WATCHDOG_SCRIPT, "partialwrap-watchdog"], {
    cwd: "/",
    detached: true,
    stdio: ["pipe", "ignore", "ignore"]
  })
  const own = input = (child.stdin ?? undefined) as Socket | undefined
  const lost = (): void => void (input === own && (input = undefined))
  child.on("error", lost).on("exit", lost).unref()
  own?.on("error", lost).unref?.()
  unsent = [...watched].map((group) => `+${group}\n`).join("")
}

/** Has the process group ended if this process dies. */
export const watchGroup = (group: number): void => {
  watched.add(group)
  unsent += `+${group}\n`
  flush()
}

/** The news travels with the next run's, or shortly, which halves the watchdog's wake-ups. */
export const forgetGroup = (group: number): void => {
  watched.delete(group)
  unsent += `-${group}\n`
  if (flushTimer === undefined) (flushTimer = setTimeout(flush, FORGET_MILLIS)).unref?.()
  else flushTimer.refresh()
}
