/** A quantile function, or inverse CDF: the value below which the given fraction of the probability lies. */
export type Distribution = (fraction: number) => number

/** A normal prior. With `log` it is normal in the logarithm: `mean` is then its median, and `sd` is in decades. */
export interface NormalPrior {
  /** In the parameter's own unit, also with `log`. */
  readonly mean: number
  readonly sd: number
}

/** What may be said of every kind of parameter. */
export interface ParameterDetails {
  /** For results, such as `m/s`. Nothing is converted. */
  readonly unit?: string | undefined
  /** `morris` moves the parameters of a group together. */
  readonly group?: string | undefined
}

/** A parameter that an analysis varies. It needs both bounds, or a prior. */
export interface FreeParameter extends ParameterDetails {
  /** With a prior, by default its lower end, or its 0.1 % point if it has none. */
  readonly lower?: number | undefined
  /** With a prior, by default its upper end, or its 99.9 % point if it has none. */
  readonly upper?: number | undefined
  /** Where a search begins. */
  readonly start?: number | undefined
  /** Searches and designs treat every order of magnitude alike. The bounds must be above 0. */
  readonly log?: boolean | undefined
  /** The model gets whole numbers only. */
  readonly integer?: boolean | undefined
  /** What is believed before any run. It is cut off at the bounds. */
  readonly prior?: NormalPrior | Distribution | undefined
}

/** A parameter with one value. `{ ...free, value: 3 }` holds one that was free. */
export interface HeldParameter extends FreeParameter {
  readonly value: number
}

/** A parameter that is a multiple of another. */
export interface TiedParameter extends ParameterDetails {
  readonly tiedTo: string
  /** 1 by default. */
  readonly factor?: number | undefined
  /** Only checked: the other parameter's bounds must keep it within these. */
  readonly lower?: number | undefined
  readonly upper?: number | undefined
}

/** All that is true of one parameter. */
export type Parameter = FreeParameter | HeldParameter | TiedParameter

/** The parameters of a study, by name. A vector holds their values in the order of the keys. */
export type ParameterRecord<Name extends string = string> = Readonly<Record<Name, Parameter>>

/** The parameters of a study, or only their names. */
export type ParameterNames<Name extends string = string> = ParameterRecord<Name> | ReadonlyArray<Name>

/** A number for each parameter, by name. */
export type ParameterValues<Name extends string = string> = Readonly<Record<Name, number>>

/** Numbers that must not be above 0: `({ a, b }) => [a - b]` keeps `a` at most `b`. */
export type Constraints<Name extends string = string> = (values: ParameterValues<Name>) => number | ArrayLike<number>
