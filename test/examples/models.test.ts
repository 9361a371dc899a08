import { buildProgram } from "../../examples/programs.ts"
import { modelContract } from "./modelContract.ts"

modelContract((name) => buildProgram(name, "JavaScript", "."))
