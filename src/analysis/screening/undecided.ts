import { joinNames } from "../evaluator/byName.ts"

/** The note on the parameters that a screening could not judge, if there are any. */
export const describeUndecided = (names: ReadonlyArray<string>, undecided: ReadonlyArray<boolean>): Array<string> => {
  const open = names.filter((_, index) => undecided[index])
  return open.length === 0 ? [] : [`Too few runs gave a number to judge ${joinNames(open)}, which may well matter.`]
}
