export { analyzeMorris } from "./analyze.ts"
export { morris } from "./morris.ts"
export { sampleMorris } from "./sample.ts"
export type {
  MorrisAnalysisOptions,
  MorrisDesign,
  MorrisIndices,
  MorrisOptions,
  MorrisResult,
  MorrisSampleOptions
} from "./types.ts"
