export { analyzeSobol, type SobolAnalysisOptions } from "./analyze.ts"
export { sampleSobol, type SobolDesign, type SobolDesignOptions } from "./sample.ts"
export { sobol, type SobolOptions } from "./sobol.ts"
export type { SobolIndices, SobolResult } from "./types.ts"
