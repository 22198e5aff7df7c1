// The SDIF container: big-endian frames of matrices.
//
//   file    "SDIF", u32 8, u32 3 (format version), u32 1 (types version), frames
//   frame   type, u32 size of the rest, f64 time, u32 stream, u32 matrix count, matrices
//   matrix  type, u32 data type, u32 rows, u32 columns, data by rows, padded to 8 bytes
//
// The low byte of a data type is the size of an element. Some writers get a frame's size wrong, so
// the reader walks the matrices instead.

import { SpecenvError, shown } from '../../../errors.js';
import { MAX_FIR_TAPS } from '../../../limits.js';
import { viewOf } from '../../audio/bytes.js';
import type { ByteWriter } from '../../byte-writer.js';
import type { FileBytes } from '../../file-bytes.js';
import { readNumber } from '../../text/numbers.js';

const FLOAT32 = 0x4;
const FLOAT64 = 0x8;
const TEXT = 0x301;
const FILE_HEADER = 16;
const FRAME_HEADER = 24;
const MATRIX_HEADER = 16;
const NAMES_STREAM = 0xffff_fffd;
const TYPES_STREAM = 0xffff_fffe;
const MAX_MATRIX_BYTES = 8 * MAX_FIR_TAPS;

/** Where a matrix is. Its data is read only on request. */
export interface Matrix {
  type: string;
  dataType: number;
  rows: number;
  columns: number;
  offset: number;
}

export interface SdifFrame {
  type: string;
  time: number;
  stream: number;
  matrices: Matrix[];
}

export function refuseSdif(message: string): never {
  throw new SpecenvError('bad-file', message);
}

export function isSdif(bytes: Uint8Array): boolean {
  return (
    String.fromCharCode(...bytes.subarray(0, 4)) === 'SDIF' && !(bytes[4] > 8 && bytes[4] < 255)
  );
}

function padded(length: number): number {
  return Math.ceil(length / 8) * 8;
}

function checkWithin(source: FileBytes, end: number): void {
  if (end <= source.size) return;
  refuseSdif(
    `the SDIF file is cut short or damaged: it has ${source.size} bytes of at least ${end}`,
  );
}

function headerAt(source: FileBytes, offset: number, length: number): [string, DataView] {
  checkWithin(source, offset + length);
  const bytes = source.read(offset, length);
  const type = String.fromCharCode(bytes[0], bytes[1], bytes[2], bytes[3]);
  if (!/^[ -~]{4}$/.test(type)) refuseSdif(`the SDIF file is damaged at byte ${offset}`);
  return [type, viewOf(bytes)];
}

export function* framesIn(source: FileBytes): Generator<SdifFrame> {
  const [signature, file] = headerAt(source, 0, FILE_HEADER);
  if (signature !== 'SDIF') throw new SpecenvError('unsupported-format', 'not an SDIF file');
  const version = file.getUint32(8);
  if (version < 2 || version > 3)
    throw new SpecenvError('unsupported-format', `the SDIF version must be 3, not ${version}`);
  const claimed = file.getUint32(4);
  let at = claimed > 8 && claimed < source.size ? 8 + claimed : FILE_HEADER;
  while (at < source.size) {
    const [type, head] = headerAt(source, at, FRAME_HEADER);
    const matrices: Matrix[] = [];
    const frame = { type, time: head.getFloat64(8), stream: head.getUint32(16), matrices };
    at += FRAME_HEADER;
    for (let left = head.getUint32(20); left > 0; left--) {
      const [type, view] = headerAt(source, at, MATRIX_HEADER);
      const [dataType, rows, columns] = [view.getUint32(4), view.getUint32(8), view.getUint32(12)];
      const offset = at + MATRIX_HEADER;
      const length = rows * columns * (dataType & 0xff);
      checkWithin(source, offset + length);
      matrices.push({ type, dataType, rows, columns, offset });
      at = offset + padded(length);
    }
    yield frame;
  }
}

export function matrixIn(frame: SdifFrame, type: string): Matrix | undefined {
  return frame.matrices.find((matrix) => matrix.type === type);
}

function dataOf(source: FileBytes, { type, dataType, rows, columns, offset }: Matrix): Uint8Array {
  const length = rows * columns * (dataType & 0xff);
  if (length <= MAX_MATRIX_BYTES) return source.read(offset, length);
  throw new SpecenvError(
    'limit',
    `a ${type} matrix of ${length} bytes is past the limit of ${MAX_MATRIX_BYTES}`,
  );
}

