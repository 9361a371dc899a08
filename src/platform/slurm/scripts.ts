// What a job runs before its tasks' script. Its state is in $1, since a variable could overwrite one of the user's.
import { shellQuote } from "../../text/shell.ts"
import { flag } from "./client.ts"
import type { Settings } from "./options.ts"
import { PASSING } from "./setbacks.ts"

/** What a node says that cannot see the spool folder. */
export const UNSEEN = "partialwrap: the folder is not visible"
/** How `srun` says that it started no task. */
export const NO_STEP = "Unable to (create step|confirm allocation)"

/** A batch job's script, which is the last file to be written. */
export const SCRIPT = "job.sh"
/** A batch job claims its spool folder by renaming this file to `claim.ID.CLUSTER`. */
export const CLAIM_TICKET = "unclaimed"
/** Slurm's messages about a batch job. */
export const JOB_LOG = "slurm.log"
/** The messages of a batch job's latest `srun`. */
export const STEP_LOG = "srun.log"

const SRUN_PAUSE_SECONDS = 5

const awaitFile = (file: string, { latencyMillis }: Settings): string => `set -- ${Math.ceil(latencyMillis / 1000)}
until [ -r ${file} ]; do
  if [ "$1" -le 0 ]; then echo '${UNSEEN}' >&2; exit 1; fi
  sleep 1
  set -- $(($1 - 1))
done`

/** Runs the task's script once the node sees it. */
export const bootScript = (spool: string, settings: Settings): string => {
  const task = shellQuote(`${spool}/task.sh`)
  return `${awaitFile(task, settings)}\nexec /bin/sh ${task}\n`
}

/** Starts the tasks with `srun`, again if the controller was away. */
const startTasks = (spool: string, settings: Settings): string => {
  const { cpus, mpi, tasks } = settings
  const log = shellQuote(`${spool}/${STEP_LOG}`)
  // srun does not inherit the CPUs per task from sbatch in every version.
  const flags = [
    `--ntasks=${tasks}`,
    `--cpus-per-task=${cpus}`,
    "--kill-on-bad-exit=1",
    "--export=ALL",
    ...flag("mpi", mpi)
  ]
  return `until srun ${flags.join(" ")} /bin/sh -c ${shellQuote(bootScript(spool, settings))} 2> ${log}; do
  set -- $?
  grep -qiE ${shellQuote(`${NO_STEP}.*(${PASSING})`)} ${log} || exit "$1"
  sleep ${SRUN_PAUSE_SECONDS}
done
`
}

/** Of two jobs with this script, one ends at once. */
export const batchScript = (spool: string, settings: Settings): string => {
  const claim = `${shellQuote(`${spool}/claim`)}."$SLURM_JOB_ID.$SLURM_CLUSTER_NAME"`
  const needsSrun = settings.tasks > 1 || settings.mpi !== undefined
  return `#!/bin/sh
${awaitFile(shellQuote(`${spool}/${SCRIPT}`), settings)}
mv ${shellQuote(`${spool}/${CLAIM_TICKET}`)} ${claim} 2> /dev/null || [ -e ${claim} ] || exit 0
${needsSrun ? startTasks(spool, settings) : bootScript(spool, settings)}`
}
