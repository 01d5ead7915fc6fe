// One pixel: each fragment that reached it, in order.
/* global index, state, change, element, badge, swatch, bytesText, numberText, floatText, clamp,
   valueRow, wideRow, stopRows */
/* exported chosenFragment, pixelPanel */

const OUTCOME_NAMES = {
  written: 'written',
  culled: 'culled',
  discarded: 'discarded',
  depth: 'failed depth'
};

function chosenFragment({fragments}) {
  const lastWritten = fragments.map((fragment) => fragment.outcome).lastIndexOf('written');
  return clamp(state.fragment === null ? lastWritten : state.fragment, 0, fragments.length - 1);
}

function vertexLinks(fragment) {
  return element(
      'div.row.given', element('span.name', 'vertices'), fragment.vertices.map((vertex) => {
        const link = element('button.link', vertex);
        link.title = 'Trace this vertex';
        link.onclick = () => change({tab: 'vertex', draw: fragment.draw_index, vertex, step: null});
        return link;
      }));
}

function texelCard(texel, digits) {
  const percent = digits < 6 ? Math.round(100 * texel.weight) : numberText(100 * texel.weight, 3);
  return element('div.texel', swatch(texel.color),
      element(
          'span', element('b', `${percent}%`), ` ${texel.x},${texel.y}\n`, texel.color.join(' ')));
}

// The rows are laid out as they lie in the image file.
function footprint(lookup, level, digits) {
  const texels = lookup.texels.filter((texel) => texel.level === level);
  if (index.convention === 'unity') texels.push(...texels.splice(0, 2));
  return element('figure.footprint', element('figcaption', `texels of level ${level}`),
      texels.map((texel) => texelCard(texel, digits)));
}

function lookupRows(lookup, draw, digits) {
  const levels = [...new Set(lookup.texels.map((texel) => texel.level))];
  return [
    element('h2', `Texture lookup · ${draw.filter}, ${draw.wrap}`),
    valueRow('uv', lookup.uv, digits),
    valueRow('mip level', lookup.level, digits),
    element('div.footprints', levels.map((level) => footprint(lookup, level, digits))),
  ];
}

function sampleRows(sample, draw) {
  const prefix = index.samples > 1 ? `sample ${sample.sample} ` : '';
  const passed = sample.outcome === 'written';
  return [
    wideRow(`${prefix}depth`,
        `${floatText(sample.depth)} ${draw.ztest} ${floatText(sample.stored_depth)}`,
        passed ? badge(draw.zwrite ? 'passes, stored' : 'passes', 'good') : badge('fails', 'bad')),
    passed &&
        wideRow(`${prefix}colour`, swatch(sample.before), bytesText(sample.before), '→',
            swatch(sample.after), bytesText(sample.after)),
  ];
}

function mergeRows(fragment, draw) {
  const covered = index.samples > 1 &&
      wideRow('covers samples', fragment.samples.map(({sample}) => sample).join(', '));
  if (fragment.outcome === 'culled') {
    return [
      element('h2', 'Culled'),
      wideRow('why', `it shows its ${draw.cull}, and cull is "${draw.cull}"`), covered
    ];
  }
  if (fragment.outcome === 'discarded') {
    const why = fragment.below_alpha_cutoff ? `alpha is below the cutoff of ${draw.alpha_cutoff}` :
                                              'by the shader';
    return [element('h2', 'Discarded'), wideRow('why', why), covered];
  }
  return [
    element('h2', `Depth test and blend · ${draw.blend}`),
    fragment.samples.map((sample) => sampleRows(sample, draw))
  ];
}

function outlineDetails(fragment, draw) {
  const sampleRow = ({sample, outcome, after}) =>
      wideRow(index.samples > 1 ? `sample ${sample}` : 'colour',
          outcome === 'written' ? [swatch(after), bytesText(after)] : OUTCOME_NAMES[outcome]);
  return element('div.details', vertexLinks(fragment),
      ['culled', 'discarded'].includes(fragment.outcome) ? mergeRows(fragment, draw) :
                                                           fragment.samples.map(sampleRow),
      element('p.note', 'The file has no room for the shading of this part of the picture. ',
          'The command below prints it, and ', element('code', 'inspect --serve'),
          ' shows it all.'));
}

function fragmentDetails(fragment, stops) {
  const draw = index.draws[fragment.draw_index];
  if (!fragment.steps) return outlineDetails(fragment, draw);
  return element('div.details', vertexLinks(fragment),
      valueRow('barycentrics', fragment.barycentrics, fragment.digits),
      fragment.inputs.map(({name, value}) => valueRow(`in.${name}`, value, fragment.digits)),
      fragment.lookups.map((lookup) => lookupRows(lookup, draw, fragment.digits)),
      element('h2',
          fragment.outcome === 'culled' ? 'Steps, had it been shaded' : `Steps of ${draw.shader}`),
      stopRows(fragment, stops), mergeRows(fragment, draw));
}

function fragmentHeading(fragment, position, isOpen) {
  const written = fragment.samples.find((sample) => sample.outcome === 'written');
  const heading = element(`button.event.fragment.${written ? '' : 'rejected'}`,
      element('span.order', position + 1), element('span.title', fragment.draw),
      element('span.dim', `triangle ${fragment.triangle}`),
      badge(OUTCOME_NAMES[fragment.outcome], written ? 'good' : 'bad'),
      fragment.first_non_finite && badge('not finite', 'nan'),
      written && [bytesText(written.after), swatch(written.after)]);
  heading.setAttribute('aria-expanded', isOpen);
  heading.onclick = () => change({fragment: position, step: null});
  return heading;
}

function colorEvent(title, remark, color) {
  return element('div.event', element('span.order'), element('span.title', title),
      element('span.dim', remark), bytesText(color), swatch(color));
}

function pixelPanel(history, stops) {
  const {length} = history.fragments;
  const open = chosenFragment(history);
  const final = colorEvent(`Pixel ${state.pixel.join(', ')}`,
      `after ${length} fragment${length === 1 ? '' : 's'}${index.samples > 1 ? ', resolved' : ''}`,
      history.final);
  final.id = 'final';
  return [
    final,
    colorEvent('clear', '', index.clear),
    history.fragments.map(
        (fragment, position) => [fragmentHeading(fragment, position, position === open),
            position === open && fragmentDetails(fragment, stops),
  ]),
  ];
}
