// Slurm's commands take options from the environment, and a job passes its own options on in the same variables.
// Those that would break a run are hidden. All others are the user's choice, such as SBATCH_ACCOUNT or SLURM_CONF.
// The names are those under "input environment variables" in the manual of each command.
import * as Config from "effect/Config"
import * as ConfigProvider from "effect/ConfigProvider"
import * as Effect from "effect/Effect"

/** What this process's variables mean for its runs. */
export interface Inherited {
  /** The variables to hide from `sbatch` or `srun`. */
  readonly hidden: ReadonlyArray<string>
  /** The clusters to which `sbatch` may send a job. `undefined` is the cluster of this machine. */
  readonly clusters: ReadonlyArray<string | undefined>
  /** The step that this process runs in, if that is a step of the allocation which the runs are to use. */
  readonly ownStep: string | undefined
}

/** A test for the names in `patterns`, which are separated by white space. `*` stands for any letters. */
const anyOf = (patterns: string): RegExp =>
  new RegExp(`^(${patterns.trim().split(/\s+/).join("|").replaceAll("*", ".*")})$`)

const HARMFUL = [
  // These run copies, or change the number or the size of the tasks.
  anyOf(`SBATCH_ARRAY_INX SBATCH_REQUEUE SLURM_SRUN_MULTI SLURM_NTASKS* SLURM_NPROCS SLURM_CPUS_PER_TASK
    SRUN_CPUS_PER_TASK SLURM_TRES_PER_TASK SLURM_HOSTFILE SLURM_ARBITRARY_NODELIST`),
  // These block, give up or end a task early.
  anyOf(`SBATCH_WAIT SLURM_WAIT SLURM_IMMEDIATE SLURM_DEPENDENCY SBATCH_SIGNAL SLURM_SIGNAL SBATCH_NO_KILL SLURM_NO_KILL
    SLURM_KILL_BAD_EXIT`),
  // These redirect or blur the messages from which a job's fate is read.
  anyOf(`SBATCH_INPUT SBATCH_OUTPUT SBATCH_ERROR SRUN_INPUT SRUN_OUTPUT SRUN_ERROR SLURM_STD*MODE SLURM_LABELIO
    SBATCH_DEBUG SLURM_DEBUG SLURMD_DEBUG SLURM_EXIT_* SLURM_STEP_KILLED_MSG_NODE_ID`),
  // These change what is started, where, or with which variables.
  anyOf(`SLURM_BCAST SLURM_SEND_LIBS SLURM_EXTERNAL_LAUNCHER SLURM_REMOTE_CWD SLURM_WORKING_DIR SLURM_EXPORT_ENV
    SRUN_EXPORT_ENV`)
]

/** They describe the job that this process runs in. */
const OF_A_JOB = anyOf(`SLURM_JOB_* SLURM_JOBID SLURM_ARRAY_* SLURM_HET_* SLURM_*_HET_GROUP_* SLURM_NNODES
  SLURM_NODELIST SLURM_NODE_ALIASES SLURM_TASKS_PER_NODE SLURM_MEM_PER_* SLURM_GPU* SLURM_GRES* SLURM_TRES_*
  SLURM_CPUS_PER_GPU SLURM_THREADS_PER_CORE SLURM_WORKING_CLUSTER`)

/** They describe the step that this process runs in. Outside a step, the bindings are the user's choice. */
const OF_A_STEP = anyOf(`SLURM_STEP* SLURM_CPU_BIND* SLURM_MEM_BIND* SLURM_DISTRIBUTION SLURM_DIST_PLANESIZE
  SLURM_SRUN_COMM_* SLURM_PTY_* SLURM_PMIX_MAPPING_SERV SLURM_PMIXP_* PMIX_(?!MCA_)* PMI_(FD|JOBID|RANK|SIZE)`)

const MEMORY = anyOf("SLURM_MEM_PER_*")

/** The variables of a user's profile that would hide our jobs from these commands. */
export const queryVariables = {
  squeue: "ACCOUNT LICENSES NAMES PARTITION QOS STATES USERS FORMAT FORMAT2 PRIORITY".split(" ")
    .map((name) => `SQUEUE_${name}`),
  scancel: "ACCOUNT BATCH FULL INTERACTIVE NAME PARTITION QOS STATE USER WCKEY".split(" ")
    .map((name) => `SCANCEL_${name}`),
  sacct: []
}

/** Sorts the variables for runs that are steps of `allocation`, or without one are batch jobs. */
export const sortVariables = (variables: ReadonlyMap<string, string>, allocation: string | undefined): Inherited => {
  const names = [...variables.keys()]
  const step = variables.get("SLURM_STEP_ID")
  const isSameJob = allocation !== undefined && allocation === variables.get("SLURM_JOB_ID")
  // srun refuses to choose. One of them has leaked from the job that submitted this one.
  const hasTwoMemories = names.filter((name) => MEMORY.test(name)).length > 1
  const kinds = [
    ...HARMFUL,
    ...isSameJob ? [] : [OF_A_JOB],
    ...step === undefined ? [] : [OF_A_STEP],
    ...hasTwoMemories ? [MEMORY] : []
  ]
  const clusters = variables.get("SLURM_CLUSTERS") || variables.get("SBATCH_CLUSTERS")
  return {
    hidden: names.filter((name) => kinds.some((kind) => kind.test(name))),
    clusters: clusters ? clusters.split(",") : [undefined],
    ownStep: isSameJob ? step : undefined
  }
}

/** Slurm's variables in the real environment, whichever `ConfigProvider` the program has chosen for itself. */
export const readVariables: Effect.Effect<ReadonlyMap<string, string>> = Effect.gen(function*() {
  // No name holds "=", so none is split into a path.
  const environment = ConfigProvider.fromEnv({ pathDelim: "=" })
  const variables = new Map<string, string>()
  for (const name of yield* Effect.orElseSucceed(environment.flattened.enumerateChildren([]), () => [])) {
    if (!/^(SBATCH|SLURM|SRUN|PMI)/.test(name)) continue
    const value = yield* Effect.option(environment.load(Config.string(name)))
    if (value._tag === "Some") variables.set(name, value.value)
  }
  return variables
})
