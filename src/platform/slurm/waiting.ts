// The reasons that squeue gives for a pending job, from "job reason codes" in its manual.

/** The queue at work. Any other reason is worth a warning. */
const ORDINARY = /^(Priority|Resources|BeginTime|Dependency|Licenses|Reservation|Prolog|Nodes required for job)\b/

/** Slurm has not looked at the job yet. */
const UNDECIDED = /^(None|WaitingForScheduling|SchedDefer)?$/

/** What a job asks for is beyond a fixed limit. A limit on all of a user's jobs together passes, and is not here. */
const HOPELESS: ReadonlyArray<readonly [RegExp, string]> = [
  [/^PartitionTimeLimit/, "Lower the option time, or choose a partition that allows more."],
  [/^PartitionNodeLimit/, "Ask for a number of nodes that the partition allows, or choose another partition."],
  [/^(PartitionConfig|BadConstraints)/, "No nodes of the partition fit. Check cpus, tasks, memory and flags."],
  [/^MaxMemPerLimit/, "Lower the option memory, or raise cpus."],
  [/^(Assoc|QOS)MaxWallDurationPerJob/, "Lower the option time, or choose another account or QOS."],
  [/^(Assoc|QOS)Max\w+Per(Job|Node)(Limit)?$/, "Ask for less for each run, or choose another account or QOS."],
  [/^QOSMin/, "Ask for more for each run, or choose another QOS."],
  [/^Invalid(Account|QOS)|^(Account|QOS)NotAllowed|not permitted to use/, "Choose another account, QOS or partition."]
]

/** How much a reason for waiting deserves to be told. */
export const weighReason = (reason: string): "undecided" | "ordinary" | "unusual" =>
  UNDECIDED.test(reason) ? "undecided" : ORDINARY.test(reason) ? "ordinary" : "unusual"

/** What to do, if a job that waits for this reason will never start. */
export const findRemedy = (reason: string, partitions: string): string | undefined => {
  if (reason === "DependencyNeverSatisfied") return "Correct the flag --dependency."
  // The reason is that of one partition, and the job may yet start in another.
  if (partitions.includes(",")) return undefined
  return HOPELESS.find(([pattern]) => pattern.test(reason))?.[1]
}
