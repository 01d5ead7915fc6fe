// One run of a stage as a list of "stops", which stepping stops at: steps, branches, lookups,
// calls, rounds of loops, and outputs.
/* global valueText, numberText, clamp, state */
/* exported stopsOf, currentStop, firstNonFinite, stopAfter, usesLibrary */

const isInLibrary = ({file}) => Boolean(file) && file.startsWith('<library>');

const usesLibrary = (trace) => Boolean(trace && trace.steps && trace.steps.some(isInLibrary));

// Whole numbers keep all their digits.
const digitsOf = (value, trace) => (value.whole ? Infinity : trace.digits);

function stepStops(trace) {
  const isNumbered = trace.steps.some((step) => step.number);
  const totals = new Map();
  const counts = trace.steps.map(({name}) => totals.set(name, totals.get(name) + 1 || 1).get(name));
  return trace.steps.map((step, position) => {
    const number = isNumbered ? step.number : totals.get(step.name) > 1 && counts[position];
    return valueStop(trace, step, number ? `${step.name}#${number}` : step.name, position);
  });
}

function valueStop(trace, step, label, position) {
  const digits = digitsOf(step, trace);
  const measured = trace.precision && trace.precision.steps[position];
  const result = `${step.name} = ${valueText(step.value, digits)}`;
  return {...step, type: 'step', label, digits, measured, result};
}

function branchStop(trace, branch, position) {
  return {
    ...branch,
    type: 'branch',
    label: branch.kind === 'discard' ? 'discard' : 'branch',
    ways: trace.precision && trace.precision.branches[position],
    result: `${branch.formula} is ${branch.taken}`,
    value: Number(branch.taken),
  };
}

function scopeStop(trace, scope) {
  const stop = {...scope, type: scope.kind, digits: digitsOf(scope, trace)};
  if (scope.kind === 'call') {
    const returned = 'value' in scope ? ` returns ${valueText(scope.value, stop.digits)}` : '';
    return {...stop, label: `${scope.name}()`, result: `${scope.name}()${returned}`};
  }
  const label = scope.kind === 'gap' ?
      `iterations ${scope.iteration} to ${scope.iteration + scope.count - 1}` :
      `iteration ${scope.iteration}`;
  return {...stop, label, result: scope.kind === 'gap' ? `${label} are left out` : label};
}

function lookupStop(trace, lookup) {
  const result = `${lookup.texture} at ${valueText(lookup.uv, trace.digits)}, level ${
      numberText(lookup.level, 3)} = ${valueText(lookup.value, trace.digits)}`;
  return {...lookup, type: 'lookup', label: lookup.texture, result};
}

const isExactWhole = (number) => Number.isInteger(number) && Math.abs(number) <= 2 ** 32;

// A discard ends a shader file, so what it would have returned is not shown.
function outputStops(trace, fromFile) {
  if (fromFile && trace.branches.some(({kind, taken}) => kind === 'discard' && taken)) return [];
  return Object.entries(trace.output).flatMap(([name, value], i) => {
    const step = trace.steps.filter((other) => other.name === name && !isInLibrary(other)).pop();
    if (step && String(step.value) === String(value)) return [];
    const output = {name, value, whole: [value].flat().every(isExactWhole), within: []};
    return valueStop(trace, output, `out.${name}`, trace.steps.length + i);
  });
}

// Gives each stop the calls and rounds that it lies `within`. Of a call that is stepped over, only
// lookups and discards are left, at the line of the call.
function placeInScopes(trace, stops) {
  const isShown = (stop) => state.library || !isInLibrary(stop);
  const around = (stop) => {
    const scope = trace.scopes[stop.scope];
    return scope ? [...around(scope), ...(isShown(scope) ? [scope] : [])] : [];
  };
  return stops.flatMap((stop) => {
    const within = around(stop);
    if (isShown(stop)) return {...stop, within};
    if (stop.type !== 'lookup' && stop.kind !== 'discard') return [];
    const {file, line} = within[within.length - 1] || {};
    return {...stop, within, file, line};
  });
}

function stopsOf(trace, {from_file: fromFile}) {
  if (!trace.steps) return [];  // a fragment in outline
  const stops = [
    ...stepStops(trace),
    ...trace.branches.map((branch, position) => branchStop(trace, branch, position)),
    ...trace.scopes.map((scope) => scopeStop(trace, scope)),
    ...trace.lookups.map((lookup) => lookupStop(trace, lookup)),
  ].sort((a, b) => a.order - b.order);
  const all = [...placeInScopes(trace, stops), ...outputStops(trace, fromFile)];
  // Runs differ in length, so the same stop of another run is found by this key.
  const seen = new Map();
  for (const stop of all) {
    const rounds = stop.within.map(({line, iteration}) => [line, iteration]);
    const site = JSON.stringify([stop.type, stop.name, stop.file, stop.line, rounds]);
    stop.key = `${site}${seen.set(site, seen.get(site) + 1 || 1).get(site)}`;
  }
  return all;
}

const firstNonFinite = (stops) =>
    stops.findIndex((stop) => stop.type === 'step' && ![stop.value].flat().every(Number.isFinite));

// `key` is that of the stop that was current in the run shown before.
function currentStop(stops, key) {
  const same = stops.findIndex((stop) => stop.key === key);
  if (same >= 0) return same;
  return clamp(state.step === null ? firstNonFinite(stops) : state.step, 0, stops.length - 1);
}

// The next stop that lies within no more than `depth` calls and rounds.
function stopAfter(stops, position, depth) {
  const next = stops.findIndex((stop, i) => i > position && stop.within.length <= depth);
  return next < 0 ? stops.length - 1 : next;
}