/** One column of a matrix of floats. It is empty if there is no such column. */
export function readColumn(source: FileBytes, matrix: Matrix, column = 0): number[] {
  const { type, dataType, rows, columns } = matrix;
  if (dataType !== FLOAT32 && dataType !== FLOAT64)
    refuseSdif(`a ${type} matrix must hold floats, not data type 0x${dataType.toString(16)}`);
  const view = viewOf(dataOf(source, matrix));
  const values: number[] = [];
  for (let row = 0; column < columns && row < rows; row++) {
    const at = (row * columns + column) * dataType;
    values.push(dataType === FLOAT64 ? view.getFloat64(at) : view.getFloat32(at));
  }
  return values;
}

/** The pairs of a 1NVT frame, with their names in lower case. */
export function readNames(source: FileBytes, frame: SdifFrame): [string, string][] {
  const matrix = matrixIn(frame, '1NVT');
  if (matrix?.dataType !== TEXT) return [];
  const lines = new TextDecoder().decode(dataOf(source, matrix)).split(/[\n\0]/);
  return lines.flatMap((line) => {
    const [name, value] = line.split('\t', 2);
    return value === undefined ? [] : [[name.trim().toLowerCase(), value.trim()]];
  });
}

export function numberNamed(names: Map<string, string>, name: string): number | undefined {
  const word = names.get(name.toLowerCase());
  const value = word === undefined ? undefined : readNumber(word, 'point');
  if (Number.isNaN(value)) refuseSdif(`its ${name} must be a number, not ${shown(word)}`);
  return value;
}

export function sampleRateIn(names: Map<string, string>): number | undefined {
  return numberNamed(names, 'SampleRate') ?? numberNamed(names, 'SamplingRate');
}

/** A matrix to write: text, or 64-bit floats in some number of columns. */
export type Content = [type: string, data: string | readonly number[], columns?: number];

/** Adds a type and a header of zeros after it, and returns where they begin. */
function claimHeader(out: ByteWriter, type: string, length: number): number {
  const at = out.claim(length);
  for (let i = 0; i < 4; i++) out.view.setUint8(at + i, type.charCodeAt(i));
  return at;
}

function writeMatrix(out: ByteWriter, [type, data, columns = 1]: Content): void {
  const at = claimHeader(out, type, MATRIX_HEADER);
  const start = out.length;
  if (typeof data === 'string') out.text(`${data}\0`);
  else {
    out.claim(8 * data.length);
    for (let i = 0; i < data.length; i++) out.view.setFloat64(start + 8 * i, data[i]);
  }
  const length = out.length - start;
  const dataType = typeof data === 'string' ? TEXT : FLOAT64;
  out.claim(padded(length) - length);
  out.view.setUint32(at + 4, dataType);
  out.view.setUint32(at + 8, length / (dataType & 0xff) / columns);
  out.view.setUint32(at + 12, columns);
}

export function writeFrame(
  out: ByteWriter,
  type: string,
  time: number,
  stream: number,
  contents: Content[],
): void {
  const at = claimHeader(out, type, FRAME_HEADER);
  for (const content of contents) writeMatrix(out, content);
  out.view.setUint32(at + 4, out.length - at - 8);
  out.view.setFloat64(at + 8, time);
  out.view.setUint32(at + 16, stream);
  out.view.setUint32(at + 20, contents.length);
}

/** Writes the file's header, its table of names, and the declarations of any types of our own. */
export function writePreamble(out: ByteWriter, names: string[][], declarations?: string): void {
  const at = claimHeader(out, 'SDIF', FILE_HEADER);
  for (const [i, value] of [8, 3, 1].entries()) out.view.setUint32(at + 4 + 4 * i, value);
  const lines = [['WrittenBy', 'specenv'], ...names].map(([name, value]) => `${name}\t${value}\n`);
  writeFrame(out, '1NVT', -Number.MAX_VALUE, NAMES_STREAM, [['1NVT', lines.join('')]]);
  if (declarations)
    writeFrame(out, '1TYP', -Number.MAX_VALUE, TYPES_STREAM, [['1TYP', declarations]]);
}
