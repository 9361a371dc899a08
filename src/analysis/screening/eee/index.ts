export { eee, type EeeError, see } from "./eee.ts"
export type { EeeFiles, EeeOptions, EeeResult, EeeStatus, EeeStep, LogisticFit } from "./types.ts"
