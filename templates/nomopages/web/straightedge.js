// Each chart of the page: its question, its units, and the ruler that answers it.
/* global Answers, Known, Picture, Practice, Scale, TextWriter, TAP_REACH_PIXELS, element, fill, readChart, writeNumber */

const TAP_PIXELS = 36;
const CLOSE_TAP_PIXELS = 12; // A tap further from a scale may be meant for its neighbour, and spares a typed value.
const charts = [];

class Chart {
  constructor(section) {
    const data = section.querySelector("script");
    Object.assign(this, JSON.parse(data.textContent), { id: section.id, system: 0, knowns: new Map() });
    this.title = section.querySelector("h1, h2").firstChild.textContent;
    this.scales = new Map(Object.entries(this.scales).map(([name, own]) => [name, new Scale(own)]));
    // A variable that is entered twice is typed once.
    this.variables = new Map([...this.scales.values()].toReversed().map((scale) => [scale.variable, scale]));
    this.values = new Map(Object.entries(this.start));
    this.writer = new TextWriter(this.languages);
    this.answers = new Answers(section, this);
    this.buildForm(element(section, "form"));
    this.buildPicture(element(section, "div", { class: "board" }));
    data.after(...[...section.children].slice(-3));
    this.ask(this.questions[0]);
    new ResizeObserver(() => this.update()).observe(this.picture.svg);
    document.fonts.ready.then(() => this.update(true));
  }

  buildForm(form) {
    form.addEventListener("submit", (event) => event.preventDefault());
    const choose = (name, labels, action) => {
      const row = element(form, "div", { class: "row", ...name === "units" && labels.length < 2 && { hidden: "" } });
      this.writer.write(element(row, "label", { for: `${this.id}-${name}` }), this.words[name]);
      const list = element(row, "select", { id: `${this.id}-${name}`, name });
      labels.forEach((label, n) => element(list, "option", { value: n }, label));
      list.addEventListener("change", () => action(Number(list.value)));
      return list;
    };
    choose("find", this.questions.map(({ label }) => this.writer.join(label)), (n) => this.ask(this.questions[n]));
    this.units = choose("units", this.systems.map(({ label }) => `\u2066${label}\u2069`), (n) => this.switchUnits(n));
    this.fields = element(form, "div", { class: "fields" });
    this.practice = new Practice(form, this);
  }

  buildPicture(board) {
    this.instruction = element(board, "p", { "aria-live": "polite" });
    this.stepping = element(board, "div", { class: "choices" });
    [this.back, this.next] = [["back", -1], ["next", 1]].map(([name, move]) => {
      const button = this.writer.write(element(this.stepping, "button", { type: "button", name }), this.words[name]);
      button.addEventListener("click", () => { this.step += move; this.update(); });
      return button;
    });
    this.picture = new Picture(board, this);
    const { svg } = this.picture;
    svg.addEventListener("click", (event) => event.target.closest(".handle") || this.tap(this.picture.findPointer(event), event.target.mark));
    ["got", "lost"].forEach((change) => svg.addEventListener(`${change}pointercapture`, () => this.answers.holdHeight(change === "got")));
    this.writer.write(element(board, "p", { class: "aside" }), this.words.help);
    this.errors = element(board, "p", { "data-errors": "", class: "aside" });
  }

  ask(question) {
    this.practice.leave();
    Object.assign(this, { question, step: 0 });
    const before = this.knowns;
    this.fields.replaceChildren();
    this.picture.handles.replaceChildren();
    this.knowns = new Map(question.knowns.map((name, n) => [name, new Known(this, name, this.fields, `${this.id}-${n}`, this.values.get(name))]));
    this.knowns.forEach((known, name) => before.has(name) && known.restore(before.get(name)));
    this.answers.ask(question);
    this.writer.write(this.errors, question.errors);
    this.practice.setProblem();
  }

  // Switches this chart's units, and makes every other chart of a booklet metric or English to match.
  switchUnits(system) {
    const { english } = this.systems[system];
    charts.filter((other) => other !== this && other.systems[other.system].english !== english)
      .forEach((other) => other.setUnits(other.systems.findIndex((own) => own.english === english)));
    this.setUnits(system, true);
  }

  setUnits(system, isOwnSwitch = false) {
    if (system < 0) return;
    this.system = this.units.value = system;
    this.scales.forEach((scale) => { scale.unit = scale.units[Math.floor((system * scale.units.length) / this.systems.length)]; });
    this.knowns.forEach((known) => known.changeUnit(isOwnSwitch));
    this.practice.changeUnit();
    this.update();
  }

  // Handles a tap. One on a dot's name counts as on that dot, though another scale may be nearer.
  tap(finger, named) {
    const { picture } = this;
    const pointer = named ? picture.locate(named.scale, named.scale.placeOf(named.value)) : finger;
    const lines = named ? [named.scale] : Object.keys(this.start).map((name) => picture.findLine(name)).filter(Boolean);
    const hits = lines.map((line) => ({ line, ...line.nearest(pointer, picture.project) })).filter(({ gap }) => gap < TAP_PIXELS);
    // Of two scales on one line, the known is meant.
    const [hit] = hits.sort((one, other) => Math.round(one.gap - other.gap) || this.knowns.has(other.line.variable) - this.knowns.has(one.line.variable));
    const known = this.knowns.get(hit?.line.variable);
    if (known && (!known.isHeld || hit.gap <= CLOSE_TAP_PIXELS)) {
      known.moveNear(pointer, TAP_REACH_PIXELS);
      known.ring.focus({ preventScroll: true });
    } else if (hit && !known && !this.practice.isHidden) this.swing(hit); // A pupil points at the answer's scale to read it.
  }

