import { buildProgram, type ModelName } from "../../examples/programs.ts"
import { requireProgram } from "./support.ts"

/** Compiles a model of examples/models into `folder`, and gives the command that runs it. */
export const compileFortran = (name: ModelName, folder: string) => {
  requireProgram("gfortran")
  return buildProgram(name, "Fortran", folder)
}
