/* exported Viewer */

const MOST_ZOOM = 128;
const ZOOM_FOR_VALUES = 56;
const FLICKER_MS = 450;

// The pictures that each mode needs. "side" makes do with either of its two.
const MODE_PICTURES = {
  side: ["expected", "actual"],
  slider: ["expected", "actual"],
  flicker: ["expected", "actual"],
  heat: ["heat"],
  range: ["low", "high"],
};

// Two canvases that share one zoom and one centre. It calls `onChange` after each repaint.
class Viewer {
  constructor(canvases, labels, onChange) {
    Object.assign(this, {canvases, labels, onChange});
    this.settings = {mode: "side", alpha: false, outlines: true, split: 0.5};
    this.show({}, [], null);
    canvases.forEach((canvas) => this.listen(canvas));
    window.addEventListener("resize", () => this.paint());
    setInterval(() => {
      this.flicked = !this.flicked;
      if (this.mode === "flicker") this.paint();
    }, FLICKER_MS);
  }

  show(pictures, highlights, pinned) {
    const all = Object.values(pictures);
    this.width = Math.max(1, ...all.map((picture) => picture.width));
    this.height = Math.max(1, ...all.map((picture) => picture.height));
    Object.assign(this, {pictures, highlights, pinned, hovered: null, fitted: true});
  }

  offers(mode) {
    return mode === "side" || MODE_PICTURES[mode].every((name) => name in this.pictures);
  }

  get mode() {
    return this.offers(this.settings.mode) ? this.settings.mode : "side";
  }

  set(settings) {
    Object.assign(this.settings, settings);
    this.paint();
  }

  fit() {
    this.fitted = true;
    this.paint();
  }

  // Centres a rectangle of pixels, with `margin` times its size in view.
  frame({x, y, width, height}, margin) {
    const {clientWidth, clientHeight} = this.canvases[0];
    const zoom = Math.min(clientWidth / width, clientHeight / height, 64 * margin) / margin;
    this.zoom = zoom >= 2 ? Math.floor(zoom) : zoom;
    this.centre = {x: x + width / 2, y: y + height / 2};
  }

  goTo(box) {
    this.fitted = false;
    this.frame(box, 1.5);
    this.paint();
  }

  pin(pixel) {
    if (this.contains(pixel)) Object.assign(this, {pinned: pixel, hovered: null});
    this.paint();
  }

  // The point `anchor` of the picture stays where it is on the screen.
  zoomBy(factor, anchor = this.centre) {
    const zoom = Math.min(Math.max(this.zoom * factor, 1 / 64), MOST_ZOOM);
    const pull = (axis) => anchor[axis] + (this.centre[axis] - anchor[axis]) * this.zoom / zoom;
    Object.assign(this, {centre: {x: pull("x"), y: pull("y")}, zoom, fitted: false});
    this.paint();
  }

  contains({x, y}) {
    return x >= 0 && y >= 0 && x < this.width && y < this.height;
  }

  // Where the picture's top left corner lies on the canvas.
  origin(canvas) {
    return {
      x: Math.round(canvas.clientWidth / 2 - this.centre.x * this.zoom),
      y: Math.round(canvas.clientHeight / 2 - this.centre.y * this.zoom),
    };
  }

  pointAt(canvas, x, y) {
    const origin = this.origin(canvas);
    return {x: (x - origin.x) / this.zoom, y: (y - origin.y) / this.zoom};
  }

  pixelAt(canvas, x, y) {
    const point = this.pointAt(canvas, x, y);
    return {x: Math.floor(point.x), y: Math.floor(point.y)};
  }

  listen(canvas) {
    let drag = null;
    canvas.addEventListener("wheel", (event) => {
      event.preventDefault();
      const pixels = event.deltaMode === 0 ? event.deltaY : 30 * event.deltaY;
      this.zoomBy(2 ** (-pixels / 240), this.pointAt(canvas, event.offsetX, event.offsetY));
    }, {passive: false});
    canvas.addEventListener("pointerdown", ({offsetX, offsetY, pointerId}) => {
      const toDivider = Math.abs(offsetX - this.settings.split * canvas.clientWidth);
      const onDivider = this.mode === "slider" && toDivider < 12;
      drag = {offsetX, offsetY, onDivider, centre: this.centre, moved: false};
      canvas.setPointerCapture(pointerId);
    });
    canvas.addEventListener("pointermove", (event) => {
      const pixel = this.pixelAt(canvas, event.offsetX, event.offsetY);
      this.hovered = this.contains(pixel) ? pixel : null;
      if (drag) this.follow(drag, event, canvas);
      this.paint();
    });
    canvas.addEventListener("pointerup", (event) => {
      if (drag && !drag.moved) this.pin(this.pixelAt(canvas, event.offsetX, event.offsetY));
      drag = null;
    });
    canvas.addEventListener("pointerleave", () => {
      drag = this.hovered = null;
      this.paint();
    });
  }

