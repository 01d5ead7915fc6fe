/* exported decodePicture */

// A canvas premultiplies by alpha, which changes colours and loses those of transparent pixels.
// To show exact values, the page decodes its PNG files itself. All are RGBA8 and not interlaced.

function paeth(left, above, corner) {
  const toLeft = Math.abs(above - corner);
  const toAbove = Math.abs(left - corner);
  const toCorner = Math.abs(left + above - 2 * corner);
  if (toLeft <= toAbove && toLeft <= toCorner) return left;
  return toAbove <= toCorner ? above : corner;
}

function predict(filter, left, above, corner) {
  switch (filter) {
    case 1: return left;
    case 2: return above;
    case 3: return (left + above) >> 1;
    case 4: return paeth(left, above, corner);
    default: return 0;
  }
}

function unfilter(rows, width, height) {
  const stride = 4 * width;
  const bytes = new Uint8Array(stride * height);
  for (let y = 0, from = 0, to = 0; y < height; ++y) {
    const filter = rows[from++];
    for (let i = 0; i < stride; ++i, ++to) {
      const left = i >= 4 ? bytes[to - 4] : 0;
      const above = y > 0 ? bytes[to - stride] : 0;
      const corner = i >= 4 && y > 0 ? bytes[to - stride - 4] : 0;
      bytes[to] = rows[from++] + predict(filter, left, above, corner);
    }
  }
  return bytes;
}

class Picture {
  constructor(width, height, bytes) {
    Object.assign(this, {width, height, bytes, canvases: {}});
  }

  // Red, green, blue and alpha, or null outside the picture.
  at({x, y}) {
    if (x < 0 || y < 0 || x >= this.width || y >= this.height) return null;
    const start = 4 * (y * this.width + x);
    return Array.from(this.bytes.subarray(start, start + 4));
  }

  // Opaque, as a screen would show it; or alpha alone, as grey.
  canvas(showAlpha) {
    if (!this.canvases[showAlpha]) {
      const shown = new Uint8ClampedArray(this.bytes);
      for (let i = 0; i < shown.length; i += 4) {
        if (showAlpha) shown[i] = shown[i + 1] = shown[i + 2] = shown[i + 3];
        shown[i + 3] = 255;
      }
      const canvas = document.createElement("canvas");
      canvas.width = this.width;
      canvas.height = this.height;
      canvas.getContext("2d").putImageData(new ImageData(shown, this.width), 0, 0);
      this.canvases[showAlpha] = canvas;
    }
    return this.canvases[showAlpha];
  }
}

async function decodePicture(base64) {
  const text = atob(base64);
  const file = new Uint8Array(text.length).map((_, i) => text.charCodeAt(i));
  const numbers = new DataView(file.buffer);
  const chunks = [];
  for (let at = 8; at < file.length; at += 12 + numbers.getUint32(at)) {
    if (text.startsWith("IDAT", at + 4)) {
      chunks.push(file.subarray(at + 8, at + 8 + numbers.getUint32(at)));
    }
  }
  const stream = new Blob(chunks).stream().pipeThrough(new window.DecompressionStream("deflate"));
  const rows = new Uint8Array(await new Response(stream).arrayBuffer());
  const [width, height] = [numbers.getUint32(16), numbers.getUint32(20)];
  return new Picture(width, height, unfilter(rows, width, height));
}
