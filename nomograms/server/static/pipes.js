// How a supplier's list was read, and correcting that.
import { add, addTable, find, findAll, listKeys, roles, say, words } from "./page.js";
import { files, memory } from "./memory.js";
import { readSetting } from "./fields.js";
import { forgetChoices, offerReadings } from "./choices.js";
import { showFindings } from "./findings.js";
import { Channel } from "./work.js";

const channel = new Channel();
let asked, shownContent;

// The value holds all that was chosen for it before, so it takes the place of those choices.
function correct(name, value) {
  forgetChoices(({ setting }) => setting === name);
  if (value.length) memory.kept[name] = value;
  else delete memory.kept[name];
}

function correctColumn(place, header, role) {
  const isOverruled = (text) => {
    const [own, column] = text.split(/=(.*)/s).map((part) => part.trim().toLowerCase());
    return [`${place + 1}`, header.toLowerCase()].includes(column) || (own === role && role !== "other");
  };
  correct("options.pipe_columns", [...(readSetting("options.pipe_columns") ?? []).filter((text) => !isOverruled(text)), `${role}=${place + 1}`]);
}

function showColumns({ columns, rows }) {
  const focused = document.activeElement.dataset.column;
  find("#sheet").replaceChildren();
  columns.forEach(({ header, role, unit }, place) => {
    const name = header || say("column", { number: place + 1 });
    const row = add(find("#sheet"), "label");
    const about = add(row, "span");
    add(about, "bdi", {}, name);
    add(about, "small", { dir: "auto" }, rows.map((cells) => cells[place]).filter(Boolean).join(" · "));
    const list = add(row, "select", { "aria-label": name, "data-column": place + 1 });
    [["other", words.unused], ...roles].forEach(([value, text]) => add(list, "option", { value }, value === role && unit ? `${text} (${unit})` : text));
    list.value = readSetting("options.pipe_columns")?.find((text) => text.endsWith(`=${place + 1}`))?.split("=")[0] ?? (role || "other");
    list.className = list.value === "other" ? "" : "used";
    list.addEventListener("input", () => correctColumn(place, header, list.value));
    if (focused === `${place + 1}`) list.focus();
  });
}

// A name that is asked for and is not a series' own has a box too, so that it can be seen and cleared.
function showSeries({ series }) {
  const wanted = readSetting("options.schedule")?.split(",") ?? [];
  const counts = new Map(series.map(({ name, count }) => [name, count]));
  const names = [...new Set([...series.length > 1 ? counts.keys() : [], ...wanted])];
  const focused = document.activeElement.closest("#series input")?.value;
  find("#series-title").hidden = !names.length;
  find("#series").replaceChildren();
  names.forEach((name) => {
    const label = add(find("#series"), "label", { class: "tick" });
    const box = add(label, "input", { type: "checkbox", value: name });
    box.checked = wanted.includes(name);
    box.addEventListener("input", () => correct("options.schedule", findAll("#series :checked").map(({ value }) => value).join(",")));
    const about = add(label, "span");
    add(about, "bdi", {}, name);
    if (counts.has(name)) add(about, "small", {}, say("pipes", { count: counts.get(name) }));
    if (focused === name) box.focus();
  });
}

function showSheet(sheet = { columns: [], rows: [], series: [] }) {
  showColumns(sheet);
  showSeries(sheet);
}

function readOrder() {
  const source = find("[data-upload=pipes] [type=hidden]").value;
  const options = Object.fromEntries(listKeys.map((key) => [key, readSetting(`options.${key}`)]));
  return files.has(source) ? { source, options, files: { [source]: files.get(source) } } : null;
}

// At once on any change, so that nothing is corrected or answered for a list that has gone.
export function markListStale() {
  if (!find("#list")) return;
  const order = readOrder();
  find("#list").hidden = !order;
  if (JSON.stringify(asked) === JSON.stringify(order)) return;
  channel.cancel();
  find("#list").setAttribute("aria-busy", true);
  if (shownContent !== files.get(order?.source)) [find("#sheet"), find("#series"), find("#pipes-read")].forEach((part) => part.replaceChildren());
  if (!order || find(".finding[data-source=list] button")) showFindings("list", []);
  asked = undefined;
}

// It asks again only if something that bears on the list has changed.
export async function showList() {
  const part = find("#list");
  if (!part || part.hidden || asked) return;
  const order = asked = readOrder();
  const heard = await channel.send(part.dataset.job, order);
  if (!heard) return;
  part.removeAttribute("aria-busy");
  shownContent = order.files[order.source];
  showSheet(heard.sheet);
  find("#pipes-read").replaceChildren();
  heard.pipes?.forEach((table) => {
    const details = add(find("#pipes-read"), "details", heard.pipes.length > 1 ? {} : { open: "" });
    add(add(details, "summary"), "bdi", {}, table.title).after(` · ${say("pipes", { count: table.rows.length })}`);
    addTable(details, table);
  });
  showFindings("list", offerReadings(heard.findings, "pipe_columns"), { otherwise: "pipe_columns" });
}
