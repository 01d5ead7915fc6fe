// Draws geometry over the picture and in the side view. `locate` turns a place, which has `world`
// and `pixel`, into a point of the canvas, or null.
/* global index, themeColor */
/* exported MOST_DOTS, strokeLines, drawDot, drawLabel, drawWires, drawSelection, nearestVertex */

const OUTLINE = '#000000b0';
const MOST_DOTS = 600;

function strokeLines(context, lines, color, width = 1) {
  context.beginPath();
  for (const line of lines) {
    if (!line.every(Boolean)) continue;
    line.forEach((point, i) => (i ? context.lineTo(...point) : context.moveTo(...point)));
  }
  context.strokeStyle = color;
  context.lineWidth = width;
  context.stroke();
}

function strokeOutlined(context, lines, color, width) {
  strokeLines(context, lines, OUTLINE, width + 2);
  strokeLines(context, lines, color, width);
}

function drawDot(context, point, radius, color) {
  context.beginPath();
  context.arc(...point, radius, 0, 2 * Math.PI);
  context.fillStyle = color;
  context.strokeStyle = OUTLINE;
  context.lineWidth = 2;
  context.stroke();
  context.fill();
}

function drawLabel(context, text, [x, y], color) {
  context.strokeStyle = OUTLINE;
  context.lineWidth = 3;
  context.strokeText(text, x, y);
  context.fillStyle = color;
  context.fillText(text, x, y);
}

function drawCross(context, [x, y]) {
  const arms = [[[x - 4, y - 4], [x + 4, y + 4]], [[x - 4, y + 4], [x + 4, y - 4]]];
  strokeOutlined(context, arms, themeColor('nan'), 2);
}

function drawArrow(context, from, to, color) {
  const length = Math.hypot(to[0] - from[0], to[1] - from[1]);
  const angle = Math.atan2(to[1] - from[1], to[0] - from[0]);
  const size = Math.min(8, length / 2);
  const barb =
      (turn) => [to[0] - size * Math.cos(angle + turn), to[1] - size * Math.sin(angle + turn)];
  strokeOutlined(context, [[from, to], [barb(0.45), to, barb(-0.45)]], color, 2);
}

function triangleLines(geometry, triangles, locate) {
  const point = (vertex) => geometry.places.has(vertex) && locate(geometry.places.get(vertex));
  return triangles.map(([a, b, c]) => [a, b, c, a].map(point));
}

function drawWires(context, geometry, locate, color) {
  strokeLines(context, triangleLines(geometry, geometry.triangles, locate), color);
  if (!index.draws[geometry.draw].is_points) return;
  context.fillStyle = color;
  for (const point of [...geometry.places.values()].map(locate)) {
    if (point) context.fillRect(point[0] - 1, point[1] - 1, 2, 2);
  }
}

function drawVertices(context, geometry, locate, card) {
  const showsDots = geometry.places.size <= MOST_DOTS;
  for (const place of geometry.places.values()) {
    const point = locate(place);
    if (!point) continue;
    if (place.lost) {
      drawCross(context, point);
    } else if (showsDots && place.card === card) {
      drawDot(context, point, 3, '#fff');
    } else if (showsDots) {
      context.fillStyle = '#ffffff90';
      context.fillRect(point[0] - 1, point[1] - 1, 2, 2);
    }
  }
}

// The axes of a small card are lengthened, all alike, until they can be seen.
function drawAxes(context, card, locate) {
  const SHORTEST = 32;
  const center = locate(card.center);
  if (!center) return;
  const arms = ['front', 'right', 'up'].map((axis) => {
    const tip = locate(card[axis]) || center;
    return {axis, x: tip[0] - center[0], y: tip[1] - center[1]};
  });
  const longest = Math.max(...arms.map(({x, y}) => Math.hypot(x, y)));
  const stretch = longest > 0 ? Math.max(SHORTEST / longest, 1) : 0;
  for (const {axis, x, y} of arms) {
    const tip = [center[0] + x * stretch, center[1] + y * stretch];
    drawArrow(context, center, tip, themeColor(axis));
  }
  drawDot(context, center, 3, '#fff');
}

// `selection` has the draw's `geometry`, and a `triangle`, or a `vertex` with its `place` and
// `card`.
function drawSelection(context, {geometry, triangle, vertex, place, card}, locate) {
  const accent = themeColor('accent');
  if (triangle) {
    strokeOutlined(context, triangleLines(geometry, [triangle], locate), accent, 1.5);
    return;
  }
  if (!place) return;
  const onCard = geometry.triangles.filter(([a]) => geometry.places.get(a).card === place.card);
  context.setLineDash(place.lost ? [4, 4] : []);
  strokeLines(context, triangleLines(geometry, onCard, locate),
      place.lost ? themeColor('nan') : '#ffc454c0');
  context.setLineDash([]);
  drawVertices(context, geometry, locate, place.card);
  if (card) drawAxes(context, card, locate);
  const point = locate(place);
  if (!point) return;
  if (!place.lost) drawDot(context, point, 4.5, accent);
  const {vertices, mesh_vertices: count} = index.draws[geometry.draw];
  const instance = vertices > count ? ` of instance ${Math.floor(vertex / count)}` : '';
  drawLabel(context, `vertex ${vertex % count}${instance}${place.lost ? ': NaN' : ''}`,
      [point[0] + 9, point[1] + 18], place.lost ? themeColor('nan') : accent);
}

function nearestVertex(geometries, locate, [x, y], reach) {
  let nearest = null;
  for (const geometry of geometries) {
    for (const [vertex, place] of geometry.places) {
      const point = locate(place);
      const distance = point ? Math.hypot(point[0] - x, point[1] - y) : Infinity;
      if (distance < reach) [nearest, reach] = [{draw: geometry.draw, vertex}, distance];
    }
  }
  return nearest;
}
