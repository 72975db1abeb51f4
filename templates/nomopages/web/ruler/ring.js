// A known value of a chart that is read with a ruler. Its handle is a ring on its scale.
/* global DRAG_REACH_PIXELS, Known, TREMBLE_PIXELS, element */
/* exported RingKnown */

const GRIP_PIXELS = 24;

class RingKnown extends Known {
  buildHandle(attributes) {
    const ring = element(this.chart.picture.handles, "g", { class: "handle", ...attributes });
    element(ring, "circle", { class: "grip", r: GRIP_PIXELS });
    element(ring, "circle", { class: "sign", r: 9 });
    ring.addEventListener("pointerdown", (event) => {
      ring.setPointerCapture(event.pointerId);
      ring.focus({ preventScroll: true });
      this.grasp = { ring: this.at, pointer: [event.clientX, event.clientY] };
    });
    // Browsers ignore touch-action inside an SVG, and would scroll the page.
    ring.addEventListener("touchstart", (event) => event.preventDefault(), { passive: false });
    ring.addEventListener("pointermove", (event) => { if (ring.hasPointerCapture(event.pointerId)) this.drag([event.clientX, event.clientY]); });
    ["focus", "blur"].forEach((kind) => ring.addEventListener(kind, () => this.chart.showFlag()));
    return ring;
  }

  // Moves the ring as far as the finger has moved, wherever on the ring the drag began.
  drag(pointer) {
    const shift = pointer.map((own, axis) => own - this.grasp.pointer[axis]);
    if (this.isHeld && Math.hypot(...shift) <= TREMBLE_PIXELS) return;
    this.moveNear(shift.map((own, axis) => own + this.grasp.ring[axis]), DRAG_REACH_PIXELS);
  }

  // Moves to the scale's point nearest the pointer, or to a dot within `reach` pixels of that point.
  moveNear(pointer, reach) {
    const { picture } = this.chart;
    const line = picture.findLine(this.name);
    const { place } = line.nearest(pointer, picture.project);
    const [x, y] = picture.locate(line, place);
    this.snap(line.value(place), (value) => Math.hypot(...picture.locate(line, line.placeOf(value)).map((own, axis) => own - [x, y][axis])), reach);
  }

  showHandle() {
    const { chart: { picture }, handle } = this;
    const line = picture.findLine(this.name);
    handle.style.display = line && !this.fault ? "" : "none";
    if (!line) return;
    this.at = picture.locate(line, line.placeOf(this.lastGood));
    handle.setAttribute("transform", `translate(${this.at.join(" ")})`);
    this.describeSlider(handle);
  }
}
