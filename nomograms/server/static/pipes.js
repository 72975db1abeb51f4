// Showing how a supplier's list was read, and letting the user correct that.
import { add, addTable, find, findAll, listKeys, roles, say, words } from "./page.js";
import { files, memory } from "./memory.js";
import { readSetting } from "./fields.js";
import { forgetChoices, offerReadings } from "./choices.js";
import { showFindings } from "./findings.js";
import { Channel } from "./work.js";

const channel = new Channel();
let asked, shownContent;

// Stores a correction. Its value includes the earlier choices for that setting, so those are forgotten.
function correct(name, value) {
  forgetChoices(({ setting }) => setting === name);
  if (value.length) memory.kept[name] = value;
  else delete memory.kept[name];
}

// Parses a column correction, such as "bore=Inside", or "1,3:od=2" for the second column of two tables.
function parseCorrection(text) {
  const [, numbers = "", role, column] = /^(?:([\d, ]+):)?([^=]*)=?(.*)$/s.exec(text);
  return { text, numbers: numbers.match(/\d+/g)?.map(Number) ?? [], role: role.trim().toLowerCase(), column: column.trim() };
}

const listCorrections = () => (readSetting("options.pipe_columns") ?? []).map(parseCorrection);
const isColumn = (column, table, place) => [`${place + 1}`, table.columns[place].header.toLowerCase()].includes(column.toLowerCase());

// Gives a column a role in one table. Earlier corrections of that column or role still apply to the other tables.
function correctColumn(tables, table, place, role) {
  const earlier = listCorrections();
  const findTables = ({ numbers, column, role: own }) => {
    const isPlaced = earlier.some((other) => other.numbers.length && other.column === column && other.role === own);
    return numbers.length || isPlaced ? numbers : tables.filter((one) => one.columns.some((_, n) => isColumn(column, one, n))).map(({ number }) => number);
  };
  const standing = earlier.flatMap((one) => {
    if (!isColumn(one.column, table, place) && (one.role !== role || role === "other")) return one.text;
    const others = findTables(one).filter((number) => number !== table.number);
    return others.length ? `${others.join()}:${one.role}=${one.column}` : [];
  });
  correct("options.pipe_columns", [...standing, `${tables.length > 1 ? `${table.number}:` : ""}${role}=${place + 1}`]);
}

function showColumns(tables, table) {
  const group = add(find("#sheet"), "div", { "data-table": table.number });
  if (tables.length > 1) {
    const heading = add(group, "h3", { id: `table-${table.number}` }, say("table", { name: table.number }));
    if (table.title) add(heading, "bdi", {}, table.title).before(" · ");
    Object.entries({ role: "group", "aria-labelledby": heading.id }).forEach((pair) => group.setAttribute(...pair));
  }
  const corrections = listCorrections().filter(({ numbers }) => tables.length === 1 || numbers.includes(table.number));
  table.columns.forEach(({ header, role, unit }, place) => {
    const name = header || say("column", { number: place + 1 });
    const row = add(group, "label");
    const about = add(row, "span");
    add(about, "bdi", {}, name);
    add(about, "small", { dir: "auto" }, table.rows.map((cells) => cells[place]).filter(Boolean).join(" · "));
    const list = add(row, "select", { "aria-label": name, "data-column": place + 1 });
    [["other", words.unused], ...roles].forEach(([value, text]) => add(list, "option", { value }, value === role && unit ? `${text} (${unit})` : text));
    list.value = corrections.find(({ column }) => isColumn(column, table, place))?.role ?? (role || "other");
    list.className = list.value === "other" ? "" : "used";
    list.addEventListener("input", () => correctColumn(tables, table, place, list.value));
  });
}

// Splits a text into names at its commas. A comma within a known name, as in "SDR 13,6", is kept.
function splitNames(text, known) {
  const isFirst = (name) => `${text},`.startsWith(`${name},`);
  const [first = text.split(",")[0]] = known.filter(isFirst).sort((one, other) => other.length - one.length);
  return text ? [first.trim(), ...splitNames(text.slice(first.length + 1).trim(), known)] : [];
}

// Shows a tick box for each series, and for any other name that is asked for, so that it can be cleared.
function showSeries(series) {
  const counts = new Map(series.map(({ name, count }) => [name, count]));
  const wanted = splitNames(readSetting("options.schedule") ?? "", [...counts.keys()]);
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

function showSheet({ tables = [], series = [] } = {}) {
  const focused = findAll("#sheet select").indexOf(document.activeElement);
  find("#sheet").replaceChildren();
  tables.forEach((table) => showColumns(tables, table));
  findAll("#sheet select")[focused]?.focus({ preventScroll: true });
  showSeries(series);
}

function readOrder() {
  const source = find("[data-upload=pipes] [type=hidden]").value;
  const options = Object.fromEntries(listKeys.map((key) => [key, readSetting(`options.${key}`)]));
  return files.has(source) ? { source, options, files: { [source]: files.get(source) } } : null;
}

// Marks the list's preview as out of date. Call it on any change, so that nothing is corrected for a list that has gone.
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

// Has the server read the list and shows the result, unless nothing that affects the list has changed.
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
