// The camera and the shaded geometry, seen from outside. The points come from the pipeline; this
// only lays them out on a canvas.
/* global index, change, byId, clamp, valueText, setPressed, themeColor, prepareCanvas,
   watchPointer, strokeLines, drawDot, drawLabel, drawWires, drawSelection, nearestVertex */
/* exported SideView */

// Yaw and pitch, in radians. At zero the viewer stands to the camera's right.
const VIEWPOINTS = {
  angle: [0.6, 0.36],
  side: [0, 0],
  top: [0, Math.PI / 2]
};

const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const combine = (a, p, b, q) => a.map((part, i) => part * p + b[i] * q);

class SideView {
  constructor() {
    this.canvas = byId('side');
    this.locate = (place) => this.toCanvas(place.world);
    watchPointer(this.canvas, {
      click: (point) => {
        const vertex = nearestVertex(this.view.geometries, this.locate, point, 10);
        if (vertex) change({...vertex, tab: 'vertex'});
      },
      drag: ([dx, dy]) =>
          this.turnTo([this.angles[0] + dx / 150, clamp(this.angles[1] + dy / 150, -1.57, 1.57)]),
      zoom: (factor) => {
        this.magnification = clamp(this.magnification * factor, 1 / 16, 64);
        this.draw();
      },
    });
    for (const [name, angles] of Object.entries(VIEWPOINTS)) {
      byId(`view-${name}`).onclick = () => {
        this.magnification = 1;
        this.turnTo(angles);
      };
    }
    this.magnification = 1;
    this.turnTo(VIEWPOINTS.angle);
    new ResizeObserver(() => this.draw()).observe(this.canvas);
  }

  show(view) {
    this.view = view;
    this.draw();
  }

  turnTo(angles) {
    this.angles = angles;
    for (const name in VIEWPOINTS) setPressed(byId(`view-${name}`), VIEWPOINTS[name] === angles);
    this.draw();
  }

  // The world's directions that run right and up on the canvas.
  chooseAxes(camera) {
    const [x, , z] = combine(camera.far[1], 1, camera.far[0], -1);
    const length = Math.hypot(x, z);
    const right = length > 0 ? [x / length, 0, z / length] : [1, 0, 0];
    const handedness = index.convention === 'unity' ? 1 : -1;
    const ahead = [-right[2] * handedness, 0, right[0] * handedness];
    const [yaw, pitch] = this.angles;
    const toViewer = combine(right, Math.cos(yaw), ahead, -Math.sin(yaw));
    this.axes = [
      combine(ahead, Math.cos(yaw), right, Math.sin(yaw)),
      combine([0, 1, 0], Math.cos(pitch), toViewer, -Math.sin(pitch)),
    ];
  }

  flatten(world) {
    return [dot(world, this.axes[0]), -dot(world, this.axes[1])];
  }

  // Frames the camera and the selection. On an orbit it leaves room for the whole turn, so that the
  // view holds still. Zooming in closes on the selection.
  frame({home, at, selection}) {
    const reach = Math.hypot(...combine(home.eye, 1, home.target, -1));
    const focus = selection.card ? selection.card.center : selection.place;
    const orbit = at.orbit ?
        this.axes.flatMap((axis) => [-reach, reach].map((r) => combine(home.target, 1, axis, r))) :
        [];
    const points = [home.eye, ...home.far, ...orbit, ...(focus && !at.orbit ? [focus.world] : [])];
    const flat = points.map((world) => this.flatten(world));
    const low = [0, 1].map((axis) => Math.min(...flat.map((point) => point[axis])));
    const high = [0, 1].map((axis) => Math.max(...flat.map((point) => point[axis])));
    this.room = [this.canvas.clientWidth, this.canvas.clientHeight];
    const fit = Math.min(
        ...this.room.map((side, axis) => Math.max(side - 56, 1) / (high[axis] - low[axis])));
    const closeness = focus ? Math.max(0, 1 - 1 / this.magnification) : 0;
    const middle = combine(low, 0.5, high, 0.5);
    this.middle =
        closeness ? combine(middle, 1 - closeness, this.flatten(focus.world), closeness) : middle;
    this.scale = fit * this.magnification;
    this.reach = reach;
  }

  toCanvas(world) {
    if (!world.every(Number.isFinite)) return null;
    return this.flatten(world).map(
        (at, axis) => this.room[axis] / 2 + (at - this.middle[axis]) * this.scale);
  }

  strokeWorld(context, lines, color) {
    strokeLines(context, lines.map((line) => line.map((world) => this.toCanvas(world))), color);
  }

  drawGround(context, target) {
    const HALF = 20;
    const spacing = 10 ** Math.round(Math.log10(this.reach / 5));
    const [x, z] = [target[0], target[2]].map((at) => Math.round(at / spacing));
    const point = (i, k) => [(x + i) * spacing, 0, (z + k) * spacing];
    const lines = [];
    for (let i = -HALF; i <= HALF; ++i)
      lines.push([point(i, -HALF), point(i, HALF)], [point(-HALF, i), point(HALF, i)]);
    this.strokeWorld(context, lines, '#ffffff09');
  }

  drawCamera(context, camera) {
    const loop = (corners) => [...corners, corners[0]];
    const edges = camera.near.map((corner, i) => [corner, camera.far[i]]);
    this.strokeWorld(context, [loop(camera.near), loop(camera.far), ...edges], '#bda2ff70');
    context.setLineDash([2, 4]);
    this.strokeWorld(context, [[camera.eye, camera.target]], '#bda2ff70');
    context.setLineDash([]);
    const [x, y] = this.toCanvas(camera.eye);
    drawDot(context, [x, y], 5, themeColor('violet'));
    drawLabel(context, 'camera', [x - 20, y - 11], themeColor('violet'));
  }

  draw() {
    if (!this.view) return;
    const {home, camera, geometries, selection} = this.view;
    const context = prepareCanvas(this.canvas);
    this.chooseAxes(home);
    this.frame(this.view);
    this.drawGround(context, home.target);
    for (const geometry of geometries) {
      // The more triangles, the fainter each, so that a dense mesh does not drown the rest.
      const strength = (geometry === selection.geometry ? 0.5 : 0.2) /
          Math.max(geometry.triangles.length / 8, 1) ** 0.3;
      drawWires(context, geometry, this.locate, `rgba(255, 255, 255, ${strength})`);
    }
    if (camera) this.drawCamera(context, camera);
    if (selection.geometry) drawSelection(context, selection, this.locate);
    const lost = selection.place && selection.place.lost;
    byId('card-facts').textContent = selection.card ?
        `centre ${
            valueText(selection.card.center.world.map((at) => Math.round(at * 1e4) / 1e4), 4)}` :
        (lost ? 'no position: shown where the mesh has it' : '');
  }
}
