// Reading the form into an order, and filling the form in.
/* global readNumber, writeNumber */
import { add, collections, decimal, findAll, form, say } from "./page.js";
import { files, listChoices, memory, rememberFields } from "./memory.js";

const MOST_COUNTED = 100_000; // A count typed as 412.375 is a fraction, and not a city's 412,375.

// A mistake in a field that the page finds before anything is sent.
export class FieldError extends Error {
  constructor(text, field) { super(text); this.finding = { level: "error", text, fields: [field] }; }
}

const listControls = () => findAll("input[name], select[name]", form);
const isTick = ({ type }) => type === "checkbox" || type === "radio";
const getGroup = (name) => listControls().filter((control) => control.name === name);
export const listInUse = (name) => getGroup(name).filter((control) => !control.closest("[data-when][hidden]"));
// Finds the drop-down list that holds a switch. Switches that exclude each other share one, with their names as values.
export const findSwitch = (name) => listInUse("switch").find((list) => [...list.options].some(({ value }) => value === name));
export const isFileName = (name) => files.has(name) || /\.[a-z]{2,4}$/i.test(name);

// Splits a text into the number that it starts with and the rest, such as a unit.
export function splitAmount(text) {
  const [, digits = "", rest] = /^([-−+]?[\p{Nd}.,٫٬،]+(?:\s\p{Nd}{3}\b[\p{Nd}.,]*)*(?:e[-+]?\d+)?)?(.*)$/su.exec(text.trim());
  return [digits, rest];
}

// Rewrites an amount with a decimal point and Western digits, which the server reads in any language.
export function writePlainly(text, field) {
  const [digits, rest] = splitAmount(text);
  const meanings = digits ? readNumber(digits, decimal).meanings : [];
  const [first, second] = meanings.map((own) => writeNumber(own, decimal, true));
  if (second) throw new FieldError(say("doubt", { first, second }), field);
  return first ? `${meanings[0]}${rest}` : text.trim();
}

export const writeLocally = (amount) => `${amount}`.replace(/(?<=^-?\d+)\./, decimal);

// Rewrites a number that was typed with another decimal sign. An ambiguous number stays ambiguous.
function rewriteNumber(text, earlierDecimal) {
  const [digits, rest] = splitAmount(text);
  const { meanings } = readNumber(digits, earlierDecimal);
  if (!/[.,،]/.test(digits) || !meanings.length) return text;
  return (meanings.length > 1 ? digits.replace(/[.,،]/, earlierDecimal) : writeNumber(meanings[0], decimal, true)) + rest;
}

// Rewrites the typed numbers after a switch to a language with the other decimal sign. Counts read alike in both.
export function followDecimalSign() {
  const earlier = memory.decimal ?? decimal;
  memory.decimal = decimal;
  if (earlier === decimal) return;
  const numeric = listKeys().filter(([{ dataset: { kind } }]) => kind && kind !== "count").map(([, key]) => key);
  [memory.typed, ...memory.choices.map(({ before }) => before ?? {})].forEach((texts) => {
    Object.keys(texts).filter((key) => numeric.includes(key) || /^box .* (low|high|fixed) 1$/.test(key))
      .forEach((key) => { texts[key] = rewriteNumber(texts[key], earlier); });
  });
}

function readControl(control) {
  const { type, checked, value, dataset: { kind, unit } } = control;
  const field = control.name.split(".").at(-1);
  if (isTick(control)) return checked ? type === "checkbox" || value : "";
  if (type === "hidden") return value;
  if (!kind || !value.trim()) return value.trim();
  if (kind === "truth") return value === "true";
  // As in a design file, 1.200 people are 1200.
  const { meanings, asThousands } = readNumber(value, decimal);
  const count = meanings.length > 1 ? meanings[0] : asThousands;
  if (kind === "count" && count < MOST_COUNTED) return count;
  const plain = writePlainly(value, field);
  if (unit && Number.isFinite(Number(plain))) return `${plain} ${unit}`;
  if (kind !== "amount" && Number.isFinite(Number(plain))) return Number(plain);
  // A factor may be a text too, such as "10%".
  if (kind === "amount" || (kind === "factor" && splitAmount(plain)[0])) return plain;
  throw new FieldError(say("notNumber"), field);
}

// Reads the one value of all the controls that share a name. Controls that are out of use are skipped.
export function readField(name) {
  const group = listInUse(name);
  const values = [...new Set(group.map(readControl).filter((value) => value !== ""))];
  const { join } = group[0]?.dataset ?? {};
  if (!values.length) return undefined;
  if (join && group[0].type === "hidden" && group[0].value) values.splice(memory.listPlace, 0, values.shift());
  return join === "list" ? values : join ? values.join(join) : values[0];
}

