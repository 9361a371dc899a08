export { layer } from "./platform/slurm/layer.ts"
export type { SlurmOptions } from "./platform/slurm/options.ts"
export { JobFailed, type JobFailureReason } from "./wrap/errors.ts"
