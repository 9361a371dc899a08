export * from "./analysis/leastSquares/index.ts"
export { minimize, type MinimizeMethod, type MinimizeOptions } from "./analysis/minimize/minimize.ts"
export * from "./analysis/posterior/index.ts"
export {
  type ConvergencePlotOptions,
  type FitPlotOptions,
  plotConvergence,
  plotFit,
  type PlotOptions
} from "./analysis/search/plots.ts"
export type { Best, CalibrationError, SearchOptions, SearchResult, StopReason, Trial } from "./analysis/search/types.ts"
export { type AnalysisRuns, writeRuns, type WriteRunsOptions } from "./batch/table/writeRuns.ts"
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
export type { ParameterOptions } from "./parameters/parameters.ts"
export type { ScaledParameterOptions } from "./parameters/scaling.ts"
