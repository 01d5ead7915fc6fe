// The time and orbit sliders. Each track graphs the current step along it.
/* global index, state, change, loadVertex, stopsOf, byId, numberText, setPressed, themeColor,
   prepareCanvas, strokeLines */
/* exported Scrubber */

const PLAYING_INTERVAL_MS = 83;
const CURVE_COLORS = ['right', 'up', 'front', 'dim'];

class Scrubber {
  // `key` is "time" or "orbit".
  constructor(key, isBusy) {
    const part = (selector) => byId(key).querySelector(selector);
    Object.assign(this, {key, isBusy, steps: index[`${key}_steps`], timer: 0, curves: []});
    [this.button, this.slider, this.canvas, this.caption, this.output] =
        ['button', 'input', 'canvas', 'span', 'output'].map(part);
    this.slider.max = this.steps - 1;
    this.slider.disabled = this.button.disabled = this.steps < 2;
    this.slider.oninput = () => change({[key]: Number(this.slider.value)});
    this.button.onclick = () => this.togglePlaying();
    new ResizeObserver(() => this.drawCurves()).observe(this.canvas);
  }

  move(by) {
    change({[this.key]: (state[this.key] + by + this.steps) % this.steps});
  }

  stop() {
    clearInterval(this.timer);
    this.timer = 0;
    setPressed(this.button, false);
  }

  togglePlaying() {
    if (this.timer || this.steps < 2) return this.stop();
    this.onPlay();
    this.timer = setInterval(() => this.isBusy() || this.move(1), PLAYING_INTERVAL_MS);
    setPressed(this.button, true);
  }

  show(view, text) {
    this.slider.value = view.at[this.key];
    this.output.textContent = text;
    const stop = state.tab === 'vertex' && view.stops[view.current];
    const other = this.key === 'time' ? {orbit: view.at.orbit} : {time: view.at.time};
    const along = index.live ? other : {time: 0, orbit: 0};
    const subject = JSON.stringify(stop && [state.draw, state.vertex, stop.key, along]);
    if (subject === this.subject) return;
    this.subject = subject;
    this.setCurves(
        [], this.key === 'time' && this.steps < 2 ? 'no shader here reads the time' : '');
    if (stop && 'value' in stop && this.steps > 1) this.loadCurves(stop, along).catch(() => {});
  }

  // Gives up as soon as another step is chosen. A frame in which the step does not run has null.
  async loadCurves({label, key, value: own}, along) {
    const {subject} = this;
    const {draw, vertex} = state;
    const values = [];
    for (let i = 0; i < this.steps; ++i) {
      const trace = await loadVertex({...along, [this.key]: i}, draw, vertex);
      if (!trace || subject !== this.subject) return;
      const stop = stopsOf(trace, index.draws[draw]).find((other) => other.key === key);
      values.push(stop ? [stop.value].flat() : null);
    }
    const curveOf = (_, component) => values.map((value) => value && value[component]);
    this.setCurves([own].flat().map(curveOf), label);
  }

  setCurves(curves, label) {
    const finite = curves.flat().filter(Number.isFinite);
    this.curves = curves;
    this.range = [Math.min(...finite), Math.max(...finite)];
    // Frames differ in their rounding, which must not pass for a change.
    const [low, high] = this.range;
    if (high - low < Math.abs(low) / 2 ** 14) this.range.fill(low);
    const ends = [...new Set(this.range.map((end) => numberText(end, 3)))];
    this.caption.textContent = finite.length ? `${label}: ${ends.join(' to ')}` : label;
    this.drawCurves();
  }

  drawCurves() {
    const context = prepareCanvas(this.canvas);
    const x = (i) => 2 + (this.canvas.clientWidth - 4) * i / (this.steps - 1);
    const height = this.canvas.clientHeight;
    const ticks = [...Array(this.steps).keys()].map((i) => [[x(i), height - 3], [x(i), height]]);
    strokeLines(context, ticks, themeColor('line'));
    this.curves.forEach((curve, component) => {
      const [low, high] = this.range;
      const y = (value) =>
          height - 5 - (height - 10) * (high > low ? (value - low) / (high - low) : 0.25);
      const points = curve.map((value, i) => Number.isFinite(value) && [x(i), y(value)]);
      const color = themeColor(this.curves.length > 1 ? CURVE_COLORS[component] : 'ink');
      strokeLines(context, points.slice(1).map((point, i) => [points[i], point]), color, 1.25);
      const gaps =
          points.map((point, i) => [!point && curve[i] !== null && [x(i), 0], [x(i), height]]);
      strokeLines(context, gaps, themeColor('nan'), 3);
    });
  }
}
