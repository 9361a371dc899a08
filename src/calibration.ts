export type { AnalysisResult, EntryOf, Plotted, Trial } from "./analysis/evaluator/types.ts"
export * from "./analysis/leastSquares/index.ts"
export { maximize, minimize, type MinimizeMethod, type MinimizeOptions } from "./analysis/minimize/minimize.ts"
export * from "./analysis/posterior/index.ts"
export {
  type ConvergencePlotOptions,
  type FitPlotOptions,
  plotConvergence,
  plotFit,
  type PlotOptions
} from "./analysis/search/plots.ts"
export type {
  Best,
  CalibrationError,
  FittedParameter,
  NamedBest,
  SearchOptions,
  SearchResult,
  StopReason
} from "./analysis/search/types.ts"
export { type AnalysisRuns, writeRuns, type WriteRunsOptions } from "./batch/table/writeRuns.ts"
export * from "./observations/index.ts"
export {
  bias,
  gaussianLogLikelihood,
  kge,
  mae,
  nse,
  residuals,
  rmse,
  type ScoredSeries,
  type ScoreOptions,
  type SigmaOptions
} from "./observations/scores.ts"
export * as Distributions from "./parameters/distributions.ts"
export type { ParameterOptions, ScaledParameterOptions } from "./parameters/lists.ts"
export type { NamedParameterOptions, WithParameters } from "./parameters/options.ts"

// Results hold types of these entry points. This loads no code, and lets a user's compiler name them.
export type {} from "./index.ts"
export type {} from "./model-files.ts"
export type {} from "./netcdf.ts"
