import js from "@eslint/js";
import stylistic from "@stylistic/eslint-plugin";
import globals from "globals";

const viewer = "src/GoopService/wwwroot/js/**";

export default [
  { ignores: ["**/bin/", "**/obj/", "**/artifacts/", "**/generated/", "src/GoopService/wwwroot/vendor/"] },
  js.configs.recommended,
  stylistic.configs.customize({ quotes: "double", semi: true, braceStyle: "1tbs", arrowParens: true }),
  {
    rules: {
      "curly": "error",
      "eqeqeq": "error",
      "no-eval": "error",
      "no-new-func": "error",
      "no-shadow": "error",
      "prefer-const": "error",
      "@stylistic/max-len": ["error", 120],
      "@stylistic/quotes": ["error", "double", { avoidEscape: true }],
      "no-restricted-properties": [
        "error",
        ...["innerHTML", "outerHTML", "insertAdjacentHTML"].map((property) => ({
          property,
          message: "Names from a game must stay text: build nodes with page/dom.js.",
        })),
      ],
    },
  },
  { files: [viewer, "tests/browser/**"], languageOptions: { globals: globals.browser } },
  { ignores: [viewer], languageOptions: { globals: globals.node } },
];
