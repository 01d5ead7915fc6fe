// Decodes packed_rows.hpp's bytes, which describes the format.
/* global DecompressionStream */
/* exported unpack */

const INTEGER_FORMAT = 31;
const WEIGHT_FORMAT = 30;
const UNSIGNED_FORMAT = 29;

class ByteReader {
  constructor(bytes) {
    this.bytes = bytes;
    this.at = 0;
  }

  word() {
    let value = 0;
    for (let shift = 0;; shift += 7) {
      const byte = this.bytes[this.at++];
      value |= (byte & 0x7f) << shift;
      if (!(byte & 0x80)) return value;
    }
  }

  json() {
    const length = this.word();
    this.at += length;
    return JSON.parse(new TextDecoder().decode(this.bytes.subarray(this.at - length, this.at)));
  }
}

// `residuals` has those of each column before this one, and gets this one's.
function readColumn(reader, rows, distances, residuals) {
  const words = new Int32Array(rows);
  const own = new Int32Array(rows);
  residuals.push(own);
  const predictor = reader.word() - 1;
  if (predictor < 0) return words.fill(reader.word());

  const partner = reader.word();
  const shared = residuals[residuals.length - 1 - (partner >> 1)];
  const sign = partner & 1 ? -1 : 1;
  const before = (row, k) => (distances[k][row] <= row ? words[row - distances[k][row]] : 0);
  for (let row = 0; row < rows; ++row) {
    const zigzag = reader.word();
    own[row] = ((zigzag >>> 1) ^ -(zigzag & 1)) + sign * shared[row];
    words[row] = own[row] + (predictor > 0 ? before(row, 0) : 0) +
        (predictor > 1 ? before(row, 1) - before(row, 2) : 0);
  }
  return words;
}

const wordView = new Int32Array(1);
const floatView = new Float32Array(wordView.buffer);

class Table {
  constructor(reader, {shape, rows, columns}) {
    const ones = new Int32Array(rows).fill(1);
    const residuals = [];
    const read = (count, distances) =>
        Array.from({length: count}, () => readColumn(reader, rows, distances, residuals));
    this.columns = read(columns, read(3, [ones, ones, ones]));
    this.shape = shape;
    this.rows = rows;
  }

  // A row as an object, or one member of it.
  get(row, member) {
    return this.fill(member === undefined ? this.shape : this.shape[member], row);
  }

  // Whether its shader values were rounded to save space.
  get brief() {
    return !this.shape.output || [Object.values(this.shape.output)[0]].flat()[0] % 32 > 0;
  }

  fill(shape, row) {
    if (typeof shape === 'number') {
      const word = this.columns[shape >> 5][row];
      if (shape % 32 === INTEGER_FORMAT) return word;
      if (shape % 32 === UNSIGNED_FORMAT) return word >>> 0;
      if (shape % 32 === WEIGHT_FORMAT) return word / 256;
      wordView[0] = word << shape % 32;
      return floatView[0];
    }
    if (Array.isArray(shape)) return shape.map((part) => this.fill(part, row));
    if (shape === null || typeof shape !== 'object') return shape;
    return Object.fromEntries(
        Object.entries(shape).map(([key, part]) => [key, this.fill(part, row)]));
  }
}

// Gives a chunk's tables.
async function unpack(blob) {
  const inflated = new Response(blob.stream().pipeThrough(new DecompressionStream('deflate')));
  const reader = new ByteReader(new Uint8Array(await inflated.arrayBuffer()));
  return reader.json().map((header) => new Table(reader, header));
}
