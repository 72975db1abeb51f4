"use strict";
// Lays a movable straightedge on each chart of the page. Lengths are millimetres.

const OPERATIONS = {
  "+": (a, b) => a + b, "-": (a, b) => a - b, "*": (a, b) => a * b, "/": (a, b) => a / b,
  "^": Math.pow, neg: (a) => -a, ln: Math.log,
};
const KEY_STEPS = { ArrowUp: 0.5, ArrowRight: 0.5, ArrowDown: -0.5, ArrowLeft: -0.5, PageUp: 8, PageDown: -8 };
const GRIP_PIXELS = 24;

function evaluate(tree, values) {
  if (typeof tree === "number") return tree;
  if (typeof tree === "string") return values.get(tree);
  const [name, ...parts] = tree;
  return (OPERATIONS[name] || Math[name])(...parts.map((part) => evaluate(part, values)));
}

// Gaussian elimination. Each row ends with its right-hand side.
function solveLinear(rows) {
  rows.forEach((_, column) => {
    const rest = rows.slice(column);
    const best = column + rest.map((row) => Math.abs(row[column])).reduce((top, size, n, all) => (size > all[top] ? n : top), 0);
    [rows[column], rows[best]] = [rows[best], rows[column]];
    const pivot = rows[column].map((entry) => entry / rows[column][column]);
    rows.forEach((row, n) => { rows[n] = n === column ? pivot : row.map((entry, m) => entry - row[column] * pivot[m]); });
  });
  return rows.map((row) => row.at(-1));
}

// Newton's method from the chart's own reading, which is always close.
function solveFormula(equations, start, unknowns, scales) {
  const values = new Map(start);
  for (let round = 0; round < 12; round += 1) {
    const rows = equations.map((equation) => {
      const here = evaluate(equation, values);
      const slopes = unknowns.map((name) => {
        const nudge = 1e-7 * scales.get(name).size(values.get(name));
        return (evaluate(equation, new Map(values).set(name, values.get(name) + nudge)) - here) / nudge;
      });
      return [...slopes, -here];
    });
    const steps = solveLinear(rows);
    if (!steps.every(Number.isFinite)) break;
    steps.forEach((step, n) => values.set(unknowns[n], values.get(unknowns[n]) + step));
  }
  return values;
}

// A place on a scale is a number of nodes from its low end, with a fraction.
class Scale {
  constructor(data) {
    Object.assign(this, data);
    this.last = this.nodes.length - 1;
    this.unit = this.units[0];
    this.low = this.nodes[0][0];
    this.high = this.nodes[this.last][0];
  }

  size(value) { return this.log ? Math.abs(value) : this.high - this.low; }

  between(place) {
    const node = Math.min(Math.floor(place), this.last - 1);
    return [this.nodes[node], this.nodes[node + 1], place - node];
  }

  value(place) {
    const [from, to, share] = this.between(place);
    return this.log ? from[0] * (to[0] / from[0]) ** share : from[0] + share * (to[0] - from[0]);
  }

  point(place) {
    const [from, to, share] = this.between(place);
    return [1, 2].map((axis) => from[axis] + share * (to[axis] - from[axis]));
  }

  // The first place where `side`, a function of a node, changes sign; or NaN.
  find(side) {
    const sides = this.nodes.map(side);
    const node = sides.findIndex((here, n) => n < this.last && here * sides[n + 1] <= 0);
    return node < 0 ? NaN : node + (sides[node] / (sides[node] - sides[node + 1]) || 0);
  }

  placeOf(value) {
    const slack = 1e-9 * this.size(value);
    if (Math.abs(value - this.low) <= slack) return 0;
    if (Math.abs(value - this.high) <= slack) return this.last;
    return this.find(([own]) => (this.log ? Math.log(own / value) : own - value));
  }

  crossing([x, y], [farX, farY]) {
    return this.find((node) => (farX - x) * (node[2] - y) - (farY - y) * (node[1] - x));
  }

