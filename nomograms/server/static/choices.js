// Answering a question with a button. A choice stays in view until the input that it was about changes.
import { announceChange, belongings, find, findAll, form, nameSetting, say, screen, words } from "./page.js";
import { listChoices, memory } from "./memory.js";
import { fillField, findKey, findSwitch, listInUse, noteTyped, recallTyped, splitAmount } from "./fields.js";
import { hasError, showFindings } from "./findings.js";
import { findBoxFiller } from "./variables.js";

// A choice is a reading with these extra fields:
//   scope    the chart for which the choice was made
//   variable the variable that the question was about, if any
//   uploads  the keys of the uploads for which the choice was made
//   before   the earlier values of the controls that the choice changed. With none, `readSetting` adds it to the order
//   isOfJob  whether the page's job had been run, and not only the reading of a list

// Returns a function that puts a reading into the page's controls, if the page has controls for it.
function findFiller(setting, value) {
  if (value === true && findSwitch(setting)) return () => { findSwitch(setting).value = setting; };
  const hasControl = listInUse(setting).length > 0 && !(setting in memory.kept);
  return hasControl ? () => fillField(setting, value) : findBoxFiller(setting, value);
}

function listUploads(setting, fields) {
  const slots = findAll("[data-upload]").map((part) => [part.dataset.upload, part.querySelector("[type=hidden]").value]);
  const owned = slots.filter(([key]) => belongings[key]?.includes(setting));
  // A setting that belongs to no one file would be applied to the next of any kind.
  return (owned.length ? slots.filter((slot) => owned.includes(slot) || fields.includes(`file:${slot[1]}`)) : slots).map(([key]) => key);
}

// Runs the job again after a choice. The chart's page needs no submit, since it redraws on any change.
function runAgain(isOfJob) {
  announceChange();
  if (isOfJob && screen !== "chart") form.requestSubmit();
}

function choose({ text: question, fields, variable }, reading, otherwise) {
  const [setting, isOfJob] = [nameSetting(reading.setting), hasError("work") || !find("#preview").hidden];
  const fill = findFiller(setting, reading.value);
  noteTyped();
  const typed = { ...memory.typed };
  fill?.();
  noteTyped();
  const before = fill && Object.fromEntries(Object.entries(typed).filter(([key, value]) => memory.typed[key] !== value));
  memory.choices.push({ ...reading, setting, question, fields, variable, otherwise, scope: memory.scope, uploads: listUploads(setting, fields), before, isOfJob });
  showFindings("lapsed", []);
  runAgain(isOfJob);
  findAll(".finding.choice").find((line) => line.textContent.includes(reading.text))?.querySelector("button").focus({ preventScroll: true });
}

// Words a reading that the user must apply by hand, such as a change to a formula in a file.
function wordByHand({ text, setting, value }) {
  const [kind, name] = setting.split(".");
  return `${text}: ${say({ file: "addToList", unit: "giveUnit" }[kind] ?? "write", { name, value })}`;
}

// Adds a button for each reading to the findings. `otherwise` is the field for a finding that names none.
export function offerReadings(findings, otherwise) {
  return findings.map((finding) => ({
    ...finding,
    buttons: finding.readings?.map((reading) => {
      const canApply = /^(options|design)\./.test(reading.setting) || findFiller(reading.setting, reading.value);
      return canApply ? { text: reading.text, press: () => choose(finding, reading, otherwise) } : { text: wordByHand(reading) };
    }),
  }));
}

export function forgetChoices(isMeant) { memory.choices = memory.choices.filter((choice) => !isMeant(choice)); }

// Undoes choices, latest first, by restoring the values that their controls held.
function takeBack(choices) {
  noteTyped();
  [...choices].reverse().forEach(({ before }) => Object.assign(memory.typed, before));
  recallTyped();
  forgetChoices((choice) => choices.includes(choice));
}

// Returns `choices` with each later choice that changed the same control, and so must be undone with them.
function addDependants(choices) {
  const isBuiltOn = (later, earlier) => Object.keys(later.before ?? {}).some((key) => key in (earlier.before ?? {}));
  return memory.choices.reduce((found, one) => (choices.includes(one) || found.some((earlier) => isBuiltOn(one, earlier)) ? [...found, one] : found), []);
}

function undo(choice) {
  takeBack(addDependants([choice]));
  runAgain(choice.isOfJob || !find("#preview").hidden);
}

function lapse(ended) {
  const choices = addDependants(ended);
  if (!choices.length) return;
  takeBack(choices);
  showFindings("lapsed", choices.map(({ text, fields, otherwise }) => ({ level: "note", text: say("lapsed", { choice: text }), fields, otherwise })));
}

export function lapseWithUpload(key) { lapse(listChoices().filter(({ uploads }) => uploads.includes(key))); }

// Drops the choices that the user's edit of `control` overrides. Call it before `noteTyped` records the edit.
export function reviseChoices(control) {
  const key = findKey(control);
  const readUnit = (text) => splitAmount(text ?? "")[1].trim();
  const [, name, part] = /^box .* (\S+) (unit|low|high|fixed)$/.exec(control.name) ?? [];
  // How a formula is to be read depends on its units too, and whether to convert them on its fixed values.
  const isNewUnit = name && memory.scope === "formula" && readUnit(memory.typed[key]) !== readUnit(control.value);
  const isAboutBox = ({ variable, setting }) => variable === name || (isNewUnit && !setting.startsWith("unit."))
    || (!variable && part === "fixed" && Boolean(findSwitch(setting)));
  forgetChoices(({ before }) => before && key in before);
  if (control.name === "formula") lapse(listChoices());
  else if (name) lapse(listChoices().filter(isAboutBox));
  else if (control.name === "start" || control.name === "built") showFindings("lapsed", []);
}

export function showChoices() {
  showFindings("choices", listChoices().map((choice) => {
    const { text, question, fields, otherwise } = choice;
    return { level: "choice", text, hint: question, fields, otherwise, buttons: [{ text: words.undo, press: () => undo(choice) }] };
  }));
}