  // Brings the ruler to a tapped answer by changing one known: of those in view and not held, the one set longest ago.
  swing({ line, place }) {
    const { picture } = this;
    const gap = ({ value }) => Math.hypot(...picture.locate(line, line.placeOf(value)).map((own, axis) => own - picture.locate(line, place)[axis]));
    const [dot] = line.dots.filter((mark) => gap(mark) <= TAP_REACH_PIXELS).sort((one, other) => gap(one) - gap(other));
    const values = new Map([...this.knowns].map(([name, known]) => [name, known.value])).set(line.variable, dot?.value ?? line.value(place));
    const free = [...this.knowns.values()].filter((known) => !known.isHeld && !known.scale.hasLevels && picture.findLine(known.name));
    const moved = free.sort((one, other) => one.setAt - other.setAt).find((known) => {
      const question = this.questions.find(({ knowns }) => !knowns.includes(known.name) && knowns.every((name) => values.has(name)));
      const { exact, read } = question ? readChart(this, question, values) : {};
      const { setAt } = known;
      if (read) known.moveTo((exact ?? read).get(known.name), dot ? 4 : 3);
      known.setAt = setAt; // So that the same one gives way to the next tap.
      return read;
    });
    if (moved) moved.ring.focus({ preventScroll: true });
    else this.writer.write(this.answers.status, this.words.held);
  }

  write(scale, value, figures, { noise, bare } = {}) { return writeNumber(scale.rounded(value, figures, noise), this.decimal, bare); }

  writeAmount(scale, value) { return `${this.write(scale, value, 4)}\u00a0${scale.unit.symbol}`.trim(); }

  listEnds({ label, unit }) {
    const [low, high] = [unit.low, unit.high].map((end) => writeNumber(Number(end.toPrecision(10)), this.decimal));
    return { name: label, low, high: `${high}\u00a0${unit.symbol}`.trim() };
  }

  wordRange(scale) {
    return [fill(this.words.range, this.listEnds(scale)), ...scale.outside ? [fill(this.words.why, { reason: scale.outside })] : []];
  }

  wordStatus({ missed, unmet, cautions }) {
    const faulty = [...this.knowns.values()].find(({ fault }) => fault);
    if (faulty) return faulty.fault;
    if (missed) return [this.words.off, ...missed.index ? [] : this.wordRange(missed)];
    if (unmet.length) return [this.words.invalid, fill(this.words.why, { reason: unmet[0].meaning })];
    return cautions.map(({ meaning }) => meaning);
  }

  update(force = false) {
    const { question, picture, step } = this;
    const { steps, unknowns } = question;
    const given = new Map([...this.knowns].map(([name, known]) => [name, known.value]));
    const both = [false, true].map((takesLast) => readChart(this, question, given, takesLast));
    const readings = both.filter(({ isGood }) => isGood);
    // Of two answers, the nearer to the last is the one to go on from: it may be what the reader typed.
    const stray = ({ read }) => Math.abs(read.get(unknowns[0]) - this.values.get(unknowns[0]));
    const reading = (readings[1] && stray(readings[1]) < stray(readings[0]) ? readings[1] : readings[0]) ?? both[0];
    given.forEach((value, name) => this.values.set(name, value));
    unknowns.forEach((name) => this.values.set(name, reading.isGood ? (reading.exact ?? reading.read).get(name) : NaN));
    picture.layOut(steps, step, force);
    this.knowns.forEach((known) => known.show());
    const signs = (readings.length ? readings : [reading]).flatMap(({ places }) => [...places])
      .filter(([name]) => this.scales.get(name).index || (!this.practice.isHidden && unknowns.includes(this.scales.get(name).variable)));
    picture.drawRulers(steps, step, reading.edges, signs);
    this.answers.show(readings, this.wordStatus(reading), this.practice.isHidden);
    this.practice.show();
    this.showFlag();
    this.writer.write(this.instruction, ...steps.length > 1 ? [this.writer.plain(`(${step + 1}/${steps.length})`)] : [], steps[step].text);
    this.stepping.hidden = steps.length === 1;
    [this.back.disabled, this.next.disabled] = [step === 0, step === steps.length - 1];
  }

  showFlag() {
    const held = [...this.knowns.values()].find(({ ring }) => ring === document.activeElement);
    this.picture.drawFlag(held?.words, held?.at);
  }
}

// Wraps the rows of any table that is too wide, since the screen's edge would cut a number in half.
const fitter = new ResizeObserver((entries) => entries.forEach(({ target }) => {
  if (target.fittedTo === target.clientWidth) return;
  target.fittedTo = target.clientWidth;
  target.classList.remove("wrapped");
  target.classList.toggle("wrapped", target.scrollWidth > target.clientWidth);
}));
document.querySelectorAll(".wide").forEach((part) => fitter.observe(part));
document.querySelectorAll("section.chart").forEach((section) => charts.push(new Chart(section)));
