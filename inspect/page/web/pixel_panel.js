// One pixel: each fragment that reached it, in order.
/* global index, state, change, element, badge, swatch, bytesText, floatText, clamp, valueRow,
   givenRow, wideRow, stopRows */
/* exported chosenFragment, drawnVertices, pixelPanel */

const OUTCOME_NAMES = {
  written: 'written',
  culled: 'culled',
  discarded: 'discarded',
  depth: 'failed depth',
  stencil: 'failed stencil',
  coverage: 'removed by alpha'
};

function chosenFragment({fragments}) {
  const lastWritten = fragments.map((fragment) => fragment.outcome).lastIndexOf('written');
  return clamp(state.fragment === null ? lastWritten : state.fragment, 0, fragments.length - 1);
}

// As the page numbers them: on from one instance to the next.
function drawnVertices({vertices, instance, draw_index: draw}) {
  return vertices.map((vertex) => instance * index.draws[draw].mesh_vertices + vertex);
}

function vertexLinks(fragment) {
  const vertices = drawnVertices(fragment).slice(0, fragment.point ? 1 : 3);
  return element('div.row.given', element('span.name', fragment.point ? 'vertex' : 'vertices'),
      vertices.map((vertex, corner) => {
        const link = element('button.link', fragment.vertices[corner]);
        link.title = 'Trace this vertex';
        link.onclick = () => change({tab: 'vertex', draw: fragment.draw_index, vertex, step: null});
        return link;
      }));
}

function sampleRows(sample, draw) {
  const prefix = index.samples > 1 ? `sample ${sample.sample} ` : '';
  const verdict = (passed, text = 'passes') =>
      (passed ? badge(text, 'good') : badge('fails', 'bad'));
  if (sample.outcome === 'coverage') return wideRow(`${prefix}coverage`, 'removed by alpha');
  const stencil = 'stencil_before' in sample &&
      wideRow(`${prefix}stencil`, `${sample.stencil_before} → ${sample.stencil_after}`,
          verdict(sample.outcome !== 'stencil'));
  if (sample.outcome === 'stencil') return stencil;
  const passed = sample.outcome === 'written';
  return [
    stencil,
    wideRow(`${prefix}depth`,
        `${floatText(sample.depth)} ${draw.ztest} ${floatText(sample.stored_depth)}`,
        verdict(passed, draw.zwrite ? 'passes, stored' : 'passes')),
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
    element('h2', `Depth test and blend · ${draw.words.blend}`),
    'stencil_before' in fragment.samples[0] &&
        wideRow('stencil test',
            draw.words[fragment.front_facing ? 'front_stencil' : 'back_stencil']),
    draw.words.depth && wideRow('depth from', draw.words.depth),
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

function fragmentDetails(fragment, view) {
  const draw = index.draws[fragment.draw_index];
  if (!fragment.steps) return outlineDetails(fragment, draw);
  const title = draw.from_file ? 'Steps' : `Steps of ${draw.shader}`;
  return element('div.details', vertexLinks(fragment),
      !fragment.point && valueRow('barycentrics', fragment.barycentrics, fragment.digits),
      fragment.inputs.map((input) => givenRow(`in.${input.name}`, input, fragment.digits)),
      element('h2', fragment.outcome === 'culled' ? 'Steps, had it been shaded' : title),
      stopRows(fragment, view), mergeRows(fragment, draw));
}

function fragmentHeading(fragment, position, isOpen) {
  const written = fragment.samples.find((sample) => sample.outcome === 'written');
  const {vertices, mesh_vertices: count} = index.draws[fragment.draw_index];
  const instance = vertices > count ? `instance ${fragment.instance}, ` : '';
  const heading = element(`button.event.fragment.${written ? '' : 'rejected'}`,
      element('span.order', position + 1), element('span.title', fragment.draw),
      element('span.dim',
          `${instance}${fragment.point ? 'point' : 'triangle'} ${fragment.triangle}`),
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

function pixelPanel(history, view) {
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
            position === open && fragmentDetails(fragment, view),
  ]),
  ];
}
