import type { StandardCommand } from "@effect/platform/Command"
import { shellQuote } from "../../text/shell.ts"
import type { Settings } from "./options.ts"

export const UNSEEN = "partialwrap: the folder is not visible"
export const ENV = "/usr/bin/env"

const wordsOf = ({ args, command, shell }: StandardCommand): Array<string> => {
  if (shell) return [shell === true ? "/bin/sh" : shell, "-c", [command, ...args].join(" ")]
  // env would take such a name for a variable.
  return [...command.includes("=") ? ["nice", "-n", "0", "--"] : [], command, ...args]
}

/** What each task runs. It leaves the files that spool.ts reads. */
export const taskScript = (command: StandardCommand, cwd: string, spool: string, hasInput: boolean): string => {
  const variables = Array.from(command.env, ([name, value]) => `${name}=${value}`)
  const words = [ENV, ...command.extendEnv === false ? ["-i"] : [], "--", ...variables, ...wordsOf(command)]
  const file = (name: string): string => `${shellQuote(`${spool}/${name}`)}."\${SLURM_PROCID:-0}"`
  // The state is in $1 to $3, since a variable of ours could overwrite one that the program inherits.
  return `cd ${shellQuote(cwd)} || exit 1
trap ': > ${file("stopped").replaceAll("'", `'\\''`)}' TERM
exec 2> ${file("shell")}
: > ${file("started")}
(exec ${words.map(shellQuote).join(" ")} < ${hasInput ? shellQuote(`${spool}/stdin`) : "/dev/null"} > ${
  file("stdout")
} 2> ${file("stderr")})
set -- $? - -
# A shell gives 128 + n for both a signal and such an exit code, but remarks only on the signal.
if [ "$1" -gt 128 ] && [ -s ${file("shell")} ]; then set -- "$1" "SIG$(kill -l "$1")" -; fi
if [ -e ${file("stopped")} ]; then set -- "$1" "$2" stopped; fi
echo "$@" $(wc -c < ${file("stdout")}) $(wc -c < ${file("stderr")}) > ${file("end")}
exit "$1"
`
}

/** Runs the task's script once the node sees it. */
export const bootScript = (spool: string, { latencyMillis }: Settings): string => {
  const task = shellQuote(`${spool}/task.sh`)
  return `set -- ${Math.ceil(latencyMillis / 1000)}
until [ -r ${task} ]; do
  if [ "$1" -le 0 ]; then echo '${UNSEEN}' >&2; exit 1; fi
  sleep 1
  set -- $(($1 - 1))
done
exec /bin/sh ${task}
`
}

export const batchScript = (spool: string, settings: Settings): string => {
  const { cpus, tasks } = settings
  const boot = bootScript(spool, settings)
  // srun does not inherit the CPUs per task from sbatch in every version.
  const srun = `srun --ntasks=${tasks} --cpus-per-task=${cpus} --kill-on-bad-exit=1 --export=ALL`
  return `#!/bin/sh\n${tasks === 1 ? boot : `exec ${srun} /bin/sh -c ${shellQuote(boot)}\n`}`
}
