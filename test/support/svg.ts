// Reads a figure back as a person would: values come from the tick labels, which must be linear.
import { crc32, inflateSync } from 'node:zlib';

const valueIn = (label) => Number(label.replace('−', '-').replace('k', 'e3'));

function axisOf(markup, pattern, shift) {
  const ticks = [...markup.matchAll(pattern)]
    .map(([, place, label]) => [place - shift, valueIn(label)])
    .filter(([, value]) => !Number.isNaN(value));
  if (ticks.length === 0) return undefined;
  const [[p0, v0], [p1, v1]] = [ticks[0], ticks.at(-1)];
  return (place) => v0 + ((place - p0) * (v1 - v0)) / (p1 - p0);
}

/** The width, height and palette indices of the first PNG in some markup. */
export function pngIn(markup) {
  const file = Buffer.from(/data:image\/png;base64,([^"]+)/.exec(markup)[1], 'base64');
  const chunks = {};
  for (let at = 8; at < file.length; at += 12 + file.readUInt32BE(at)) {
    const end = at + 8 + file.readUInt32BE(at);
    if (crc32(file.subarray(at + 4, end)) !== file.readUInt32BE(end)) throw new Error('bad CRC');
    chunks[file.toString('latin1', at + 4, at + 8)] = file.subarray(at + 8, end);
  }
  const [width, height] = [chunks.IHDR.readUInt32BE(0), chunks.IHDR.readUInt32BE(4)];
  const rows = inflateSync(chunks.IDAT);
  return {
    width,
    height,
    column: (x) => Array.from({ length: height }, (_, y) => rows[y * (width + 1) + 1 + x]),
  };
}

/** Each panel's markup, its edges, and its paths as lists of [x, y] in the axes' units. */
export function panelsOf(svg) {
  const panels = svg.split('\n').filter((line) => line.startsWith('<svg x='));
  const across = axisOf(
    panels.at(-1),
    /<text x="([\d.]+)" y="[\d.]+" text-anchor="middle">([^<]+)/g,
    0,
  );
  return panels.map((markup) => {
    const up = axisOf(markup, /<text x="[\d.]+" y="([\d.]+)" text-anchor="end">([^<]+)/g, 4);
    const [x, y, width, height] = /viewBox="([^"]+)"/.exec(markup)[1].split(' ').map(Number);
    const paths = [...markup.matchAll(/<path d="([^"]*)"/g)].map(([, d]) =>
      [...d.matchAll(/[ML](-?[\d.]+) (-?[\d.]+)/g)].map((point) => [
        across(+point[1]),
        up(+point[2]),
      ]),
    );
    return {
      markup,
      paths,
      left: across(x),
      right: across(x + width),
      top: up(y),
      bottom: up(y + height),
    };
  });
}

/** The largest distance of a path's points from a function. */
export function worstMiss(path, truth) {
  return Math.max(...path.map(([x, y]) => Math.abs(y - truth(x))));
}
