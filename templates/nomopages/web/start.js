// Brings the page to life, once all the other scripts are loaded.
/* global RulerChart, WallSheet, WheelChart, charts */

// Wraps the rows of any table that is too wide, since the screen's edge would cut a number in half.
const fitter = new ResizeObserver((entries) => entries.forEach(({ target }) => {
  if (target.fittedTo === target.clientWidth) return;
  target.fittedTo = target.clientWidth;
  target.classList.remove("wrapped");
  target.classList.toggle("wrapped", target.scrollWidth > target.clientWidth);
}));
document.querySelectorAll(".wide").forEach((part) => fitter.observe(part));
document.querySelectorAll("section.chart").forEach((section) => {
  const data = JSON.parse(section.querySelector("script").textContent);
  charts.push(new (data.questions[0].steps[0].isWheel ? WheelChart : RulerChart)(section, data));
});
document.querySelectorAll("section.wall").forEach((section) => new WallSheet(section, JSON.parse(section.querySelector("script").textContent)));
