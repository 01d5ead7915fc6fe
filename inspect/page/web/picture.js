// The rendered picture, with zoom, the overlay and picking.
/* global index, state, change, holdsTile, byId, element, swatch, bytesText, clamp, themeColor,
   prepareCanvas, watchPointer, MOST_DOTS, strokeLines, drawWires, drawSelection, nearestVertex */
/* exported PictureView */

const LARGEST_ZOOM = 96;
const ZOOM_FOR_GRID = 12;
const ZOOM_FOR_VALUES = 44;

class PictureView {
  constructor() {
    this.canvas = byId('picture');
    this.fitted = true;
    this.locate = (place) => place.pixel && this.toCanvas(place.pixel);
    watchPointer(this.canvas, {
      click: (point) => this.pick(point),
      drag: (moved) => this.moveTo(this.scale, this.origin.map((at, axis) => at + moved[axis])),
      hover: (point) => this.showReadout(point),
      zoom: (factor, point) => this.zoom(factor, point),
    });
    byId('zoom-in').onclick = () => this.zoom(2);
    byId('zoom-out').onclick = () => this.zoom(0.5);
    byId('zoom-fit').onclick = () => this.fit();
    new ResizeObserver(() => this.draw()).observe(this.canvas);
  }

  get room() {
    return [this.canvas.clientWidth, this.canvas.clientHeight];
  }

  get fittingScale() {
    const scale = Math.min(...this.room.map((side, axis) => (side - 16) / index.size[axis]));
    return clamp(scale >= 3 ? Math.floor(scale) : scale, 0.01, LARGEST_ZOOM);
  }

  toCanvas(pixel) {
    return pixel.map((at, axis) => this.origin[axis] + at * this.scale);
  }

  pixelAt(point) {
    return point.map((at, axis) => Math.floor((at - this.origin[axis]) / this.scale));
  }

  show(view) {
    if (!this.view || this.view.picture !== view.picture) this.colors = null;
    this.view = view;
    this.draw();
  }

  fit() {
    this.fitted = true;
    this.draw();
  }

  moveTo(scale, origin) {
    const half = this.room.map((side) => side / 2);
    this.scale = scale;
    this.origin =
        origin.map((at, axis) => clamp(at, half[axis] - index.size[axis] * scale, half[axis]));
    this.fitted = false;
    this.draw();
  }

  // With no point, it zooms about what is selected, and brings that to the middle.
  zoom(factor, point) {
    const scale = clamp(this.scale * factor, Math.min(this.fittingScale, 1), LARGEST_ZOOM);
    const middle = this.room.map((side) => side / 2);
    const {place, card} = this.view.selection;
    const chosen = state.tab === 'pixel' ? this.toCanvas(state.pixel.map((at) => at + 0.5)) :
                                           place && this.locate(card ? card.center : place);
    const from = point || chosen || middle;
    const to = point || middle;
    this.moveTo(
        scale, this.origin.map((at, axis) => to[axis] + (at - from[axis]) * scale / this.scale));
  }

  // A dense mesh would hide the picture, and leave no pixel to click.
  get showsMesh() {
    const {geometry} = this.view.selection;
    return state.tab === 'vertex' && state.overlay && geometry && geometry.places.size <= MOST_DOTS;
  }

  pick(point) {
    const {geometry} = this.view.selection;
    const vertex = this.showsMesh && nearestVertex([geometry], this.locate, point, 6);
    const pixel = this.pixelAt(point);
    if (vertex)
      change(vertex);
    else if (this.holds(pixel))
      change({tab: 'pixel', pixel, fragment: null, step: null});
  }

  holds(pixel) {
    return pixel.every((at, axis) => at >= 0 && at < index.size[axis]);
  }

  // Null if the picture is only a preview.
  colorAt([x, y]) {
    const {picture} = this.view;
    if (!picture || !picture.exact) return null;
    if (!this.colors) {
      const copy = Object.assign(element('canvas'), {width: picture.width, height: picture.height});
      const context = copy.getContext('2d');
      context.drawImage(picture, 0, 0);
      this.colors = context.getImageData(0, 0, picture.width, picture.height).data;
    }
    const first = 4 * (y * picture.width + x);
    return [...this.colors.subarray(first, first + 3)];
  }

