const browser = ["document", "DOMPoint", "ResizeObserver"];
const errors = [
  "no-undef", "no-unused-vars", "no-unreachable", "no-redeclare", "no-shadow", "no-var", "eqeqeq",
  "prefer-const", "use-isnan", "no-eval", "no-implied-eval", "no-new-func", "consistent-return",
];

export default [{
  files: ["templates/nomopages/web/*.js"],
  languageOptions: {
    sourceType: "script",
    globals: Object.fromEntries(browser.map((name) => [name, "readonly"])),
  },
  rules: Object.fromEntries(errors.map((name) => [name, "error"])),
}];
