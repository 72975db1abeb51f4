// An enlarged view of the place where two of a wheel's scales meet, unrolled, with a hairline on the values that meet.
/* global Known, Lettering, RIM_Y, TAP_REACH_PIXELS, TREMBLE_PIXELS, element */
/* exported CloseUp, SlidingKnown */

const PIXELS_A_MILLIMETRE = 5; // Ticks that are 0.8 mm apart on paper can then be counted.
const [PLAIN_PIXELS, NAMED_PIXELS] = [27, 61]; // The height of a scale with numbers only, and of one with named marks too.

class CloseUp {
  // `rims` are the base's scale, which is shown above, and the top disc's, below.
  constructor(parent, chart, rims) {
    Object.assign(this, { chart, rims, zoom: PIXELS_A_MILLIMETRE * rims[0].millimetres });
    this.box = element(parent, "div", { class: "close-up" });
    this.halves = rims.map((rim) => {
      const half = element(this.box, "div", { class: rim.isOnTop ? "half top" : "half" });
      const caption = element(half, "p", { "data-meets": rim.name });
      const depth = rim.scale.marks.length ? NAMED_PIXELS : PLAIN_PIXELS;
      const svg = element(half, "svg", { class: "picture", "aria-hidden": true, style: `height: ${depth}px` });
      element(svg, "line", { class: "edge", x1: "50%", x2: "50%", y1: 0, y2: "100%" });
      const strip = element(svg, "g", { class: "moving" });
      element(caption, "i", {}, rim.isArrow ? "" : chart.writer.join(rim.scale.label));
      return { rim, half, svg, strip, lift: rim.isOnTop ? -RIM_Y : depth - RIM_Y, value: element(caption, "b", { class: "bold" }) };
    });
    this.number = element(this.box, "b", { class: "badge", "aria-hidden": true });
  }

  // Makes the element by which a known's scale is slid. It covers both scales, unless the other is a known's too.
  buildHandle(rim, attributes) {
    const isShared = this.rims.every(({ name }) => this.chart.question.knowns.includes(name));
    return element(isShared ? this.halves[this.rims.indexOf(rim)].half : this.box, "div", { class: "slide", ...attributes });
  }

  // Draws both scales whole, in the present units.
  layOut() {
    this.width = this.halves[0].svg.getBoundingClientRect().width;
    this.letterings = this.halves.map(({ rim, strip }) => {
      strip.textContent = "";
      const lettering = new Lettering(strip, ...rim.measureStrip(this.zoom));
      rim.draw(lettering, this.zoom);
      rim.writeNames(lettering, this.zoom);
      return lettering;
    });
  }

  // Slides the scales until the base's `angle` is under the hairline, with the top disc turned by `turn`.
  // `word` returns the caption of a scale, given its name.
  show(angle, turn, word) {
    this.halves.forEach(({ rim, strip, lift, value }, n) => {
      const x = rim.findX(rim.wrap(rim.isOnTop ? angle - turn : angle), this.zoom);
      strip.style.transform = `translate(${(this.width / 2 - x).toFixed(2)}px, ${lift}px)`;
      // Cut by the view's edge, "25" would pass for "5".
      this.letterings[n].boxes.forEach(({ left, right, written }) => written.classList.toggle("cut", Math.max(x - left, right - x) > this.width / 2));
      value.textContent = rim.isArrow ? "" : word(rim.name);
    });
  }
}

// A known value of a wheel. Its handle is its scale in an enlarged view, which is slid sideways or tapped.
class SlidingKnown extends Known {
  buildHandle(attributes) {
    this.rim = this.chart.rims.find(({ name }) => name === this.name);
    const closeUp = this.chart.closeUps.find(({ rims }) => rims.includes(this.rim));
    const [handle, { zoom }] = [closeUp.buildHandle(this.rim, attributes), closeUp];
    let grip;
    handle.addEventListener("pointerdown", (event) => {
      if (event.button) return;
      handle.setPointerCapture(event.pointerId);
      grip = { x: event.clientX, y: event.clientY, angle: this.angle, hasMoved: false };
    });
    handle.addEventListener("pointermove", ({ pointerId, clientX, clientY }) => {
      if (!handle.hasPointerCapture(pointerId)) return;
      // A finger that sets off up or down is scrolling the page.
      if (Math.abs(clientX - grip.x) > Math.max(TREMBLE_PIXELS, Math.abs(clientY - grip.y))) grip.hasMoved = true;
      if (grip.hasMoved) this.slideTo(grip.angle + (clientX - grip.x) / zoom, zoom, TAP_REACH_PIXELS);
    });
    handle.addEventListener("click", ({ clientX, clientY }) => {
      if (!grip || grip.hasMoved) return;
      // A pupil points at the answer's scale to read it, so a tap counts only on this known's own half.
      const { left, width, top, bottom } = closeUp.halves.find(({ rim }) => rim === this.rim).half.getBoundingClientRect();
      if (clientY >= top && clientY <= bottom) this.slideTo(this.angle - (clientX - left - width / 2) / zoom, zoom, 2 * TAP_REACH_PIXELS);
    });
    return handle;
  }

  // The angle of the value on its disc or, while what is typed cannot be used, of the last value that could.
  get angle() { return this.rim.findAngle(this.lastGood); }

  // Moves to the value at an angle, or to a dot within `reach` pixels of it. `zoom` is the pixels for each radian.
  slideTo(angle, zoom, reach) {
    const { rim } = this;
    this.snap(rim.findValue(angle), (value) => Math.abs(rim.findAngle(value) - rim.clamp(angle)) * zoom, reach);
  }

  showHandle() { this.describeSlider(this.handle); }
}
