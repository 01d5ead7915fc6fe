// Loads what the state asks for, shows it, and binds the controls.
/* global index, state, change, watchState, stateFromAddress, loadPicture, loadFrame, clamp,
   loadLongVertex, loadGeometry, loadHistory, byId, element, numberText, floatText, setPressed,
   stopsOf, currentStop, stopAfter, usesLibrary, showSource, PictureView, SideView, Scrubber,
   vertexPanel, chosenFragment, drawnVertices, pixelPanel, nearestVertex */

const OWN_FRAME = {
  time: 0,
  orbit: 0
};
const MOST_OUTLINED_DRAWS = 24;
const MOST_OUTLINED_BLOCKS = 8;
// Of each draw that is not selected. A live page pays a request for each.
const BACKGROUND_BLOCKS = index.live || index.draws.length > 16 ? 1 : MOST_OUTLINED_BLOCKS;

let shown = null;
let busy = false;
let outdated = false;

const pictureView = new PictureView();
const sideView = new SideView();
const timeScrubber = new Scrubber('time', () => busy);
const orbitScrubber = new Scrubber('orbit', () => busy);

async function loadVertexTab(at) {
  const {draw, vertex} = state;
  const trace = await loadLongVertex(at, draw, vertex);
  if (!trace) return {trace, selection: {}};
  const geometry = await loadGeometry(at, draw, MOST_OUTLINED_BLOCKS, [vertex]);
  return {
    trace,
    selection: {geometry, vertex, place: trace.place, card: geometry.cards.get(trace.place.card)}
  };
}

async function loadPixelTab(at) {
  const history = await loadHistory(at, state.pixel);
  const trace = history && history.fragments[chosenFragment(history)];
  if (!trace) return {history, selection: {}};
  const triangle = drawnVertices(trace);
  const geometry = await loadGeometry(at, trace.draw_index, BACKGROUND_BLOCKS, triangle);
  return {history, trace, selection: {geometry, triangle}};
}

async function loadView() {
  const at = {time: state.time, orbit: state.orbit};
  const outlined = [...index.draws.keys()].slice(0, MOST_OUTLINED_DRAWS);
  const [tab, picture, camera, home, ...outlines] = await Promise.all([
    state.tab === 'vertex' ? loadVertexTab(at) : loadPixelTab(at),
    loadPicture(at),
    loadFrame(at),
    loadFrame(OWN_FRAME),
    ...outlined.map((draw) => loadGeometry(at, draw, BACKGROUND_BLOCKS)),
  ]);
  const {geometry} = tab.selection;
  const geometries =
      geometry ? [geometry, ...outlines.filter(({draw}) => draw !== geometry.draw)] : outlines;
  const {trace} = tab;
  const stops = trace ? stopsOf(trace, index.draws[trace.draw_index ?? state.draw]) : [];
  // Another vertex or frame may take other branches: stay on the same line, not the same row.
  const stays = shown && state.step === shown.current && shown.stops[shown.current];
  const current = currentStop(stops, stays && stays.key);
  return {...tab, at, picture, camera, home, geometries, stops, current};
}

// The draw's vertex and instance, and how many it has of each.
function vertexPlace() {
  const {vertices = 0, mesh_vertices: inMesh = 0} = index.draws[state.draw] || {};
  const count = Math.max(inMesh, 1);
  const instance = Math.floor(state.vertex / count);
  return {vertex: state.vertex % count, instance, count, instances: Math.ceil(vertices / count)};
}

function traceCommand({at, camera, trace, stops}) {
  const {vertex, instance, instances} = vertexPlace();
  const words = [index.command];
  if (camera && at.time) words.push(`--time ${floatText(camera.time)}`);
  if (camera && at.orbit)
    words.push(`--set 'camera.position=[${camera.eye.map(floatText).join(', ')}]'`);
  if (state.tab === 'pixel')
    words.push(`--pixel ${state.pixel}`);
  else if (index.draws.length)
    words.push(`--draw ${index.draws[state.draw].argument} --vertex ${vertex}`);
  if (state.tab === 'vertex' && instances > 1) words.push(`--instance ${instance}`);
  if (state.library && usesLibrary(trace)) words.push('--enter-library');
  if (stops.some(({type}) => type === 'gap')) words.push('--max-steps 100000');
  if (state.precision) words.push('--precision');
  return words.join(' ');
}

function missingNote({at}) {
  const draw = index.draws[state.draw];
  if (state.tab === 'vertex' && !(draw && draw.vertices))
    return element('p.note', 'There are no vertices here.');
  const what = state.tab === 'vertex' ? 'this vertex' : 'the history of this pixel';
  const back = element('button', 'Show it in the scene\'s own frame');
  back.id = 'own-frame';
  back.onclick = () => change(OWN_FRAME);
  return element('p.note',
      `The file does not hold ${what}${at.time || at.orbit ? ' in this frame' : ''}. `,
      'The command below prints it, and ', element('code', 'inspect --serve'), ' shows every one.',
      (at.time > 0 || at.orbit > 0) && [element('br'), back]);
}