  nearest(x, y) {
    let best = { gap: Infinity, place: 0 };
    this.nodes.slice(1).forEach((to, n) => {
      const from = this.nodes[n];
      const [run, rise] = [to[1] - from[1], to[2] - from[2]];
      const share = Math.max(0, Math.min(1, ((x - from[1]) * run + (y - from[2]) * rise) / (run ** 2 + rise ** 2) || 0));
      const gap = Math.hypot(from[1] + share * run - x, from[2] + share * rise - y);
      if (gap < best.gap) best = { gap, place: n + share };
    });
    return best.place;
  }

  moved(place, millimetres) {
    const [from, to] = this.between(Math.max(1, Math.min(place, this.last - 2)));
    const [run, rise] = [to[1] - from[1], to[2] - from[2]];
    const [x, y] = this.point(place);
    const stretch = millimetres / Math.hypot(run, rise);
    return this.nearest(x + run * stretch, y + rise * stretch);
  }

  shown(value) { return value * this.unit.factor + this.unit.zero; }

  rounded(value, figures) {
    const own = this.shown(value);
    const more = Math.max(0, Math.round(Math.log10(Math.abs(own) / this.unit.span + 0.1)));
    return Number(own.toPrecision(Math.min(15, figures + more)));
  }

  fromShown(own) { return (own - this.unit.zero) / this.unit.factor; }
}

function element(parent, tag, attributes = {}, text = "") {
  const made = document.createElementNS(parent.namespaceURI, tag);
  Object.entries(attributes).forEach(([name, value]) => made.setAttribute(name, value));
  made.textContent = text;
  return parent.appendChild(made);
}

class Chart {
  constructor(section) {
    Object.assign(this, JSON.parse(section.querySelector("script").textContent));
    this.scales = new Map(Object.entries(this.scales).map(([name, data]) => [name, new Scale(data)]));
    this.id = section.id;
    this.svg = section.querySelector("svg");
    this.form = section.querySelector("form");
    this.form.addEventListener("submit", (event) => event.preventDefault());
    this.lines = element(this.svg, "g");
    this.grips = element(this.svg, "g");
    this.values = new Map(Object.entries(this.start));
    this.buildControls();
    this.ask(this.questions[0]);
    new ResizeObserver(() => this.sizeGrips()).observe(this.svg);
  }

  buildControls() {
    const row = element(this.form, "div", { class: "row" });
    element(row, "label", { for: `${this.id}-find` }, this.words.find);
    const find = element(row, "select", { id: `${this.id}-find`, name: "find" });
    this.questions.forEach((question, n) => element(find, "option", { value: n }, question.label));
    find.addEventListener("change", () => this.ask(this.questions[find.value]));
    this.instruction = element(this.form, "p", { dir: "auto" });
    const stepping = element(this.form, "div", { class: "row" });
    this.back = this.button(stepping, "back", () => { this.step -= 1; });
    this.next = this.button(stepping, "next", () => { this.step += 1; });
    this.fields = element(this.form, "div", { style: "display: contents" });
    this.status = element(this.form, "p", { role: "status" });
    const practice = element(this.form, "label", { class: "row" });
    this.practice = element(practice, "input", { type: "checkbox", name: "practice" });
    practice.append(this.words.practice);
    this.practice.addEventListener("change", () => { this.hidden = this.practice.checked; this.update(); });
    const practising = element(this.form, "div", { class: "row" });
    this.reveal = this.button(practising, "reveal", () => { this.hidden = false; });
    this.another = this.button(practising, "another", () => this.invent());
  }

  button(parent, name, action) {
    const button = element(parent, "button", { type: "button", name }, this.words[name]);
    button.addEventListener("click", () => { action(); this.update(); });
    return button;
  }

  ask(question) {
    this.question = question;
    this.step = 0;
    this.unknowns = [...this.scales].filter(([name, scale]) => !scale.index && !question.knowns.includes(name)).map(([name]) => name);
    this.fields.replaceChildren();
    this.grips.replaceChildren();
    this.knowns = new Map(question.knowns.map((name, n) => [name, this.buildKnown(name, `${this.id}-${n}`)]));
    this.answers = new Map(this.unknowns.map((name) => [name, this.buildAnswer(name)]));
    question.knowns.forEach((name) => {
      const scale = this.scales.get(name);
      this.values.set(name, Math.max(scale.low, Math.min(scale.high, this.values.get(name))));
    });
    this.sizeGrips();
    this.update();
  }

