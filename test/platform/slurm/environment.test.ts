import { expect, it } from "@effect/vitest"
import { sortVariables } from "../../../src/platform/slurm/environment.ts"

const sort = (variables: Record<string, string>, allocation?: string) =>
  sortVariables(new Map(Object.entries(variables)), allocation)

it("leaves what users set on purpose", () => {
  const names = "SBATCH_ACCOUNT SBATCH_PARTITION SBATCH_QOS SBATCH_MEM_PER_CPU SBATCH_GRES SBATCH_WAIT_ALL_NODES "
    + "SLURM_CONF SLURM_JWT SLURM_MPI_TYPE SLURM_CPU_BIND SLURM_OVERLAP SLURM_DEBUG_FLAGS PMIX_MCA_gds"
  expect(sort(Object.fromEntries(names.split(" ").map((name) => [name, "1"]))).hidden).toEqual([])
})

it("gives a job's variables to its own steps only", () => {
  const job = { SLURM_JOB_ID: "5", SLURM_MEM_PER_CPU: "100", SLURM_GPUS_PER_TASK: "1" }
  expect(sort(job, "5").hidden).toEqual([])
  expect(sort(job, "6").hidden).toEqual(Object.keys(job))
  expect(sort(job).hidden).toEqual(Object.keys(job))
  expect(sort({ ...job, SLURM_MEM_PER_NODE: "9" }, "5").hidden).toEqual(["SLURM_MEM_PER_CPU", "SLURM_MEM_PER_NODE"])
})

it("passes on nothing of the step that it runs in", () => {
  const step = { SLURM_STEP_ID: "0", SLURM_CPU_BIND: "mask_cpu:0x1", PMIX_RANK: "0" }
  expect(sort({ SLURM_JOB_ID: "5", PMIX_MCA_gds: "hash", ...step }, "5"))
    .toMatchObject({ hidden: Object.keys(step), ownStep: "0" })
})
