// Small tools for elements, numbers and canvases. Text only ever enters the page as text.
/* exported byId, element, clamp, numberText, floatText, valueText, swatch, bytesText, badge,
   setPressed, themeColor, prepareCanvas, watchPointer */

const byId = (id) => document.getElementById(id);

// `element('div.row.current', child, 'text')`. Children may be nested lists, null or false.
function element(selector, ...children) {
  const [tag, ...classes] = selector.split('.');
  const made = document.createElement(tag);
  made.classList.add(...classes.filter(Boolean));
  made.append(...children.flat(Infinity).filter((child) => child || child === 0));
  return made;
}

const clamp = (value, low, high) => Math.max(low, Math.min(high, value));

// With `digits` of Infinity, a whole number keeps them all.
function numberText(value, digits = 6) {
  if (Number.isNaN(value)) return 'NaN';
  if (!Number.isFinite(value)) return value > 0 ? 'inf' : '-inf';
  if (digits === Infinity) return String(value);
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-3 || size >= 1e7)) {
    return Number(value.toPrecision(Math.min(digits, 4))).toExponential();
  }
  return String(Number(value.toPrecision(digits)));
}

// With as many digits as tell this float from its neighbours.
function floatText(value) {
  for (let digits = 1; digits < 9; ++digits) {
    const short = Number(value.toPrecision(digits));
    if (Math.fround(short) === value) return String(short);
  }
  return value.toPrecision(9);
}

function valueText(value, digits) {
  if (!Array.isArray(value)) return numberText(value, digits);
  return `(${value.map((number) => numberText(number, digits)).join(', ')})`;
}

// Takes bytes, and ignores alpha as a screen does.
function swatch([red, green, blue]) {
  const made = element('span.swatch');
  made.style.background = `rgb(${red || 0}, ${green || 0}, ${blue || 0})`;
  return made;
}

const bytesText = (color) =>
    element('span.bytes', color.map((byte) => String(byte).padStart(3)).join(' '));

const badge = (text, kind = '') => element(`span.badge.${kind}`, text);

const setPressed = (button, pressed) => button.setAttribute('aria-pressed', pressed);

const themeColor = (name) => getComputedStyle(document.body).getPropertyValue(`--${name}`);

// Clears the canvas, and gives a context whose unit is the CSS pixel.
function prepareCanvas(canvas) {
  canvas.width = Math.round(canvas.clientWidth * devicePixelRatio);
  canvas.height = Math.round(canvas.clientHeight * devicePixelRatio);
  const context = canvas.getContext('2d');
  context.scale(devicePixelRatio, devicePixelRatio);
  context.lineJoin = 'round';
  context.font = `11px ${themeColor('mono')}`;
  return context;
}

// Tells clicks from drags. Each handler gets a point in the canvas, or for `drag` a movement.
function watchPointer(canvas, {click, drag, hover = () => {}, zoom}) {
  const DRAG_THRESHOLD = 4;
  const pointOf = (event) => {
    const box = canvas.getBoundingClientRect();
    return [event.clientX - box.left, event.clientY - box.top];
  };
  let held = null;
  canvas.addEventListener('pointerdown', (event) => {
    if (event.button !== 0) return;
    held = {point: pointOf(event), dragged: false};
    canvas.setPointerCapture(event.pointerId);
  });
  canvas.addEventListener('pointermove', (event) => {
    const point = pointOf(event);
    if (!held) return hover(point);
    const moved = [point[0] - held.point[0], point[1] - held.point[1]];
    if (!held.dragged && Math.hypot(...moved) < DRAG_THRESHOLD) return;
    held = {point, dragged: true};
    drag(moved);
  });
  canvas.addEventListener('pointerup', (event) => {
    if (held && !held.dragged) click(pointOf(event));
    held = null;
  });
  canvas.addEventListener('pointercancel', () => (held = null));
  canvas.addEventListener('pointerleave', () => hover(null));
  canvas.addEventListener('wheel', (event) => {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
    zoom(2 ** (-clamp(pixels, -240, 240) / 240), pointOf(event));
  }, {passive: false});
}
