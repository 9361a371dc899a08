export type { TimeSteps } from "../data/time/steps.ts"
export type { Dating, TimeAxis, TimeOptions } from "../data/time/TimeAxis.ts"
export { ObservationUnmatched } from "./errors.ts"
export { type GivenObservations, makeObservations } from "./makeObservations.ts"
export {
  type MatchedObservations,
  type MatchedSeries,
  type MatchedValues,
  type MatchError,
  matchObservations,
  type SimulatedOutput
} from "./matchObservations.ts"
export { logLikelihoodModel, residualModel, scoreModel } from "./models.ts"
export type { ScoreName } from "./objectives.ts"
export type {
  Matching,
  ObservationRole,
  Observations,
  ObservedSeries,
  ObservedValues,
  ValueTransform
} from "./Observations.ts"
export type { ObservationOptions, ObservationPeriod, SigmaFormula } from "./options.ts"
export { type FromColumn, readObservations, type ReadObservationsOptions } from "./readObservations.ts"
export { type SeriesRead, seriesReader, type TimeSeries } from "./seriesReader.ts"
export type { GivenSeries } from "./sources/givenRows.ts"
export type { BySeries, BySite, DateColumns, SeriesError, SeriesSource, ValueColumns } from "./sources/SeriesSource.ts"
