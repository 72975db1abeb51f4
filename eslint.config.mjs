const browser = [
  "AbortController", "Blob", "Event", "FileReader", "ResizeObserver", "TextDecoderStream", "URL", "addEventListener",
  "atob", "clearTimeout", "document", "fetch", "getComputedStyle", "location", "performance", "sessionStorage",
  "setTimeout",
];
const errors = [
  "no-undef", "no-unused-vars", "no-unreachable", "no-redeclare", "no-shadow", "no-var", "eqeqeq",
  "prefer-const", "use-isnan", "no-eval", "no-implied-eval", "no-new-func", "consistent-return",
];

export default [["templates/nomopages/web", "script"], ["nomograms/server/static", "module"]].map(([folder, sourceType]) => ({
  files: [`${folder}/**/*.js`],
  languageOptions: { sourceType, globals: Object.fromEntries(browser.map((name) => [name, "readonly"])) },
  rules: Object.fromEntries(errors.map((name) => [name, "error"])),
}));
