export type { FileNames, ModelFileEffect, ModelFileReader, RunFileOptions } from "./core/files/types.ts"
export type { CallError, CallRequirements, CallResult } from "./core/model/model.ts"
export * from "./model-files/namelist/index.ts"
export * from "./model-files/outputs/index.ts"
export * from "./model-files/pest/index.ts"
export * from "./model-files/table/index.ts"
export * from "./model-files/template/index.ts"

// Results hold types of these entry points. This loads no code, and lets a user's compiler name them.
export type {} from "./index.ts"
