// The shader's source, with the current line marked.
/* global index, byId, element, change */
/* exported showSource */

const KEYWORDS = 'auto class const constexpr else for if inline namespace operator return static ' +
    'struct template typename using void attribute break case continue default discard do in ' +
    'inout out switch uniform varying while highp mediump lowp ' +
    '(?:float|half|fixed|int|uint|bool)(?:[1-4](?:x[1-4])?)? [biu]?vec[2-4] mat[2-4]';

const TOKENS = new RegExp([
  /(?<comment>\/\/.*|\/\*.*?\*\/)/,
  /(?<string>"(?:\\.|[^"\\])*")/,
  new RegExp(`(?<keyword>#\\w+|\\b(?:${KEYWORDS.replace(/ /g, '|')})\\b)`),
  /(?<literal>\b\d[\w.']*)/,
  /(?<call>\b[a-z_]\w*(?=\())/,
  /\w+|[^]/,
].map((pattern) => pattern.source).join('|'), 'g');

function highlighted(line) {
  const parts = [''];
  for (const match of line.matchAll(TOKENS)) {
    const kind = Object.keys(match.groups).find((name) => match.groups[name]);
    if (kind)
      parts.push(element(`span.${kind}`, match[0]), '');
    else
      parts[parts.length - 1] += match[0];
  }
  return parts;
}

const listings = new Map();

function listingOf(file) {
  if (!listings.has(file)) {
    const lines = index.sources[file].split('\n').map((text, i) => {
      const line = element('div.line', highlighted(text));
      line.dataset.line = i + 1;
      line.dataset.indent = text.match(/^\s*/)[0];
      return line;
    });
    listings.set(file, element('div.listing', lines));
  }
  return listings.get(file);
}

// A click on a line goes to the next time that it runs, or else to the first.
function markLines(listing, file, stops, position) {
  for (const result of listing.querySelectorAll('.result')) result.remove();
  const targets = new Map();
  for (let ahead = stops.length; ahead > 0; --ahead) {
    const step = (position + ahead) % stops.length;
    if (stops[step].file === file) targets.set(stops[step].line, step);
  }
  for (const line of listing.children) {
    const step = targets.get(Number(line.dataset.line));
    line.className = step === undefined ? 'line' : 'line stop';
    line.onclick = step === undefined ? null : () => change({step});
  }
  const current = stops[position];
  const line = current.file === file && listing.children[current.line - 1];
  if (!line) return;
  line.classList.add('current');
  line.append(element('span.result', `${line.dataset.indent}→ ${current.result}`));
}

// An output has no line of its own, so the listing stays at the last stop that has one.
function showSource(stops, position) {
  const pane = byId('source');
  const placed = stops.slice(0, position + 1).reverse().find((stop) => stop.file);
  byId('source-name').textContent =
      placed ? `${placed.file.split('/').pop()}:${placed.line}` : 'Source';
  byId('source-name').title = placed ? placed.file : '';
  const within = stops[position] ? stops[position].within : [];
  byId('call-stack').textContent =
      within.map(({kind, name, iteration}) => (kind === 'call' ? name : `iteration ${iteration}`))
          .join(' › ');
  if (!placed || !index.sources[placed.file]) {
    const why = placed ? 'This file was not at hand when the page was made.' :
                         'This shader has no steps.';
    pane.replaceChildren(element('p.note', stops.length ? why : ''));
    return;
  }
  const listing = listingOf(placed.file);
  if (listing.parentNode !== pane) pane.replaceChildren(listing);
  markLines(listing, placed.file, stops, position);
  const line = listing.children[placed.line - 1];
  const offset = line ? line.offsetTop - pane.scrollTop : 0;
  if (line && (offset < pane.clientHeight / 8 || offset > pane.clientHeight * 3 / 4)) {
    pane.scrollTop = line.offsetTop - pane.clientHeight / 3;
  }
}
