// The user's files. They stay in the browser, and go with each order that needs them.
import { announceChange, belongings, find, findAll, largestFile, say, words } from "./page.js";
import { files, memory, rememberFiles } from "./memory.js";
import { readSetting, recallTyped, resetSetting, writeSetting } from "./fields.js";
import { showFindings } from "./findings.js";
import { lapseWithUpload } from "./choices.js";
import { copyTyped, listTyped } from "./variables.js";
import { Channel } from "./work.js";

// The settings that preserve the meaning of a file in format 1. The user never chose them.
const FORMAT_1_HABITS = ["options.guess", "options.replace_materials"];
const channel = new Channel();

const getSlot = (part) => part.querySelector("[type=hidden]");

// Returns a file's content in base 64, or null if it is too large or unreadable.
export async function readFile(file, field) {
  const refuse = (text) => {
    showFindings(`upload ${field}`, [{ level: "error", text, fields: [field] }]);
    return null;
  };
  showFindings(`upload ${field}`, []);
  if (file.size > largestFile) return refuse(say("tooLarge", { size: largestFile / 1e6 }));
  const reader = new FileReader();
  await new Promise((resolve) => { reader.onloadend = resolve; reader.readAsDataURL(file); });
  return reader.error ? refuse(say("unreadable", { name: file.name })) : reader.result.split(",")[1] ?? "";
}

export function listFiles() {
  const names = [...findAll("[data-upload]").map((part) => getSlot(part).value), ...memory.companions];
  return Object.fromEntries([...files].filter(([name]) => names.includes(name)));
}

// Lists the uploads whose file is named but absent: a loaded file names it, or it was too large to outlast a reload.
export const listAwaited = () => findAll("[data-upload]").filter((part) => getSlot(part).value && !files.has(getSlot(part).value));

// Clears the settings of a removed file, and keeps them to offer for the next, which may be the same file corrected.
export function setAside(key, names = belongings[key] ?? []) {
  const settings = names.map((name) => [name, readSetting(name)]).filter(([, value]) => value !== undefined);
  settings.forEach(([name]) => resetSetting(name));
  const offered = settings.filter(([name]) => !FORMAT_1_HABITS.includes(name));
  if (offered.length) memory.aside[key] = offered;
}

function takeUpAgain(key) {
  if (key === "table") {
    copyTyped(memory.aside.table, memory.scope);
    recallTyped();
  } else memory.aside[key].forEach(([name, value]) => writeSetting(name, value));
  delete memory.aside[key];
  announceChange();
}

export function showUploads() {
  findAll("[data-upload]").forEach((part) => {
    const [{ value: name }, key, isAwaited] = [getSlot(part), part.dataset.upload, listAwaited().includes(part)];
    part.querySelector("b").textContent = isAwaited ? "" : name;
    part.querySelector("button").hidden = !name;
    const offer = { text: words.setAside, buttons: [{ text: words.useAgain, press: () => takeUpAgain(key) }] };
    const said = isAwaited ? [{ text: say("awaited", { name }) }] : name && memory.aside[key] ? [offer] : [];
    showFindings(`slot ${key}`, said.map((one) => ({ ...one, level: "warning", fields: [key] })));
  });
}

export function keepUsedFiles() {
  const used = listFiles();
  [...files.keys()].filter((name) => !Object.hasOwn(used, name)).forEach((name) => files.delete(name));
  rememberFiles();
}

// Tells whether a file is the awaited one. Any name will do, unless its headings contradict the waiting corrections.
// Returns null if a later choice of file took over.
async function isAwaitedFile(part, name, content) {
  if (!listAwaited().includes(part)) return false;
  const columns = part.dataset.upload === "pipes" && readSetting("options.pipe_columns");
  channel.cancel();
  if (!columns || getSlot(part).value.split(/[/\\]/).at(-1) === name) return true;
  const heard = await channel.send(find("#list").dataset.job, { source: name, options: { pipe_columns: columns }, files: { [name]: content } });
  return heard && Boolean(heard.sheet?.suitsCorrections);
}

// Puts a file into an upload's slot. With no `name`, removes the file.
function putFile(part, name = "", content = undefined, isAwaited = false) {
  const [slot, key] = [getSlot(part), part.dataset.upload];
  const isSame = name && files.get(slot.value) === content;
  if (!isSame) lapseWithUpload(key);
  if (!isSame && !isAwaited) setAside(key);
  // What was typed for a table is kept under its name.
  if (key === "table" && slot.value && slot.value !== name && listTyped(slot.value).length) memory.aside.table = slot.value;
  if (key === "table" && memory.aside.table === name) delete memory.aside.table;
  if (name) files.set(name, content);
  slot.value = name;
  keepUsedFiles();
  slot.dispatchEvent(new Event("input", { bubbles: true }));
}

export function watchUploads() {
  findAll("[data-upload]").forEach((part) => {
    const chooser = part.querySelector("[type=file]");
    chooser.addEventListener("change", async () => {
      const [file] = chooser.files;
      const content = file ? await readFile(file, part.dataset.upload) : null;
      const isTaken = findAll("[data-upload]").some((other) => other !== part && getSlot(other).value === file?.name);
      chooser.value = "";
      if (content === null) return;
      const isAwaited = await isAwaitedFile(part, file.name, content);
      if (isAwaited !== null) putFile(part, isTaken ? `2 ${file.name}` : file.name, content, isAwaited);
    });
    part.querySelector("button").addEventListener("click", () => { putFile(part); chooser.focus(); });
  });
}