  follow(drag, event, canvas) {
    const [dx, dy] = [event.offsetX - drag.offsetX, event.offsetY - drag.offsetY];
    drag.moved = drag.moved || Math.hypot(dx, dy) > 3;
    if (drag.onDivider) {
      this.settings.split = Math.min(Math.max(event.offsetX / canvas.clientWidth, 0), 1);
    } else if (drag.moved) {
      this.centre = {x: drag.centre.x - dx / this.zoom, y: drag.centre.y - dy / this.zoom};
      this.fitted = false;
    }
  }

  // For each canvas, the names of its pictures: one, or the slider's two.
  get panes() {
    const names = MODE_PICTURES[this.mode].filter((name) => name in this.pictures);
    if (this.mode === "slider") return [names];
    if (this.mode === "flicker") return [[names[this.flicked ? 1 : 0]]];
    return names.map((name) => [name]);
  }

  paint() {
    const panes = this.panes;
    this.canvases.forEach((canvas, i) => (canvas.hidden = i >= panes.length));
    if (panes.length === 0) return;
    if (this.fitted) this.frame({x: 0, y: 0, width: this.width, height: this.height}, 1);
    panes.forEach((names, i) => this.paintPane(this.canvases[i], names));
    this.onChange();
  }

  paintPane(canvas, [first, second]) {
    const {clientWidth: width, clientHeight: height} = canvas;
    canvas.width = Math.round(width * devicePixelRatio);
    canvas.height = Math.round(height * devicePixelRatio);
    canvas.setAttribute("aria-label", this.labels[first]);
    const context = canvas.getContext("2d");
    context.scale(devicePixelRatio, devicePixelRatio);
    const divider = second ? Math.round(this.settings.split * width) : width;
    this.paintPicture(context, first, 0, divider);
    if (second) {
      this.paintPicture(context, second, divider, width);
      context.fillStyle = "#fff";
      context.fillRect(divider - 1, 0, 2, height);
      context.fillRect(divider - 4, height / 2 - 16, 8, 32);
    }
    if (this.settings.outlines) {
      this.highlights.forEach((box) => this.outline(context, box, "#ff7b72"));
    }
    if (this.pinned) this.outline(context, {...this.pinned, width: 1, height: 1}, "#6cb2ff");
    this.paintLabel(context, first, "left");
    if (second) this.paintLabel(context, second, "right");
  }

  paintPicture(context, name, left, right) {
    const picture = this.pictures[name];
    const {x, y} = this.origin(context.canvas);
    context.save();
    context.beginPath();
    context.rect(left, 0, right - left, context.canvas.clientHeight);
    context.clip();
    context.imageSmoothingEnabled = this.zoom < 1;
    context.drawImage(picture.canvas(this.settings.alpha && name !== "heat"), x, y,
      picture.width * this.zoom, picture.height * this.zoom);
    if (this.zoom >= ZOOM_FOR_VALUES && name !== "heat") this.paintValues(context, picture);
    context.restore();
  }

  paintValues(context, picture) {
    const canvas = context.canvas;
    const origin = this.origin(canvas);
    const first = this.pixelAt(canvas, 0, 0);
    const last = this.pixelAt(canvas, canvas.clientWidth, canvas.clientHeight);
    Object.assign(context, {font: "11px monospace", textAlign: "center", strokeStyle: "#8885"});
    for (let y = first.y; y <= last.y; ++y) {
      for (let x = first.x; x <= last.x; ++x) {
        const value = picture.at({x, y});
        if (!value) continue;
        const [left, top] = [origin.x + x * this.zoom, origin.y + y * this.zoom];
        const light = this.settings.alpha ? value[3] : (3 * value[0] + 6 * value[1] + value[2]) / 10;
        context.strokeRect(left, top, this.zoom, this.zoom);
        context.fillStyle = light > 128 ? "#000" : "#fff";
        value.forEach((level, channel) => context.fillText(
          "RGBA"[channel] + String(level).padStart(4),
          left + this.zoom / 2, top + this.zoom / 2 - 14 + 12 * channel));
      }
    }
  }

  // The line lies outside the box, and far enough out to be seen round a single pixel.
  outline(context, box, color) {
    const {x, y} = this.origin(context.canvas);
    const gap = Math.max(2, 6 - this.zoom * Math.min(box.width, box.height) / 2);
    for (const [strokeStyle, lineWidth] of [["#000", 3.5], [color, 1.5]]) {
      Object.assign(context, {strokeStyle, lineWidth});
      context.strokeRect(x + box.x * this.zoom - gap, y + box.y * this.zoom - gap,
        box.width * this.zoom + 2 * gap, box.height * this.zoom + 2 * gap);
    }
  }

  paintLabel(context, name, side) {
    const text = this.labels[name];
    context.font = "600 13px system-ui, sans-serif";
    const width = context.measureText(text).width + 16;
    const left = side === "left" ? 8 : context.canvas.clientWidth - 8 - width;
    context.fillStyle = "#282c36e6";
    context.fillRect(left, 8, width, 24);
    context.fillStyle = "#fff";
    context.fillText(text, left + 8, 25);
  }
}
