// The stops of one run as rows.
/* global element, badge, swatch, numberText, change, state, firstNonFinite, lookupSource,
   footprints */
/* exported valueRow, givenRow, wideRow, stopRows */

// With more lookups than this, only the current one shows its texels.
const MOST_OPEN_LOOKUPS = 2;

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

const givenRow = (label, {value, whole}, digits) =>
    valueRow(label, value, whole ? Infinity : digits);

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

function stepRow(step) {
  const row = valueRow(step.label, step.value, step.digits, 'stop');
  row.append(element('span.end', step.line));
  if (state.precision && step.measured) row.append(...halfCells(step.measured).flat());
  return row;
}

function scopeRow(scope) {
  const remark = scope.type === 'gap' ? 'left out; the command below prints them' : scope.name;
  const name = element('span.name', scope.label);
  name.title = scope.label;
  return element(`div.row.stop.${scope.type}`, name,
      scope.type === 'call' ? 'value' in scope && numberCells(scope.value, scope.digits) :
                              element('span.wide.dim', remark),
      element('span.end', scope.line));
}

function lookupRow(lookup, digits, isOpen) {
  const name = element('span.name', lookup.label, swatch(lookup.value.map((part) => 255 * part)));
  const detail = (label, ...cells) => [element('span.name.detail', label), cells];
  return element('div.row.stop.lookup', name, numberCells(lookup.value, digits),
      element('span.end', lookup.line), isOpen && [
        detail('at', numberCells(lookup.uv, digits, 'detail')),
        detail('mip level',
            element('span.wide.detail',
                `${numberText(lookup.level, digits)} · ${lookupSource(lookup)}`)),
        footprints(lookup, digits),
      ]);
}

function stopRow(trace, stop, isCurrent) {
  if (stop.type === 'step') return stepRow(stop);
  if (stop.type === 'branch') return branchRow(stop, trace.digits);
  if (stop.type !== 'lookup') return scopeRow(stop);
  return lookupRow(stop, trace.digits, isCurrent || trace.lookups.length <= MOST_OPEN_LOOKUPS);
}

function nonFiniteFinding(trace) {
  const origin = trace.non_finite_origin;
  const result = numberText(origin.result);
  return element('div.finding',
      element(
          'b', trace.first_non_finite ? `First ${result}` : `${result}, absorbed before any step`),
      element('span.dim', ` from ${origin.operation} `), element('code', origin.formula),
      origin.file && element('span.dim', ` at ${origin.file.split('/').pop()}:${origin.line}`),
      element('div.mono', origin.operands.length ? `${origin.numbers} = ${result}` : result));
}

function stopRows(trace, {stops, current}) {
  const rows = stops.map((stop, position) => {
    const row = stopRow(trace, stop, position === current);
    row.style.setProperty('--depth', stop.within.length);
    row.classList.toggle('current', position === current);
    row.classList.toggle('ahead', position > current);
    row.addEventListener('click', () => change({step: position}));
    return row;
  });
  if (trace.non_finite_origin) rows.splice(firstNonFinite(stops) + 1, 0, nonFiniteFinding(trace));
  return rows;
}
