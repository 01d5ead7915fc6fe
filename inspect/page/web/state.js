// What the person is looking at. It lives in the address too, so that a place can be shared.
/* global index, clamp */
/* exported state, change, watchState, stateFromAddress */

const state = {
  tab: index.start.pixel ? 'pixel' : 'vertex',
  draw: index.start.draw,
  vertex: index.start.vertex || 0,  // numbered on from one instance to the next
  pixel: index.start.pixel || index.size.map((side) => side >> 1),
  time: 0,
  orbit: 0,
  fragment: null,  // null for the last that was written
  step: null,      // null for the first that is not finite, or else the first
  precision: false,
  library: 0,  // 1 to enter the engines' helper functions
  overlay: true,
};

const NUMBERS_IN_ADDRESS = ['draw', 'vertex', 'time', 'orbit', 'fragment', 'step', 'library'];

let stateWatcher = () => {};
let addressTimer = 0;

function watchState(watcher) {
  stateWatcher = watcher;
}

function keepStateInRange() {
  const below = (value, count) => clamp(Math.floor(value) || 0, 0, Math.max(count - 1, 0));
  state.draw = below(state.draw, index.draws.length);
  state.vertex = below(state.vertex, index.draws.length ? index.draws[state.draw].vertices : 0);
  state.pixel = index.size.map((side, axis) => below(state.pixel[axis], side));
  state.time = below(state.time, index.time_steps);
  state.orbit = below(state.orbit, index.orbit_steps);
}

function writeAddress() {
  const numbers = NUMBERS_IN_ADDRESS.filter((key) => state[key] !== null);
  const parts = [...['tab', 'pixel'], ...numbers].map((key) => `${key}=${state[key]}`);
  history.replaceState(null, '', `#${parts.join('&')}`);
}

function change(changes) {
  // A file holds the frames along each scrubber, but not every pair of the two.
  if (!index.live && changes.time) state.orbit = 0;
  if (!index.live && changes.orbit) state.time = 0;
  Object.assign(state, changes);
  if (!index.live && state.time) state.orbit = 0;
  keepStateInRange();
  clearTimeout(addressTimer);
  addressTimer = setTimeout(writeAddress, 200);  // browsers limit how often it may change
  stateWatcher();
}

function stateFromAddress() {
  const given = new URLSearchParams(location.hash.slice(1));
  const changes = {};
  for (const key of NUMBERS_IN_ADDRESS) {
    if (given.has(key)) changes[key] = Math.floor(Number(given.get(key))) || 0;
  }
  if (given.has('pixel')) changes.pixel = given.get('pixel').split(',').map(Number);
  if (given.has('tab')) changes.tab = given.get('tab') === 'pixel' ? 'pixel' : 'vertex';
  return changes;
}
