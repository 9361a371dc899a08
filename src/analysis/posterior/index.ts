export { plotPosterior, type PosteriorPlotOptions } from "./plotPosterior.ts"
export { samplePosterior } from "./samplePosterior.ts"
export type { PosteriorOptions, PosteriorResult, PosteriorWarning, SampledParameter } from "./types.ts"
