// The lints of the page and of the npm package. .ci/run installs ESLint under target/, where its packages are found.

import { createRequire } from "node:module";

const require = createRequire(new URL("target/eslint/", import.meta.url));

export default [
  require("@eslint/js").configs.recommended,
  {
    languageOptions: { globals: require("globals").browser },
    rules: {
      eqeqeq: "error",
      "max-len": ["error", 120],
      "prefer-const": "error",
      "no-restricted-properties": [
        "error",
        ...["innerHTML", "outerHTML", "insertAdjacentHTML"].map((property) => ({ property, message: "Text stays text." })),
      ],
    },
  },
  { files: ["js/pack/**", "js/tests/**", "benches/**"], languageOptions: { globals: require("globals").node } },
];
