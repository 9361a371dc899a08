import { shellQuote } from "../../text/shell.ts"
import type { Settings } from "./options.ts"

export const UNSEEN = "partialwrap: the folder is not visible"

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
