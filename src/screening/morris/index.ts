export { analyzeMorris } from "./analyze.ts"
export { morris } from "./morris.ts"
export { sampleMorris } from "./sample.ts"
export type {
  MorrisAnalysisOptions,
  MorrisDesign,
  MorrisIndices,
  MorrisOptions,
  MorrisResult,
  MorrisDesignOptions
} from "./types.ts"