// Applies a reading to a setting's value: it adds an entry to a list or a table, and replaces any other value.
function applyReading(before, { setting, value }) {
  if (collections[setting] === "list") return [...before ?? [], value];
  const [key, ...rest] = `${value}`.split("=");
  return collections[setting] === "table" ? { ...before, [key.trim()]: rest.join("=").trim() } : value;
}

// Reads a setting from its field, a loaded file or a choice. `under` is the value to fall back on.
export function readSetting(name, under) {
  const choices = listChoices().filter(({ setting, before }) => setting === name && !before);
  return choices.reduce(applyReading, memory.kept[name] ?? readField(name) ?? (findSwitch(name)?.value === name || under));
}

// Reads every setting under one prefix, such as "options", into an object.
export function readTable(table, under = {}) {
  const names = [...listControls().map(({ name, value }) => (name === "switch" ? value : name)), ...Object.keys(memory.kept), ...listChoices().map(({ setting }) => setting)];
  const keys = names.filter((name) => name.startsWith(`${table}.`)).map((name) => name.slice(table.length + 1));
  const entries = [...keys, ...Object.keys(under)].map((key) => [key, readSetting(`${table}.${key}`, under[key])]);
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

// Sets a control's value. A drop-down list gains the value if it lacks it, so that it shows what applies.
export function setControl(control, value) {
  if (control.options && ![...control.options].some((option) => option.value === value)) add(control, "option", { value }, value);
  control[isTick(control) ? "checked" : "value"] = value;
}

function getDefault(control) {
  if (isTick(control)) return control.defaultChecked;
  return control.options ? ([...control.options].find((option) => option.defaultSelected) ?? control.options[0]).value : "";
}

export function resetSetting(name) {
  delete memory.kept[name];
  getGroup(name).forEach((control) => setControl(control, getDefault(control)));
}

export function splitEntries(value, join) {
  const isWhole = Array.isArray(value) || !join || files.has(value);
  return isWhole ? [value].flat() : value.split(join === "list" ? "," : join).map((entry) => entry.trim());
}

function canHold(control, value) {
  if (control.type === "checkbox" || control.dataset.kind === "truth") return typeof value === "boolean";
  if (control.type === "radio") return control.value === value;
  if (control.type === "hidden") return isFileName(value);
  // A box would drop a line's end, and would read a comma in the page's own way.
  return value === `${value}`.trim() ? !value.includes("\n") && !(control.dataset.kind && value.includes(",")) : typeof value === "number";
}

// Fills a setting's controls, and returns whether they can hold the value exactly. If not, they are left empty.
export function fillField(name, value) {
  const group = getGroup(name);
  const waiting = splitEntries(value, group[0]?.dataset.join).filter((entry) => entry !== "");
  const held = group.map((control) => {
    const place = waiting.findIndex((entry) => canHold(control, entry));
    if (control.type === "hidden" && control.dataset.join) memory.listPlace = Math.max(0, place);
    return place < 0 ? "" : waiting.splice(place, 1)[0];
  });
  group.forEach((control, n) => {
    const own = waiting.length ? "" : held[n];
    setControl(control, isTick(control) ? Boolean(own) : control.dataset.kind ? writeLocally(own) : `${own}`);
  });
  return group.length > 0 && !waiting.length;
}

// Stores a setting in its controls, or else among the settings that have no control.
export function writeSetting(name, value) {
  delete memory.kept[name];
  if (!fillField(name, value)) memory.kept[name] = value;
}

// Lists each control with its key in `memory.typed`. A control in a [data-own] part has a value for each chart.
function listKeys() {
  const counts = new Map();
  return listControls().map((control) => {
    counts.set(control.name, (counts.get(control.name) ?? 0) + 1);
    const key = `${control.name} ${counts.get(control.name)}`;
    return [control, control.closest("[data-own]") ? `own ${memory.scope} ${key}` : key];
  });
}

export const findKey = (control) => listKeys().find(([own]) => own === control)?.[1];

export function recallTyped() {
  listKeys().forEach(([control, key]) => {
    const value = memory.typed[key] ?? getDefault(control);
    setControl(control, value);
    // What applies must not be folded out of sight.
    if (value !== getDefault(control)) control.closest("details")?.setAttribute("open", "");
  });
}

export function noteTyped() {
  listKeys().forEach(([control, key]) => { memory.typed[key] = isTick(control) ? control.checked : control.value; });
  rememberFields();
}

export function showWhatApplies() {
  findAll("[data-when]").forEach((part) => {
    const [name, value] = part.dataset.when.split("=");
    part.hidden = !value.split("|").includes(readField(name));
  });
  findAll("[data-after]").forEach((list) => { list.hidden = !list.value && !list.previousElementSibling.value; });
}
