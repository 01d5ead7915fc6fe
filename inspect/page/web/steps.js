// One run of a functor as rows. A "stop" is a row that stepping stops at: a step, a branch or an
// output.
/* global element, badge, swatch, numberText, valueText, clamp, change, state */
/* exported stopsOf, currentStop, valueRow, wideRow, stopRows */

function stopsOf(trace) {
  const stops = [];
  if (!trace.steps) return stops;  // a fragment in outline
  const measured = (position) => trace.precision && trace.precision.steps[position];
  const addBranchesBefore = (position) => trace.branches.forEach((branch, i) => {
    if (branch.steps_before !== position) return;
    const ways = trace.precision && trace.precision.branches[i];
    const label = branch.kind === 'discard' ? 'discard' : 'branch';
    const result = `${branch.formula} is ${branch.taken}`;
    stops.push({...branch, label, ways, result, value: Number(branch.taken)});
  });
  const addValue = (stop, position) => stops.push({
    ...stop,
    measured: measured(position),
    result: `${stop.name} = ${valueText(stop.value, trace.digits)}`,
  });

  trace.steps.forEach((step, position) => {
    addBranchesBefore(position);
    const namesakes = trace.steps.filter((other) => other.name === step.name);
    const label = namesakes.length > 1 ? `${step.name}#${namesakes.indexOf(step) + 1}` : step.name;
    addValue({...step, label}, position);
  });
  addBranchesBefore(trace.steps.length);
  Object.entries(trace.output).forEach(([name, value], i) => {
    const step = trace.steps.filter((other) => other.name === name).pop();
    if (step && String(step.value) === String(value)) return;
    addValue({name, value, label: `out.${name}`}, trace.steps.length + i);
  });
  return stops;
}

const firstNonFinite = (stops) =>
    stops.findIndex((stop) => ![stop.value].flat().every(Number.isFinite));

function currentStop(stops) {
  return clamp(state.step === null ? firstNonFinite(stops) : state.step, 0, stops.length - 1);
}

function numberCells(value, digits, style = '') {
  return [value].flat().map(
      (number) => element(`span.number.${style}.${Number.isFinite(number) ? '' : 'not-finite'}`,
          numberText(number, digits)));
}

function colorSample(label, value) {
  return /colou?r|texel/i.test(label) && value.length >= 3 &&
      swatch(value.map((part) => 255 * part));
}

function valueRow(label, value, digits, style = 'given') {
  const name = element('span.name', label, colorSample(label, value));
  name.title = label;
  return element(`div.row.${style}`, name, numberCells(value, digits));
}

const wideRow = (label, ...parts) =>
    element('div.row.given', element('span.name', label), element('span.wide', parts));

function errorText(error) {
  if (error === 0) return 'exact';
  if (!Number.isFinite(error)) return 'lost';
  return error < 0.001 ? `±${error.toExponential(0)}` : `±${numberText(100 * error, 2)}%`;
}

function halfCells({half}) {
  const style = half.collapsed ? 'half.collapsed' : 'half';
  return [
    element(`span.name.${style}`, `half ${errorText(half.error)}`),
    numberCells(half.value, 4, style)
  ];
}

// The scale is the square root of the relative margin, so that a near miss still shows its side.
function gauge({left, right, margin}) {
  const marker = element('i');
  const share = Math.min(margin / Math.max(Math.abs(left), Math.abs(right)), 1) || 0;
  marker.style.left = `${50 + 50 * Math.sign(left - right) * Math.sqrt(share)}%`;
  return element('span.gauge', marker);
}

function comparisonCells(test, digits) {
  const number = (value) => numberText(value, digits);
  const nearness = Number.isNaN(test.margin) ? element('span.not-finite', 'compares with NaN') : [
    gauge(test),
    element('span.dim', `${test.holds ? 'holds' : 'fails'} by ${numberText(test.margin, 4)}`)
  ];
  return element(
      'span.wide', `${number(test.left)} ${test.relation} ${number(test.right)}`, nearness);
}

function branchRow(branch, digits) {
  const differs = state.precision && branch.ways && branch.ways.half !== branch.ways.float;
  return element('div.row.stop.branch',
      element('span.name', branch.label, badge(String(branch.taken), branch.taken ? 'good' : '')),
      element('span.wide', branch.formula, differs && badge(`${branch.ways.half} in half`, 'bad')),
      element('span.end', branch.line),
      branch.comparisons.map((test) => comparisonCells(test, digits)));
}

function stepRow(step, digits) {
  const row = valueRow(step.label, step.value, digits, 'stop');
  row.append(element('span.end', step.line));
  if (state.precision && step.measured) row.append(...halfCells(step.measured).flat());
  return row;
}

function nonFiniteFinding(trace) {
  const origin = trace.non_finite_origin;
  const result = numberText(origin.result);
  return element('div.finding',
      element(
          'b', trace.first_non_finite ? `First ${result}` : `${result}, absorbed before any step`),
      element('span.dim', ` from ${origin.operation} `), element('code', origin.formula),
      element('div.mono', origin.operands.length ? `${origin.numbers} = ${result}` : result));
}

function stopRows(trace, stops) {
  const current = currentStop(stops);
  const rows = stops.map((stop, position) => {
    const row = stop.comparisons ? branchRow(stop, trace.digits) : stepRow(stop, trace.digits);
    row.classList.toggle('current', position === current);
    row.classList.toggle('ahead', position > current);
    row.addEventListener('click', () => change({step: position}));
    return row;
  });
  if (trace.non_finite_origin) rows.splice(firstNonFinite(stops) + 1, 0, nonFiniteFinding(trace));
  return rows;
}