function showTrace(view) {
  const pane = byId('trace');
  const hadFocus = pane.contains(document.activeElement);
  let content = missingNote(view);
  if (view.history)
    content = pixelPanel(view.history, view);
  else if (view.trace)
    content = vertexPanel(view.trace, view);
  pane.replaceChildren(element('div', content));
  const heading = pane.querySelector('[aria-expanded="true"]');
  if (heading && hadFocus) heading.focus({preventScroll: true});
  const target = (state.step === null && heading) || pane.querySelector('.current');
  if (target) reveal(pane, target);
}

// Unlike scrollIntoView, this leaves the page itself where it is.
function reveal(pane, target) {
  const MARGIN = 64;
  const lowest = target.offsetTop + target.offsetHeight + MARGIN - pane.clientHeight;
  pane.scrollTop = Math.min(Math.max(pane.scrollTop, lowest), target.offsetTop - MARGIN);
}

function showControls(view) {
  for (const tab of ['vertex', 'pixel']) {
    setPressed(byId(`tab-${tab}`), state.tab === tab);
    byId(`${tab}-picker`).hidden = state.tab !== tab;
  }
  byId('debugger').className = state.tab;
  byId('debugger').classList.toggle('file', index.draws.some((draw) => draw.from_file));
  setPressed(byId('toggle-precision'), state.precision);
  setPressed(byId('toggle-overlay'), state.overlay);
  setPressed(byId('toggle-library'), Boolean(state.library));
  byId('toggle-library').hidden = !usesLibrary(view.trace);
  byId('scope-steps').hidden =
      !view.stops.some(({type}) => ['call', 'iteration'].includes(type));
  const {vertex, instance, count, instances} = vertexPlace();
  byId('draw').value = state.draw;
  Object.assign(byId('vertex'), {max: count - 1, value: vertex});
  byId('vertex-count').textContent = instances > 1 ? 'of' : `0–${count - 1}`;
  Object.assign(byId('instance'), {hidden: instances < 2, max: instances - 1, value: instance});
  ['x', 'y'].forEach((name, axis) => {
    Object.assign(byId(`pixel-${name}`), {max: index.size[axis] - 1, value: state.pixel[axis]});
  });
  byId('step-back').disabled = view.current <= 0;
  byId('step-forward').disabled = view.current >= view.stops.length - 1;
  byId('command').textContent = byId('command').title = traceCommand(view);
}

// The bar never shrinks, so that the layout holds still while a scrubber is dragged.
function showWarnings(warnings) {
  const bar = byId('warnings');
  bar.style.minHeight = `${bar.offsetHeight}px`;
  const lines = warnings.map((text) => element('p', text));
  if (bar.offsetHeight && !lines.length) lines.push(element('p.dim', 'No warnings in this frame'));
  bar.replaceChildren(...lines);
}

function show(view) {
  shown = view;
  if (state.step !== null && view.stops.length) state.step = view.current;
  showWarnings(view.camera ? view.camera.warnings : []);
  showControls(view);
  showTrace(view);
  showSource(view.stops, view.current);
  pictureView.show(view);
  sideView.show(view);
  timeScrubber.show(view, view.camera ? `${numberText(view.camera.time, 5)} s` : '');
  orbitScrubber.show(view, `${numberText(360 * view.at.orbit / index.orbit_steps, 4)}°`);
}

// One load at a time. If the state moves on meanwhile, what was loaded is never shown.
async function refresh() {
  outdated = true;
  if (busy) return;
  document.body.setAttribute('aria-busy', busy = true);
  try {
    let view = null;
    while (outdated) {
      outdated = false;
      view = await loadView();
    }
    show(view);
  } catch (error) {
    showWarnings([index.live ? `Is the server still running? ${error.message}` : error.message]);
    throw error;
  } finally {
    document.body.setAttribute('aria-busy', busy = false);
  }
}

function stepBy(count) {
  const from = state.step === null ? shown.current : Math.min(state.step, shown.stops.length - 1);
  change({step: Math.max(from + count, 0)});
}

// With `levels` of 0 it passes over a call or a round, and with 1 out of the one that it is in.
function stepPast(levels) {
  const stop = shown.stops[shown.current];
  if (stop) change({step: stopAfter(shown.stops, shown.current, stop.within.length - levels)});
}

function pickVertex(vertex, instance) {
  const {count, instances} = vertexPlace();
  change({vertex: clamp(instance, 0, instances - 1) * count + clamp(vertex, 0, count - 1)});
}

function moveInList(by) {
  if (state.tab === 'vertex')
    change({vertex: state.vertex + by});
  else if (shown.history)
    change({fragment: Math.max(chosenFragment(shown.history) + by, 0), step: null});
}

