// The buttons under a preview. Each download runs by itself, to its end, and moves no button.
import { find, findAll, say, words } from "./page.js";
import { showFindings } from "./findings.js";
import { Channel } from "./work.js";

const running = new Set();
let previewed, saved;

export function saveFile({ name, content }) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([Uint8Array.from(atob(content), (sign) => sign.charCodeAt(0))]));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

const isRunning = (button) => [...running].some((one) => one.button === button && one.request === previewed);

function showDownloads() {
  findAll("[data-format]").forEach((button) => button.setAttribute("aria-busy", isRunning(button)));
  find("#saving p").textContent = running.size ? words.working : saved?.length ? say("saved", { name: saved.join(", ") }) : "";
  find("[name=stop]").hidden = !running.size;
}

// Points the download buttons at the preview's own job and order, so that what is downloaded is what was seen.
export function offerDownloads(request) {
  [previewed, saved] = [request, []];
  findAll("[data-format]").forEach(({ dataset: { format } }) => showFindings(`download ${format}`, []));
  showDownloads();
}

async function download(button) {
  if (isRunning(button)) return;
  const { format } = button.dataset;
  const task = { button, request: previewed, channel: new Channel() };
  if (!running.size) saved = [];
  running.add(task);
  showDownloads();
  const heard = await task.channel.send(task.request.job, { ...task.request.order, format });
  running.delete(task);
  if (heard?.file) {
    saveFile(heard.file);
    saved.push(heard.file.name);
  }
  // Its other warnings are the preview's.
  const own = heard?.findings.filter(({ level, fields }) => level === "error" || fields.includes("download")) ?? [];
  showFindings(`download ${format}`, own.map((finding) => ({ ...finding, fields: ["download"] })));
  showDownloads();
}

findAll("[data-format]").forEach((button) => button.addEventListener("click", ({ detail }) => detail < 2 && download(button)));
find("[name=stop]").addEventListener("click", () => running.forEach(({ channel }) => channel.cancel()));
