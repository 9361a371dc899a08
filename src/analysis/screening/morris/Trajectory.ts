/** The parameters that each factor moves: one, or those of a group. */
export type Factors = ReadonlyArray<ReadonlyArray<number>>

/** A path from `start` to `end`, one factor at a time. Places are whole half levels, so that distances are exact. */
export interface Trajectory {
  readonly order: ReadonlyArray<number>
  /** An entry for each parameter of the model. */
  readonly start: Int32Array
  readonly end: Int32Array
}
