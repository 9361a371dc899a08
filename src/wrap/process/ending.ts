import type { PlatformError } from "@effect/platform/Error"
import { explainPlatformError, reasonOf } from "../../core/errors/errors.ts"
import { JobEnded } from "../cluster.ts"
import { JobFailed, RunFailed, type RunFailure, StartFailed } from "../errors.ts"
import { detailsOf, type Run } from "../run.ts"

const startHint = (run: Run, cause: PlatformError): string => {
  const reason = reasonOf(cause)
  if (reason === "PermissionDenied") return " Is the file executable (chmod +x)?"
  if (reason !== "NotFound" || run.plan.options.shell) return ""
  const [program] = run.plan.words
  if (/\s/.test(program)) return " To pass arguments, give command as an array, or set shell."
  return /[\\/]/.test(program)
    ? " Check the path, cwd, and the interpreter on a script's first line."
    : ` It was looked for on PATH; for a program in cwd, write "./${program}".`
}

export const startFailure = (run: Run, cause: PlatformError): StartFailed | JobFailed =>
  cause.cause instanceof JobEnded
    ? new JobFailed({ ...detailsOf(run), reason: cause.cause.reason, jobId: cause.cause.jobId })
    : new StartFailed({ ...detailsOf(run), reason: explainPlatformError(cause) + startHint(run, cause), cause })

/** A shell starts even when the program is missing, and says so with these codes and a message. */
const shellCouldNotStart = (exitCode: number, stderr: string): boolean =>
  (exitCode === 127 || exitCode === 126) && /not found|no such file|permission denied|cannot execute/i.test(stderr)
  || /is not recognized as an internal or external command/.test(stderr)

export const exitFailure = (run: Run, exitCode: number): RunFailed | StartFailed => {
  const details = detailsOf(run)
  if (run.plan.options.shell && shellCouldNotStart(exitCode, details.stderr)) {
    return new StartFailed({ ...details, reason: `the shell could not run the program (code ${exitCode}).` })
  }
  if (exitCode === 127 && details.stderr.includes("error while loading shared libraries")) {
    return new StartFailed({ ...details, reason: "a shared library is missing." })
  }
  return new RunFailed({ ...details, exitCode, signal: undefined })
}

/** `CommandExecutor` has no field for a signal: it fails, and names the signal in the description. */
export const abnormalEnd = (run: Run, cause: PlatformError): RunFailure | StartFailed => {
  // On a cluster, a missing program comes to light only after its job has started.
  if (cause.cause instanceof JobEnded || cause.method === "spawn") return startFailure(run, cause)
  const signal = /signal: (\w+)/.exec(cause.description ?? "")?.[1]
  return new RunFailed({ ...detailsOf(run), exitCode: undefined, signal, cause })
}
