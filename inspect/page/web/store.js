// Finds the pipeline's numbers: in the file, or on the server. page_data.hpp lists the chunks.
// Each loader gives null for what the file does not hold.
/* global unpack */
/* exported index, holdsTile, loadPicture, loadFrame, loadVertex, loadLongVertex, loadGeometry,
   loadHistory */

const index = JSON.parse(document.getElementById('index').textContent);

const MOST_CACHED_CHUNKS = 600;
const chunkCache = new Map();

const chunkName = (kind, frame, ...rest) => [kind, frame.time, frame.orbit, ...rest].join('/');
const blockOf = (vertex) => Math.floor(vertex / index.block_vertices);

async function fetchChunk(name) {
  if (index.live) {
    const response = await fetch(`data/${name}`);
    if (!response.ok) throw new Error(`the server has no ${name}`);
    return response.blob();
  }
  const element = document.getElementById(name);
  if (!element) return null;
  const text = atob(element.textContent);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; ++i) bytes[i] = text.charCodeAt(i);
  return new Blob([bytes]);
}

// A Map keeps the order of insertion, so its first key is the one that was used least lately.
function loadChunk(name, decode) {
  const chunk = chunkCache.get(name) || fetchChunk(name).then((blob) => blob && decode(blob));
  chunkCache.delete(name);
  chunkCache.set(name, chunk);
  chunk.catch(() => chunkCache.delete(name));
  if (chunkCache.size > MOST_CACHED_CHUNKS) chunkCache.delete(chunkCache.keys().next().value);
  return chunk;
}

function* rowsOfKind(tables, kind) {
  for (const table of tables) {
    for (let row = 0; table.shape.kind === kind && row < table.rows; ++row) yield [table, row];
  }
}

const traceIn = (table, row) => ({...table.get(row), digits: table.brief ? 4 : 6});

// `kind` is "pixels" or "outlines".
function holdsTile(kind, frame, column, row) {
  return index.live || document.getElementById(chunkName(kind, frame, column, row)) !== null;
}

// An image, which is `exact` unless it is a JPEG preview.
function loadPicture(frame) {
  return loadChunk(chunkName('picture', frame), async (blob) => {
    const exact = await blob.slice(1, 4).text() === 'PNG';
    return Object.assign(await createImageBitmap(blob), {exact});
  });
}

async function loadFrame(frame) {
  const tables = await loadChunk(chunkName('frame', frame), unpack);
  return tables && tables[0].get(0);
}

// One vertex or pixel may have a chunk of its own, with more rounds of its loops.
const holdsLong = (name) => index.has_loops && (index.live || document.getElementById(name));

function loadBlock(frame, draw, block, kind = 'vertices') {
  return loadChunk(chunkName(kind, frame, draw, block), async (blob) => {
    const tables = await unpack(blob);
    const rows = (kind) => [...rowsOfKind(tables, kind)];
    const vertices =
        new Map(rows('vertex').map(([table, row]) => [table.get(row, 'vertex'), {table, row}]));
    return {vertices, rows};
  });
}

async function loadVertex(frame, draw, vertex) {
  if (!index.draws[draw] || vertex >= index.draws[draw].vertices) return null;
  const block = await loadBlock(frame, draw, blockOf(vertex));
  const found = block && block.vertices.get(vertex);
  return found && traceIn(found.table, found.row);
}

async function loadLongVertex(frame, draw, vertex) {
  const exists = index.draws[draw] && vertex < index.draws[draw].vertices;
  if (!exists || !holdsLong(chunkName('vertex', frame, draw, vertex)))
    return loadVertex(frame, draw, vertex);
  const {table, row} = (await loadBlock(frame, draw, vertex, 'vertex')).vertices.get(vertex);
  return traceIn(table, row);
}

// A draw's first `count` blocks and those with `vertices`, as places, triangles and cards.
async function loadGeometry(frame, draw, count, vertices = []) {
  const first = Math.min(count, Math.ceil(index.draws[draw].vertices / index.block_vertices));
  const wanted = new Set([...Array(first).keys(), ...vertices.map(blockOf)]);
  const geometry = {draw, places: new Map(), triangles: [], cards: new Map()};
  for (const block of await Promise.all([...wanted].map((each) => loadBlock(frame, draw, each)))) {
    if (!block) continue;
    block.shapes = block.shapes || {
      places:
          [...block.vertices].map(([vertex, {table, row}]) => [vertex, table.get(row, 'place')]),
      triangles: block.rows('triangle').map(([table, row]) => table.get(row, 'vertices')),
      cards: block.rows('card').map(([table, row]) => table.get(row)),
    };
    for (const [vertex, place] of block.shapes.places) geometry.places.set(vertex, place);
    for (const card of block.shapes.cards) geometry.cards.set(card.card, card);
    geometry.triangles = geometry.triangles.concat(block.shapes.triangles);
  }
  return geometry;
}

async function loadHistory(frame, [x, y]) {
  const tile = [x, y].map((coordinate) => Math.floor(coordinate / index.tile_side));
  const inOutline = !holdsTile('pixels', frame, ...tile);
  const long = chunkName('pixel', frame, x, y);
  const tables = await loadChunk(
      holdsLong(long) ? long : chunkName(inOutline ? 'outlines' : 'pixels', frame, ...tile),
      unpack);
  if (!tables) return null;
  const here = (kind) => [...rowsOfKind(tables, kind)].filter(
      ([table, row]) => table.get(row, 'x') === x && table.get(row, 'y') === y);
  const fragments = here('fragment').map(([table, row]) => traceIn(table, row));
  fragments.sort(
      (a, b) => a.draw_index - b.draw_index || a.instance - b.instance || a.triangle - b.triangle);
  const [[table, row]] = here('pixel');
  return {fragments, final: table.get(row, 'final')};
}
