// Loads what the state asks for, shows it, and binds the controls.
/* global index, state, change, watchState, stateFromAddress, loadPicture, loadFrame, loadVertex,
   loadGeometry, loadHistory, byId, element, numberText, floatText, setPressed, stopsOf,
   currentStop, showSource, PictureView, SideView, Scrubber, vertexPanel, chosenFragment,
   pixelPanel, nearestVertex */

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
  const trace = await loadVertex(at, draw, vertex);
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
  const geometry = await loadGeometry(at, trace.draw_index, BACKGROUND_BLOCKS, trace.vertices);
  return {history, trace, selection: {geometry, triangle: trace.vertices}};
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
  const stops = tab.trace ? stopsOf(tab.trace) : [];
  return {...tab, at, picture, camera, home, geometries, stops, current: currentStop(stops)};
}

function traceCommand({at, camera}) {
  const words = [index.command];
  if (camera && at.time) words.push(`--time ${floatText(camera.time)}`);
  if (camera && at.orbit)
    words.push(`--set 'camera.position=[${camera.eye.map(floatText).join(', ')}]'`);
  if (state.tab === 'pixel')
    words.push(`--pixel ${state.pixel}`);
  else if (index.draws.length)
    words.push(`--draw ${index.draws[state.draw].argument} --vertex ${state.vertex}`);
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
    content = pixelPanel(view.history, view.stops);
  else if (view.trace)
    content = vertexPanel(view.trace, view.stops);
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
  setPressed(byId('toggle-precision'), state.precision);
  setPressed(byId('toggle-overlay'), state.overlay);
  const last = index.draws.length ? Math.max(index.draws[state.draw].vertices - 1, 0) : 0;
  byId('draw').value = state.draw;
  Object.assign(byId('vertex'), {max: last, value: state.vertex});
  byId('vertex-count').textContent = `0–${last}`;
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
    'show-help': KEYS['?'],
    'step-back': () => stepBy(-1),
    'step-forward': () => stepBy(1),
    'copy-command': copyCommand,
  };
  for (const [id, action] of Object.entries(onClick)) byId(id).onclick = action;
  const numberIn = (id) => Number(byId(id).value);
  byId('draw').onchange = () => showDraw(numberIn('draw'));
  byId('vertex').onchange = () => change({vertex: numberIn('vertex')});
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
