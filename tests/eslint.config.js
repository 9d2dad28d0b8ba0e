import js from "@eslint/js";
import globals from "globals";

export default [
  {ignores: ["**/node_modules"]},
  js.configs.recommended,
  {rules: {"eqeqeq": "error", "prefer-const": "error", "no-var": "error", "curly": "error"}},
  {files: ["tests/**"], languageOptions: {globals: {...globals.node, ...globals.browser}}},
  // The explorer's files share one scope, so tsc, which sees them together, checks their names.
  {files: ["templates/**"], languageOptions: {sourceType: "script"}, rules: {"no-undef": "off", "prefer-const": "off", "no-unused-vars": ["error", {vars: "local"}]}},
];
