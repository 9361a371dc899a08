// A vector from a design or an analysis remembers the names of its entries, so that a model with another order
// cannot mistake it. The mark is hidden: comparisons, JSON and copies such as `[...x]` do not see it.

/** The names of a vector's entries. The vectors of one study share one such object. */
export interface Labels {
  readonly names: ReadonlyArray<string>
  /** Those of the list `names` may be mere captions, such as `storage` for a model's `x1`. A record's are not. */
  readonly mayBeCaptions: boolean
  /**
   * The vector has passed a function that knows no names. A mask or a journal there took it by position, so a model
   * further in must not put it in another order, but refuse it.
   */
  readonly isOrderFixed?: boolean
}

const LABELS = Symbol("labels")

const fixedLabels = new WeakMap<Labels, Labels>()

export const getLabels = (vector: object): Labels | undefined => (vector as { [LABELS]?: Labels })[LABELS]

/** Marks the vector itself. */
export const label = <V extends object>(vector: V, labels: Labels | undefined): V =>
  labels === undefined ? vector : Object.defineProperty(vector, LABELS, { value: labels, configurable: true })

/** A copy with the same labels. */
export const copyVector = <A>(vector: ArrayLike<A>): Array<A> => label(Array.from(vector), getLabels(vector))

/** The labels for a vector that is taken by position. */
const fixOrder = (labels: Labels | undefined): Labels | undefined => {
  if (labels === undefined || labels.isOrderFixed) return labels
  if (!fixedLabels.has(labels)) fixedLabels.set(labels, { ...labels, isOrderFixed: true })
  return fixedLabels.get(labels)
}

/** A copy for a function that takes it by position. */
export const copyInOrder = (vector: ArrayLike<number>): Array<number> =>
  label(Array.from(vector), fixOrder(getLabels(vector)))

/** The entries by name. Not by assignment, which would lose one named `__proto__`. */
export const toRecord = <Name extends string, A>(names: ReadonlyArray<Name>, entries: ArrayLike<A>): Record<Name, A> =>
  Object.fromEntries(names.map((name, index) => [name, entries[index]])) as Record<Name, A>
