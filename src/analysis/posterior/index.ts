export { plotPosterior, type PosteriorPlotOptions } from "./plotPosterior.ts"
export { samplePosterior } from "./samplePosterior.ts"
export type { PosteriorOptions, PosteriorResult, PosteriorWarning } from "./types.ts"
