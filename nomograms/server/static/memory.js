// What the user typed and chose. It lasts as long as the tab, and is never stored on the server.
import { screen } from "./page.js";

function recall(key) {
  try { return JSON.parse(sessionStorage.getItem(`${screen} ${key}`)) ?? {}; } catch { return {}; }
}

// Saves a value in the tab's storage. A file that is too large for it must be chosen again after a reload.
function store(key, value) {
  try {
    sessionStorage.removeItem(`${screen} ${key}`);
    sessionStorage.setItem(`${screen} ${key}`, JSON.stringify(value));
  } catch { /* The page works without it. */ }
}

export const memory = {
  typed: {}, // What each control holds.
  kept: {}, // The settings that have no control of their own, such as "options.ranges".
  ruled: [], // The settings that a rules file filled in, and that were not typed over.
  choices: [], // The readings that were chosen for questions.
  aside: {}, // For each upload, the settings that went with its last file. For a table, that file's name.
  companions: [], // The names of the files that came with a loaded one.
  listPlace: 0, // How many standard series come before the supplier's list.
  bareUnits: {}, // For each variable's unit box, the unit that its numbers were in while it was empty.
  variables: [], // The variables of the chart in view, whose key is `scope`.
  ...recall("fields"),
};
export const files = new Map(Object.entries(recall("files")));

export const listChoices = () => memory.choices.filter(({ scope }) => scope === memory.scope);

export const rememberFields = () => store("fields", memory);
export const rememberFiles = () => store("files", Object.fromEntries(files));

export function forget() { ["fields", "files"].forEach((key) => store(key, {})); }