  unitChoice(row, scale) {
    if (scale.units.length === 1) return element(row, "span", { dir: "ltr" }, scale.unit.symbol);
    const choice = element(row, "select", { "aria-label": `${this.words.unit}: ${scale.label}`, dir: "ltr" });
    scale.units.forEach((unit, n) => element(choice, "option", { value: n }, unit.symbol));
    choice.value = scale.units.indexOf(scale.unit);
    choice.addEventListener("change", () => { scale.unit = scale.units[choice.value]; this.update(); });
    return choice;
  }

  buildKnown(name, id) {
    const scale = this.scales.get(name);
    const row = element(this.fields, "div", { class: "row" });
    element(row, "label", { for: id }, scale.label);
    const input = element(row, "input", { id, type: "text", inputmode: scale.low < 0 ? "text" : "decimal", "data-known": name });
    this.unitChoice(row, scale);
    input.addEventListener("input", () => {
      const typed = input.value.replace(this.decimal, ".").replace("−", "-").replace(/\s/g, "");
      const value = scale.fromShown(typed ? Number(typed) : NaN);
      const usable = !Number.isNaN(scale.placeOf(value));
      if (usable) this.values.set(name, value);
      this.update(input, !usable);
    });
    const handle = element(this.grips, "g", { class: "handle", tabindex: 0, role: "slider", "aria-label": scale.label, "data-handle": name });
    element(handle, "circle", { class: "grip" });
    element(handle, "circle", { class: "sign", r: 3 });
    const moveTo = (place) => { this.values.set(name, scale.value(place)); this.update(); };
    handle.addEventListener("pointerdown", (event) => { handle.setPointerCapture(event.pointerId); handle.focus({ preventScroll: true }); });
    // Browsers ignore touch-action inside an SVG, and would scroll the page.
    handle.addEventListener("touchstart", (event) => event.preventDefault(), { passive: false });
    handle.addEventListener("pointermove", (event) => {
      if (!handle.hasPointerCapture(event.pointerId)) return;
      const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(this.svg.getScreenCTM().inverse());
      moveTo(scale.nearest(x, y));
    });
    handle.addEventListener("keydown", (event) => {
      const place = scale.placeOf(this.values.get(name));
      const wanted = { Home: 0, End: scale.last }[event.key] ?? (KEY_STEPS[event.key] && scale.moved(place, KEY_STEPS[event.key]));
      if (wanted === undefined) return;
      event.preventDefault();
      moveTo(wanted);
    });
    return { input, handle };
  }

  buildAnswer(name) {
    const scale = this.scales.get(name);
    const row = element(this.fields, "div", { class: "row answer" });
    element(row, "b", {}, scale.label);
    this.unitChoice(row, scale);
    return ["chart", "formula"].map((kind) => element(element(row, "label", {}, this.words[kind]), "output", { [`data-${kind}`]: name, dir: "ltr" }));
  }

  sizeGrips() {
    const radius = GRIP_PIXELS / (this.svg.getScreenCTM()?.a || 4);
    this.grips.querySelectorAll(".grip").forEach((grip) => grip.setAttribute("r", radius));
  }

  // Where the straightedge meets every scale, and each of its positions.
  reading() {
    const places = new Map(this.question.knowns.map((name) => [name, this.scales.get(name).placeOf(this.values.get(name))]));
    const point = (name) => (Number.isNaN(places.get(name)) ? [NaN, NaN] : this.scales.get(name).point(places.get(name)));
    const edges = this.question.steps.map(({ through, read }) => {
      const ends = through.map(point);
      if (ends.length === 1) {
        const { nodes } = this.scales.get(through[0]);
        ends.push([ends[0][0] + nodes[0][2] - nodes.at(-1)[2], ends[0][1] + nodes.at(-1)[1] - nodes[0][1]]);
      }
      read.forEach((name) => places.set(name, this.scales.get(name).crossing(...ends)));
      return ends;
    });
    const complete = ![...places.values()].some(Number.isNaN);
    const read = new Map(complete ? [...places].map(([name, place]) => [name, this.scales.get(name).value(place)]) : []);
    const exact = complete ? solveFormula(this.equations, read, this.unknowns, this.scales) : read;
    const valid = complete && this.conditions.every(([smaller, larger]) => evaluate(smaller, exact) <= evaluate(larger, exact));
    return { point, edges, complete, valid, read, exact };
  }

