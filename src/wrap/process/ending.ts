import type { PlatformError } from "@effect/platform/Error"
import { explainPlatformError, reasonOf } from "../../core/errors/errors.ts"
import { hasFolder } from "../../core/files/paths.ts"
import { isWindows } from "../../core/hooks/windows.ts"
import { JobEnded } from "../cluster.ts"
import { JobFailed, RunFailed, type RunFailure, StartFailed } from "../errors.ts"
import { detailsOf, type Run } from "../run.ts"

/** For the system's refusals that Effect has no reason for, by their error code. */
const refusals: Partial<Record<string, string>> = {
  ETXTBSY: "its file is open for writing (ETXTBSY). Wait for the build or copy to finish, and close the file.",
  ENOTDIR: "a part of its path, or of cwd, is not a folder (ENOTDIR). Check both.",
  EISDIR: "it or its interpreter is a folder (EISDIR). Check the path, and a script's first line.",
  ELOOP: "symbolic links, or scripts' interpreters, go round in a circle (ELOOP). Check the path and cwd.",
  ENAMETOOLONG:
    "its path or cwd is too long (ENAMETOOLONG). To pass arguments, give command as an array, or set shell.",
  E2BIG: "the arguments and environment are too long (E2BIG). Pass long values in a file.",
  ENOEXEC: "it is not a program for this machine (ENOEXEC). Build it here, or start a script with a #! line.",
  EINVAL: "the system cannot run this kind of file (EINVAL). Build it for this machine, or set shell.",
  UNKNOWN: "Windows cannot run this kind of file, or a policy forbids it. Build it for this machine, or set shell.",
  EPERM: "the system does not allow it (EPERM). Check the file's owner and how its disk is mounted.",
  ENOMEM: "there is not enough memory (ENOMEM). Lower the concurrency, or free some.",
  EAGAIN: "there are too many processes (EAGAIN). Lower the concurrency, or raise the limit with `ulimit -u`."
}

/** Such as `ETXTBSY`. */
export const findErrorCode = (error: PlatformError): string =>
  String((error.cause as { code?: unknown } | undefined)?.code)

const startHint = (run: Run, cause: PlatformError): string => {
  const reason = reasonOf(cause)
  if (reason === "PermissionDenied") return " Is the file executable (chmod +x)?"
  if (reason === "Other" && findErrorCode(cause).startsWith("E")) return ". Check the command, its file and cwd."
  if (reason !== "NotFound" || run.plan.options.shell) return ""
  const [program] = run.plan.words
  if (/\s/.test(program)) return " To pass arguments, give command as an array, or set shell."
  if (isWindows(run.fs)) return " Check the path, cwd and PATH. A batch file needs its extension."
  return hasFolder(program)
    ? " Check the path, cwd, and the interpreter on a script's first line."
    : ` It was looked for on PATH; for a program in cwd, write "./${program}".`
}

const explainStart = (run: Run, cause: PlatformError): string =>
  refusals[findErrorCode(cause)] ?? explainPlatformError(cause) + startHint(run, cause)

export const startFailure = (run: Run, cause: PlatformError): StartFailed | JobFailed =>
  cause.cause instanceof JobEnded
    ? new JobFailed({ ...detailsOf(run), reason: cause.cause.reason, jobId: cause.cause.jobId })
    : new StartFailed({ ...detailsOf(run), reason: explainStart(run, cause), cause })

const SHELL_REFUSAL = new RegExp(
  "not found|no such file|permission denied|cannot execute|text file busy|not a directory|too many levels"
    + "|(name|list) too long|exec format error",
  "i"
)

/** A shell starts even when the program is missing, and says so with these codes and a message. */
const shellCouldNotStart = (exitCode: number, stderr: string): boolean =>
  (exitCode === 127 || exitCode === 126) && SHELL_REFUSAL.test(stderr)
  || /is not recognized as an internal or external command/.test(stderr)

/** Windows' messages come in the user's language, or not at all. No exit code elsewhere is this large. */
const WINDOWS_START_CODES: Record<number, string> = {
  9009: "cmd.exe did not find a program",
  0xC000007B: "a DLL that it needs is for another processor",
  0xC0000135: "a DLL that it needs is missing"
}

export const exitFailure = (run: Run, exitCode: number): RunFailed | StartFailed => {
  const details = detailsOf(run)
  if (exitCode in WINDOWS_START_CODES) {
    return new StartFailed({ ...details, reason: `${WINDOWS_START_CODES[exitCode]} (code ${exitCode}).` })
  }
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
