import js from "@eslint/js";
import globals from "globals";
import typescript from "typescript-eslint";

/** For each source folder, the others that it may import. */
const mayImport = {
  toolchain: ["compiler", "wintypes", "targets", "sysroots", "installers", "support"],
  compiler: ["targets"],
  wintypes: ["targets", "support"],
  targets: [],
  sysroots: ["targets", "support"],
  installers: ["targets", "support"],
  support: ["targets"],
};

function importRule(folder) {
  const forbidden = Object.keys(mayImport).filter((other) => other !== folder && !mayImport[folder].includes(other));
  const patterns = [];
  if (forbidden.length > 0) {
    patterns.push({
      regex: `^(\\.\\./)+(${forbidden.join("|")})/`,
      message: `${folder}/ may import only: ${mayImport[folder].join(", ") || "itself"}.`,
    });
  }
  if (folder === "compiler") {
    patterns.push({
      regex: "^(node:)?(fs|child_process|process|os|net|https?)(/|$)",
      message: "The compiler reaches files and processes only through its Host.",
    });
  }
  return { files: [`${folder}/**/*.ts`], rules: { "no-restricted-imports": ["error", { patterns }] } };
}

// No rule here needs type information, which would make linting as slow as tsc.
export default typescript.config(
  { ignores: ["dist/", "**/nimcache/", "**/prebuilds/"] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: {
      eqeqeq: ["error", "smart"],
      "@typescript-eslint/no-non-null-assertion": "error",
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_", ignoreRestSiblings: true }],
    },
  },
  { files: ["**/*.cjs", "bin/*.js"], rules: { "@typescript-eslint/no-require-imports": "off" } },
  Object.keys(mayImport).map(importRule),
);
