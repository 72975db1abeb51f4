// Working a question through on the chart, and by its formula.
/* global MOVES, evaluate, solveFormula */
/* exported readChart */

const FARTHEST_ROOT = 0.25; // A root further from the chart's reading than this fraction of its value is a different root.

// Reads the chart for the known `values`, and solves the formula from there. With `takesLast`, a line that meets a scale twice takes the second.
function readChart(chart, question, values, takesLast = false) {
  const { scales, variables } = chart;
  const known = [...scales].filter(([, { variable }]) => question.knowns.includes(variable));
  const places = new Map(known.map(([name, scale]) => [name, scale.placeOf(values.get(scale.variable))]));
  scales.forEach((scale) => { scale.takesLast = takesLast; });
  const edges = question.steps.map((step) => MOVES[step.kind](step, scales, places));
  scales.forEach((scale) => { scale.takesLast = false; });
  const missed = scales.get([...places.keys()].find((name) => Number.isNaN(places.get(name))));
  if (missed) return { places, edges, missed, unmet: [], cautions: [] };
  const read = new Map([...places].map(([name, place]) => [scales.get(name).variable, scales.get(name).value(place)]));
  question.knowns.forEach((name) => read.set(name, values.get(name)));
  const exact = solveFormula(chart.equations, read, question.unknowns, variables);
  const isFound = question.unknowns.every((name) => Math.abs(exact.get(name) - read.get(name)) <= FARTHEST_ROOT * variables.get(name).size(read.get(name)));
  const fails = ({ sides }) => {
    const [smaller, larger] = sides.map((side) => evaluate(side, isFound ? exact : read));
    return smaller > larger + 1e-9 * Math.abs(larger);
  };
  const unmet = chart.conditions.filter(fails);
  return { places, edges, read, exact: isFound ? exact : null, unmet, cautions: chart.cautions.filter(fails), isGood: !unmet.length };
}
