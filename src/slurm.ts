export { layer } from "./platform/slurm/layer.ts"
export type { SlurmOptions } from "./platform/slurm/options.ts"