  invent() {
    const before = new Map(this.values);
    for (let attempt = 0; attempt < 300; attempt += 1) {
      this.question.knowns.forEach((name) => {
        const scale = this.scales.get(name);
        this.values.set(name, scale.fromShown(scale.rounded(scale.value(scale.last * (0.2 + 0.6 * Math.random())), 2)));
      });
      if (this.reading().valid) { this.hidden = true; this.step = 0; return; }
    }
    this.values = before;
  }

  digits(name, value) {
    const rounded = this.scales.get(name).rounded(value, 4);
    return rounded.toLocaleString("en", { useGrouping: false, maximumSignificantDigits: 15 }).replace(".", this.decimal);
  }

  update(typing = null, mistyped = false) {
    const { point, edges, complete, valid, read, exact } = this.reading();
    const { steps } = this.question;
    const reached = steps.slice(0, this.step + 1);
    if (complete) this.unknowns.forEach((name) => this.values.set(name, exact.get(name)));
    this.knowns.forEach(({ input, handle }, name) => {
      const scale = this.scales.get(name);
      const shown = this.digits(name, this.values.get(name));
      if (input !== typing) input.value = shown;
      input.setAttribute("aria-invalid", input === typing && mistyped);
      handle.style.display = reached.some((step) => step.through.includes(name)) ? "" : "none";
      handle.setAttribute("transform", `translate(${point(name).join(" ")})`);
      Object.entries({ min: scale.low, max: scale.high, now: this.values.get(name) })
        .forEach(([end, value]) => handle.setAttribute(`aria-value${end}`, scale.shown(value)));
      handle.setAttribute("aria-valuetext", `${shown} ${scale.unit.symbol}`);
    });
    this.answers.forEach((outputs, name) => outputs.forEach((output, n) => {
      const found = complete && !mistyped && reached.some((step) => step.read.includes(name));
      output.textContent = this.hidden ? "?" : found ? this.digits(name, [read, exact][n].get(name)) : "–";
    }));
    this.draw(reached, edges, point);
    this.instruction.textContent = (steps.length > 1 ? `${this.step + 1}/${steps.length}. ` : "") + steps[this.step].text;
    this.status.textContent = mistyped ? this.words.bad : !complete ? this.words.off : valid ? "" : this.words.invalid;
    this.back.parentNode.hidden = steps.length === 1;
    this.back.disabled = this.step === 0;
    this.next.disabled = this.step === steps.length - 1;
    this.reveal.parentNode.hidden = !this.practice.checked;
  }

  draw(steps, edges, point) {
    this.lines.replaceChildren();
    steps.forEach((step, n) => {
      const [[x, y], [farX, farY]] = edges[n];
      const stretch = 2000 / Math.hypot(farX - x, farY - y);
      if (!Number.isFinite(stretch)) return;
      const [run, rise] = [(farX - x) * stretch, (farY - y) * stretch];
      element(this.lines, "line", { class: n < this.step ? "edge earlier" : "edge", x1: x - run, y1: y - rise, x2: x + run, y2: y + rise });
      step.read.filter((name) => !Number.isNaN(point(name)[0])).forEach((name) => {
        const { index } = this.scales.get(name);
        const shape = index ? "m-1.5-1.5h3v3h-3z" : "m-2.4 0 2.4-2.4 2.4 2.4-2.4 2.4z";
        if (index || !this.hidden) element(this.lines, "path", { class: "sign", d: `M${point(name).join(" ")}${shape}` });
      });
    });
  }
}

document.querySelectorAll("section.chart").forEach((section) => new Chart(section));
