import type { JobFailureReason } from "../../wrap/errors.ts"

/** The states in which a job is over, each with its reason if Slurm ended the job. */
export const finalStates: ReadonlyMap<string, JobFailureReason | undefined> = new Map([
  ["COMPLETED", undefined],
  ["FAILED", undefined],
  ["TIMEOUT", "TimeLimit"],
  ["DEADLINE", "TimeLimit"],
  ["OUT_OF_MEMORY", "OutOfMemory"],
  ["NODE_FAIL", "NodeFailure"],
  ["BOOT_FAIL", "NodeFailure"],
  ["PREEMPTED", "Preempted"],
  ["CANCELLED", "Cancelled"]
])

/** The state of a job that Slurm no longer knows. */
export const FORGOTTEN = "FORGOTTEN"

const messages: ReadonlyArray<readonly [RegExp, JobFailureReason]> = [
  [/DUE TO TIME LIMIT/, "TimeLimit"],
  [/oom[-_]kill|Out Of Memory|Exceeded (job|step) memory limit|exceeded memory limit/i, "OutOfMemory"],
  [/node failure/i, "NodeFailure"],
  [/DUE TO PREEMPTION/, "Preempted"],
  [/ CANCELLED AT |Job step aborted/, "Cancelled"]
]

/** `log` holds Slurm's own messages and never the program's. */
export const reasonInLog = (log: string): JobFailureReason | undefined =>
  messages.find(([pattern]) => pattern.test(log))?.[1]