const showPixel = (pixel) => change({tab: 'pixel', pixel, fragment: null, step: null});
const showDraw = (draw) => change({tab: 'vertex', draw, vertex: 0, step: null});
const showTab = (tab) => change({tab, step: tab === state.tab ? state.step : null});

const ARROWS = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1]
};

const KEYS = {
  'v': () => showTab('vertex'),
  'p': () => showTab('pixel'),
  'd': () => showDraw((state.draw + 1) % index.draws.length),
  'h': () => change({precision: !state.precision}),
  'l': () => change({library: state.library ? 0 : 1}),
  'n': () => stepPast(0),
  'u': () => stepPast(1),
  'o': () => change({overlay: !state.overlay}),
  '[': () => timeScrubber.move(-1),
  ']': () => timeScrubber.move(1),
  ',': () => orbitScrubber.move(-1),
  '.': () => orbitScrubber.move(1),
  ' ': (event) =>
      (event.shiftKey || index.time_steps < 2 ? orbitScrubber : timeScrubber).togglePlaying(),
  '+': () => pictureView.zoom(2),
  '=': () => pictureView.zoom(2),
  '-': () => pictureView.zoom(0.5),
  '0': () => pictureView.fit(),
  '?': () => byId('help').showModal(),
};

function onArrow(event) {
  const [dx, dy] = ARROWS[event.key];
  if (event.shiftKey)
    showPixel([state.pixel[0] + dx, state.pixel[1] + dy]);
  else if (dx)
    stepBy(dx);
  else
    moveInList(dy);
}

// A control that has the focus keeps the keys that it needs.
function onKey(event) {
  if (!shown || event.ctrlKey || event.metaKey || event.altKey || byId('help').open) return;
  if (event.target.matches('input[type="number"], select')) return;
  if (event.key === ' ' && event.target.matches('button:focus-visible, summary')) return;
  if (event.key in ARROWS && event.target.matches('input')) return;
  const action = event.key in ARROWS ? onArrow : KEYS[event.key.toLowerCase()];
  if (!action) return;
  event.preventDefault();
  action(event);
}

async function copyCommand() {
  getSelection().selectAllChildren(byId('command'));
  if (navigator.clipboard)
    await navigator.clipboard.writeText(byId('command').textContent).catch(() => {});
}

function bindControls() {
  const onClick = {
    'tab-vertex': KEYS.v,
    'tab-pixel': KEYS.p,
    'toggle-precision': KEYS.h,
    'toggle-overlay': KEYS.o,
    'toggle-library': KEYS.l,
    'step-over': KEYS.n,
    'step-out': KEYS.u,
    'show-help': KEYS['?'],
    'step-back': () => stepBy(-1),
    'step-forward': () => stepBy(1),
    'copy-command': copyCommand,
  };
  for (const [id, action] of Object.entries(onClick)) byId(id).onclick = action;
  const numberIn = (id) => Number(byId(id).value);
  byId('draw').onchange = () => showDraw(numberIn('draw'));
  byId('vertex').onchange = byId('instance').onchange = () =>
      pickVertex(numberIn('vertex'), numberIn('instance'));
  byId('pixel-x').onchange = byId('pixel-y').onchange = () =>
      showPixel(['pixel-x', 'pixel-y'].map(numberIn));
  timeScrubber.onPlay = () => orbitScrubber.stop();
  orbitScrubber.onPlay = () => timeScrubber.stop();
  // After the mouse has used a control, the keys should step again.
  addEventListener('pointerup',
      (event) => event.target.matches('button, [type="range"]') && event.target.blur());
  addEventListener('keydown', onKey);
  addEventListener('hashchange', () => change(stateFromAddress()));
}

// Unless a vertex was asked for, the page opens at one that can be seen.
async function vertexInView() {
  if (index.start.vertex !== null || !index.draws.length) return {};
  const geometry = await loadGeometry(OWN_FRAME, state.draw, MOST_OUTLINED_BLOCKS);
  const first = geometry.places.get(0);
  if (!first || first.lost || (first.pixel && pictureView.holds(first.pixel))) return {};
  const middle = index.size.map((side) => side / 2);
  return nearestVertex([geometry], (place) => place.pixel, middle, Infinity);
}

async function start() {
  byId('facts').textContent = [
    index.size.join(' × '),
    `${index.color_space} colour`,
    index.samples > 1 && `${index.samples} samples`,
    `${index.convention} convention`,
  ].filter(Boolean).join('  ·  ');
  byId('mode').textContent = index.live ? 'live' : 'offline';
  byId('mode').classList.toggle('good', index.live);
  index.draws.forEach(
      (draw, i) => byId('draw').add(new Option(`${draw.name} · ${draw.shader}`, i)));
  bindControls();
  watchState(refresh);
  change({...await vertexInView(), ...stateFromAddress()});
}

start();
