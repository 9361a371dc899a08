export { analyzeMorris } from "./analyze.ts"
export { morris } from "./morris.ts"
export { sampleMorris } from "./sample.ts"
export type {
  MorrisAnalysisOptions,
  MorrisDesign,
  MorrisDesignOptions,
  MorrisIndices,
  MorrisOptions,
  MorrisResult
} from "./types.ts"
