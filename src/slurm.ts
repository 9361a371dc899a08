export { layer } from "./platform/slurm/layer.ts"
export type { SlurmOptions } from "./platform/slurm/options.ts"

// Results hold types of these entry points. This loads no code, and lets a user's compiler name them.
export type {} from "./index.ts"
