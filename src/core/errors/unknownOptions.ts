import { nearestName } from "./nearestName.ts"

/** The options that one function takes. */
export interface OptionNames {
  /** The function's name. */
  readonly of: string
  readonly own: ReadonlyArray<string>
  /** Those of related functions, which pass in silence, since people share one object among them. */
  readonly shared?: ReadonlyArray<string>
  /** For a Python name without underscores and capitals, what may stand for it here. The first that is own counts. */
  readonly fromPython?: ReadonlyMap<string, ReadonlyArray<string>>
}

const strip = (name: string): string => name.replaceAll("_", "").toLowerCase()

const suggest = (unknown: string, { fromPython, own, shared = [] }: OptionNames): string => {
  const respelt = own.find((name) => strip(name) === strip(unknown))
  const equivalent = respelt ?? fromPython?.get(strip(unknown))?.find((name) => own.includes(name))
  if (equivalent !== undefined) return `Here it is called "${equivalent}".`
  return `The nearest is "${nearestName(unknown, [...own, ...shared])}".`
}

/** A warning for each option that has no effect. They are no errors, as programs that pass one have always run. */
export const describeUnknownOptions = (options: object, names: OptionNames): Array<string> =>
  Object.entries(options)
    .filter(([key, value]) => value !== undefined && !names.own.includes(key) && !names.shared?.includes(key))
    .map(([key]) => `${names.of} has no option "${key}", and ignores it. ${suggest(key, names)}`)
