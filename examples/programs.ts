import { execFileSync, spawnSync } from "node:child_process"
import { join } from "node:path"
import { fileURLToPath } from "node:url"

export type ModelName = "gr4j" | "rastrigin"
export type Language = "Fortran" | "JavaScript"

export const modelFile = (name: string) => fileURLToPath(new URL(`models/${name}`, import.meta.url))

export const availableLanguage = (): Language =>
  spawnSync("gfortran", ["--version"]).status === 0 ? "Fortran" : "JavaScript"

/** The command that runs a model. The Fortran version is compiled into `folder` first. */
export const buildProgram = (name: ModelName, language: Language, folder: string): Array<string> => {
  if (language === "JavaScript") return [process.execPath, modelFile(`${name}.mjs`)]
  const program = join(folder, name)
  execFileSync("gfortran", ["-O2", "-o", program, modelFile(`${name}.f90`)], { cwd: folder })
  return [program]
}
