// One vertex: its inputs, its steps and where it lands.
/* global index, state, element, numberText, valueRow, givenRow, wideRow, stopRows */
/* exported vertexPanel */

const openSections = new Set();

function foldedSection(name, title, ...content) {
  const section = element('details', element('summary', title), content);
  section.open = openSections.has(name);
  section.ontoggle = () => (section.open ? openSections.add(name) : openSections.delete(name));
  return section;
}

function precisionFinding({precision}) {
  if (!precision) {
    return element(
        'p.note', 'The file has no half precision here. The command below prints it.');
  }
  const {first_half_collapse: collapse, time_tick: tick} = precision;
  return element(`div.finding.precision.${collapse ? '' : 'sound'}`,
      collapse ?
          [
            element('b', `Half collapses first in ${collapse.step}`), ', at ',
            element('code', collapse.formula)
          ] :
          'In half, every step keeps half of its bits or more.',
      precision.follows_source && element('div.dim', 'Only what the source declares so is half.'),
      tick && element('div.dim', `Time moves in ticks of ${numberText(tick.half, 3)} s in half.`));
}

function landingRows(trace) {
  if (trace.pixel) {
    return [
      valueRow('pixel', trace.pixel.slice(0, 2), trace.digits),
      valueRow('depth', trace.pixel[2], trace.digits)
    ];
  }
  return wideRow(
      'pixel', trace.place.lost ? 'none: its triangles are dropped' : 'none: behind the camera');
}

function vertexPanel(trace, view) {
  const given = (values) => values.map((value) => givenRow(value.name, value, trace.digits));
  const {shader} = index.draws[state.draw];
  const oddities = index.oddities[shader];
  return [
    state.precision && precisionFinding(trace),
    element('h2', 'Inputs'),
    given(trace.inputs),
    trace.uniforms.length > 0 &&
        foldedSection('uniforms', `Uniforms (${trace.uniforms.length})`, given(trace.uniforms)),
    element('h2', `Steps of ${shader}`),
    stopRows(trace, view),
    landingRows(trace),
    oddities.length > 0 &&
        foldedSection('oddities', `Known oddities (${oddities.length})`,
            element('ul', oddities.map((text) => element('li', text)))),
  ];
}
