import js from "@eslint/js"
import globals from "globals"
import tseslint from "typescript-eslint"
import { forbiddenImports } from "./scripts/layers.mjs"

const nodeOnly = {
  regex: "^(node:|@effect/platform-node|koffi$)",
  message: "Only src/platform/node/ may depend on Node."
}
const barrels = ["effect", "@effect/platform", "@effect/platform-node"].map((name) => ({
  name,
  message: `Import ${name}/<Module>: the barrel takes twice as long to load.`
}))

const importRule = ({ closed, folder }, ...patterns) => {
  const direction = {
    regex: `^(\\.\\./)+(${closed.join("|")})(/|\\.ts$)`,
    message: `src/${folder}/ may import only the layers below it. See scripts/layers.mjs.`
  }
  const all = closed.length === 0 ? patterns : [direction, ...patterns]
  return { "no-restricted-imports": ["error", { paths: barrels, patterns: all }] }
}
const platform = forbiddenImports.find(({ folder }) => folder === "platform")

export default tseslint.config(
  { ignores: ["dist", "output"] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    languageOptions: { globals: globals.nodeBuiltin },
    rules: { "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_", ignoreRestSiblings: true }] }
  },
  {
    files: ["test/**"],
    rules: {
      "no-restricted-imports": ["error", {
        name: "@effect/vitest",
        importNames: ["layer"],
        message: "Use describeOn of test/support."
      }]
    }
  },
  {
    files: ["src/**"],
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "no-restricted-globals": ["error", "process", "Buffer", "Deno", "require"],
      "no-restricted-imports": ["error", { paths: barrels, patterns: [nodeOnly] }]
    }
  },
  ...forbiddenImports.map((layer) => ({ files: [`src/${layer.folder}/**`], rules: importRule(layer, nodeOnly) })),
  { files: ["src/platform/node/**"], rules: { ...importRule(platform), "no-restricted-globals": "off" } }
)
