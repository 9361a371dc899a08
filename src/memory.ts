export type { Fault } from "./platform/memory/faults.ts"
export { layer, Memory, type MemoryOptions } from "./platform/memory/layer.ts"
export type { Call, Program, ProgramContext, ProgramResult } from "./platform/memory/program.ts"
