import { SystemError } from "@effect/platform/Error"

// Our executors fail as the stock one does, so that code written for it works on them.

export const commandError = (method: string, commandLine: string, cause: Error): SystemError =>
  new SystemError({
    module: "Command",
    method,
    pathOrDescriptor: commandLine,
    reason: "Unknown",
    description: cause.message,
    cause
  })

export const deathBySignal = (commandLine: string, signal: string): SystemError =>
  commandError("exitCode", commandLine, new Error(`Process interrupted due to receipt of signal: ${signal}`))

export const nobodyToSignal = (commandLine: string): SystemError =>
  commandError("kill", commandLine, new Error("The process has already ended"))