  showReadout(point) {
    const pixel = point && this.view && this.pixelAt(point);
    const color = pixel && this.holds(pixel) && this.colorAt(pixel);
    byId('readout').replaceChildren(
        ...(color ? [pixel.join(', '), swatch(color), bytesText(color)] : []));
  }

  draw() {
    if (!this.view) return;
    if (this.fitted) {
      this.scale = this.fittingScale;
      this.origin =
          this.room.map((side, axis) => Math.round((side - index.size[axis] * this.scale) / 2));
    }
    const {picture, selection} = this.view;
    const context = prepareCanvas(this.canvas);
    const isPreview = picture && !picture.exact;
    context.imageSmoothingEnabled = isPreview || this.scale < 2;
    if (picture)
      context.drawImage(picture, ...this.origin, ...index.size.map((side) => side * this.scale));
    if (this.scale >= ZOOM_FOR_GRID) this.drawGrid(context);
    const lacking = state.tab === 'pixel' && !this.view.history && this.shadeMissingTiles(context);
    if (state.overlay && selection.geometry) {
      if (this.showsMesh) drawWires(context, selection.geometry, this.locate, '#ffffff26');
      drawSelection(context, selection, this.locate);
    }
    if (state.tab === 'pixel') this.drawCursor(context);

    byId('zoom-fit').textContent = `${Math.round(100 * this.scale)}%`;
    byId('axes-legend').hidden = !state.overlay || !selection.card;
    byId('picture-note').textContent = [
      !picture && 'This frame did not fit in the file',
      isPreview && 'A compressed preview',
      lacking && 'The file has no histories for the shaded part',
    ].filter(Boolean).join(' · ');
  }

  drawGrid(context) {
    const [left, top] = this.pixelAt([0, 0]).map((at) => Math.max(at, 0));
    const [right, bottom] =
        this.pixelAt(this.room).map((at, axis) => Math.min(at + 1, index.size[axis]));
    const lines = [];
    for (let x = left; x <= right; ++x) lines.push([[x, top], [x, bottom]]);
    for (let y = top; y <= bottom; ++y) lines.push([[left, y], [right, y]]);
    strokeLines(
        context, lines.map((line) => line.map((pixel) => this.toCanvas(pixel))), '#80808038');
    for (let y = top; y < bottom && this.scale >= ZOOM_FOR_VALUES; ++y) {
      for (let x = left; x < right; ++x) this.drawValues(context, [x, y]);
    }
  }

  drawValues(context, pixel) {
    const color = this.colorAt(pixel);
    if (!color) return;
    const [x, y] = this.toCanvas(pixel.map((at) => at + 0.5));
    context.fillStyle = color[0] + 2 * color[1] + color[2] > 480 ? '#000000b0' : '#ffffffb0';
    color.forEach((byte, i) => context.fillText(String(byte).padStart(3), x - 10, y - 8 + 12 * i));
  }

  // Says whether it shaded any. A frame with no histories at all is left as it is.
  shadeMissingTiles(context) {
    const side = index.tile_side;
    const missing = [];
    let tiles = 0;
    for (let y = 0; y < index.size[1]; y += side) {
      for (let x = 0; x < index.size[0]; x += side, ++tiles) {
        if (!['pixels', 'outlines'].some(
                (kind) => holdsTile(kind, this.view.at, x / side, y / side)))
          missing.push([x, y]);
      }
    }
    if (missing.length === tiles) return false;
    context.beginPath();
    for (const tile of missing) {
      const size = tile.map((at, axis) => Math.min(side, index.size[axis] - at) * this.scale);
      context.rect(...this.toCanvas(tile), ...size);
    }
    context.fillStyle = '#14171db0';
    context.fill();
    return missing.length > 0;
  }

  drawCursor(context) {
    const [x, y] = this.toCanvas(state.pixel.map((at) => at + 0.5));
    const r = Math.max(this.scale / 2, 3);
    const lines = [
      [[x - r, y - r], [x + r, y - r], [x + r, y + r], [x - r, y + r], [x - r, y - r]],
      ...[[1, 0], [-1, 0], [0, 1], [0, -1]].map(
          ([dx, dy]) => [r, r + 9].map((d) => [x + dx * d, y + dy * d])),
    ];
    strokeLines(context, lines, '#000', 4);
    strokeLines(context, lines, themeColor('ink'), 1.5);
  }
}
