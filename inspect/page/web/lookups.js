// The texels of a texture lookup.
/* global index, element, swatch, numberText, floatText */
/* exported lookupSource, footprints */

const TEXTURE_SOURCES = {
  depth: 'the depth buffer',
  color: 'the colour target',
  scene: 'another scene'
};
const CUBE_FACES = ['+x', '−x', '+y', '−y', '+z', '−z'];

const lookupSource = ({source, sampler}) =>
    [TEXTURE_SOURCES[source], sampler].filter(Boolean).join(' · ');

function texelCard(texel, digits) {
  const percent = digits < 6 ? Math.round(100 * texel.weight) : numberText(100 * texel.weight, 3);
  const isDepth = 'depth' in texel;
  const place = texel.border ? 'border' : `${texel.x},${texel.y}`;
  return element('div.texel', swatch(isDepth ? Array(3).fill(255 * texel.depth) : texel.color),
      element('span', element('b', `${percent}%`), ` ${place}\n`,
          isDepth ? floatText(texel.depth) : texel.color.join(' ')));
}

// The rows are laid out as they lie in the image file.
function footprint(texels, digits) {
  const {level, slice} = texels[0];
  const faces = [...new Set(texels.map(({face}) => CUBE_FACES[face]))].join(' and ');
  const layer = faces ? `, face ${faces}` : slice === undefined ? '' : `, slice ${slice}`;
  if (index.convention !== 'xna' && !faces) texels.push(...texels.splice(0, 2));
  return element('figure.footprint', element('figcaption', `texels of level ${level}${layer}`),
      texels.map((texel) => texelCard(texel, digits)));
}

function footprints(lookup, digits) {
  const groups = [];
  for (const texel of lookup.texels) {
    const last = groups[groups.length - 1];
    if (last && last.length < 4 && last[0].level === texel.level)
      last.push(texel);
    else
      groups.push([texel]);
  }
  return element('div.footprints', groups.map((texels) => footprint(texels, digits)));
}
