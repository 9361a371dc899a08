import { BadArgument, type PlatformError, SystemError, type SystemErrorReason } from "@effect/platform/Error"
import * as Effect from "effect/Effect"

const reasons: Partial<Record<string, SystemErrorReason>> = {
  ENOENT: "NotFound",
  EACCES: "PermissionDenied",
  EEXIST: "AlreadyExists",
  EISDIR: "BadResource",
  ENOTDIR: "BadResource",
  ELOOP: "BadResource",
  EBUSY: "Busy"
}

/** What the stock layer makes of an exception of Node's. */
export const platformErrorOf = (
  module: "FileSystem" | "Command",
  method: string,
  pathOrDescriptor: string | number,
  cause: NodeJS.ErrnoException
): PlatformError =>
  /^ERR_(INVALID_ARG|OUT_OF_RANGE)/.test(cause.code ?? "")
    ? new BadArgument({ module, method, cause })
    : new SystemError(
      {
        reason: reasons[cause.code ?? ""] ?? "Unknown",
        module,
        method,
        pathOrDescriptor,
        syscall: cause.syscall,
        description: cause.message,
        cause
      },
      { disableValidation: true }
    )

/** Runs synchronous calls of `node:fs`, which give the Effect to go on with. */
export type Attempt = <A>(
  method: string,
  path: string | number,
  calls: () => Effect.Effect<A, PlatformError>
) => Effect.Effect<A, PlatformError>

export const attemptNow: Attempt = (method, path, calls) => {
  try {
    return calls()
  } catch (cause) {
    return Effect.fail(platformErrorOf("FileSystem", method, path, cause as NodeJS.ErrnoException))
  }
}
