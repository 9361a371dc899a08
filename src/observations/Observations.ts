import type { TimeAxis } from "../data/time/TimeAxis.ts"

/** What observations are for: to fit, to check a fit, or, having no weight, only to be simulated. */
export type ObservationRole = "calibration" | "validation" | "forecast"

/** Observations in one role, as lists of equal length. Without times of their own, `times` holds their positions. */
export interface ObservedValues extends TimeAxis {
  readonly names?: ReadonlyArray<string> | undefined
  /** In the unit of the file. Only a forecast may be NaN. */
  readonly values: ReadonlyArray<number>
  /** The standard deviations of the errors, on the scale of the transform. */
  readonly sigmas?: ReadonlyArray<number> | undefined
  readonly weights?: ReadonlyArray<number> | undefined
  readonly groups?: ReadonlyArray<string> | undefined
}

/** A day or a month. */
export type Span = "day" | "month"

/** How an observation finds its simulated value: at its time, or from the values in its day or month. */
export type Matching =
  | { readonly method: "exact" | "interpolate"; readonly span?: undefined }
  | { readonly method: "mean" | "sum"; readonly span: "day" | "month" }
  | {
    readonly method: "only"
    readonly span: "day" | "month"
    /** The dates may stand for their months or for their days, so the output must give one value for both. */
    readonly mayBeDays?: true
  }

/** The scale on which values are compared. */
export interface ValueTransform {
  readonly kind: "none" | "log" | "sqrt"
  /** Added to each value first. */
  readonly shift: number
}

/** The measurements of one output, as plain data. Made by `readObservations` or `makeObservations`. */
export interface ObservedSeries extends Readonly<Record<ObservationRole, ObservedValues>> {
  readonly _tag: "ObservedSeries"
  readonly keyedBy: "time" | "name" | "position"
  /** The number of rows, missing ones included. An output that is matched by position has as many. */
  readonly rowCount: number
  readonly matching: Matching
  readonly transform: ValueTransform
  /** What was left out, other than missing values and those outside the periods. */
  readonly notes: ReadonlyArray<string>
}

/** One series, or a record of them. Each belongs to the output of the same name, in any letter case. */
export type Observations = ObservedSeries | { readonly [output: string]: Observations }

/** Whether it is one series, and not a record. */
export const isObservedSeries = (observations: unknown): observations is ObservedSeries =>
  (observations as Partial<ObservedSeries> | null | undefined)?._tag === "ObservedSeries"

/** What two spellings of one name have in common. */
export const foldName = (name: string): string => name.trim().normalize().toLowerCase()
