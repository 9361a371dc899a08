// What each task of a job runs. It keeps to wrap/job/lease.ts, and leaves the files that spool.ts reads.
import type { StandardCommand } from "@effect/platform/Command"
import { baseName } from "../../core/files/paths.ts"
import { shellQuote } from "../../text/shell.ts"
import type { Lease } from "../../wrap/job/lease.ts"

/** Starts the program, and names itself in its complaint if it cannot. */
export const ENV = "/usr/bin/env"

/** Marks the program's descendants, so that they are found after their parent has ended. */
const TASK_VARIABLE = "PARTIALWRAP_TASK"

interface Task {
  readonly command: StandardCommand
  readonly cwd: string
  readonly spool: string
  readonly hasInput: boolean
  readonly lease: Lease
}

const programWords = ({ args, command, shell }: StandardCommand): Array<string> => {
  if (shell) return [shell === true ? "/bin/sh" : shell, "-c", [command, ...args].join(" ")]
  // env would take such a name for a variable.
  return [...command.includes("=") ? ["nice", "-n", "0", "--"] : [], command, ...args]
}

const programLine = ({ command, cwd }: Task): string => {
  const variables = [...command.env, ["PWD", cwd]].map(([name, value]) => `${name}=${value}`)
  const words = [ENV, ...command.extendEnv === false ? ["-i"] : [], "--", ...variables, ...programWords(command)]
  return words.map(shellQuote).join(" ")
}

/** The script's own variables are set in subshells only, since one could overwrite what the program inherits. */
export const taskScript = (task: Task): string => {
  const { cwd, hasInput, lease, spool } = task
  const rank = `"\${SLURM_PROCID:-0}"`
  const shared = (name: string): string => shellQuote(`${spool}/${name}`)
  const own = (name: string): string => `${shared(name)}.${rank}`
  const mark = `${TASK_VARIABLE}=${shellQuote(baseName(spool))}.${rank}`
  return `note_stop() { : > ${own("stopped")}; }

# The processes whose file $1 in /proc matches the rest of the arguments.
processes() (
  file=$1
  shift
  grep -ls "$@" /proc/[0-9]*/"$file" | cut -d / -f 3
)
children() { processes status "^PPid:[[:space:]]*$1\\$"; }

# Stopped first, so that it starts no more children.
kill_tree() (
  kill -STOP "$1"
  for child in $(children "$1"); do kill_tree "$child"; done
  kill -KILL "$1"
)

kill_leftovers() (
  while left=$(processes environ -zxF ${mark}) && [ -n "$left" ]; do
    for process in $left; do kill_tree "$process"; done
  done
)

watch_lease() {
  trap '' TERM
  exec > /dev/null 2>&1
  ticks=0
  while sleep ${lease.tickMillis / 1000}; kill -0 $$; do
    echo $((ticks += 1)) > ${own("pulse")}
    if [ -e ${shared("lease")} ]; then continue; fi
    touch ${own("stopped")}
    for child in $(children $$); do kill_tree "$child"; done
  done
  kill_leftovers
}

cd ${shellQuote(cwd)} || exit 1
trap note_stop TERM
# NFS can report that a rename has failed when it has not.
mv ${own("ticket")} ${own("started")} || [ -e ${own("started")} ] || exit 1
exec 2> ${own("shell")}
# As an orphan, so that where Slurm loses sight of orphans it outlives a killed task and ends those of the program.
set -- "$(watch_lease & echo $!)"
(
  export ${mark}
  exec ${programLine(task)} < ${hasInput ? shared("stdin") : "/dev/null"} > ${own("stdout")} 2> ${own("stderr")}
)
set -- $? - - "$1"
# A shell gives 128 + n for both a signal and such an exit code, but remarks only on the signal.
if [ "$1" -gt 128 ] && [ -s ${own("shell")} ]; then set -- "$1" "SIG$(kill -l "$1")" - "$4"; fi
kill_leftovers
kill -KILL "$4"
if [ -e ${own("stopped")} ]; then set -- "$1" "$2" stopped; fi
echo "$1" "$2" "$3" $(wc -c < ${own("stdout")}) $(wc -c < ${own("stderr")}) > ${own("end")}
# After a failure srun would kill the other tasks, before they can say that they have ended.
[ -e ${shared("lease")} ] || exit 0
exit "$1"
`
}
