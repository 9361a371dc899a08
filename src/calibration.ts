export * from "./calibration/leastSquares/index.ts"
export { minimize, type MinimizeMethod, type MinimizeOptions } from "./calibration/minimize.ts"
export {
  type ConvergencePlotOptions,
  type FitPlotOptions,
  plotConvergence,
  plotFit,
  type PlotOptions
} from "./calibration/plots.ts"
export * from "./calibration/posterior/index.ts"
export type { ScaledParameterOptions } from "./calibration/scaling.ts"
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
} from "./calibration/scores.ts"
export type { Best, CalibrationError, SearchOptions, SearchResult, StopReason, Trial } from "./calibration/types.ts"
export type { ParameterOptions } from "./numerics/parameters.ts"
