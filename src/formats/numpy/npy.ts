// One NumPy array: "\x93NUMPY", a version, the length of a header, the header as a Python
// dictionary of type, order and shape, and then the elements.
import { SpecenvError, shown } from '../../errors.js';
import { concat, tagAt, uint, utf8, viewOf } from '../audio/bytes.js';
import { type FileBytes, withOwnWindow } from '../file-bytes.js';

const MAGIC = '\x93NUMPY';
const ALIGNMENT = 64;
const LONGEST_HEADER = 2 ** 16;
const MAX_COLUMN_ORDER_BYTES = 2 ** 30;
const MAX_ROW_LENGTH = 2 ** 22;

type Getter = (view: DataView, at: number, littleEndian: boolean) => number;

const GETTERS: Record<string, Getter> = {
  f4: (view, at, little) => view.getFloat32(at, little),
  f8: (view, at, little) => view.getFloat64(at, little),
  i2: (view, at, little) => view.getInt16(at, little),
  i4: (view, at, little) => view.getInt32(at, little),
  i8: (view, at, little) => Number(view.getBigInt64(at, little)),
  u2: (view, at, little) => view.getUint16(at, little),
  u4: (view, at, little) => view.getUint32(at, little),
  u8: (view, at, little) => Number(view.getBigUint64(at, little)),
};

export function isNpy(head: Uint8Array): boolean {
  return tagAt(head, 0, MAGIC.length) === MAGIC;
}

export class NumpyArray {
  readonly shape: number[];
  /** Such as f8 or U3, without its byte order. */
  private readonly type: string;
  private readonly littleEndian: boolean;
  private readonly byColumns: boolean;
  private readonly start: number;

  constructor(
    private readonly name: string,
    private readonly source: FileBytes,
  ) {
    const head = source.read(0, Math.min(source.size, LONGEST_HEADER));
    if (head.length < 12 || !isNpy(head)) this.refuse('is not a NumPy array');
    const view = viewOf(head);
    this.start = head[6] === 1 ? 10 + view.getUint16(8, true) : 12 + view.getUint32(8, true);
    const header = new TextDecoder().decode(head.subarray(10, this.start));
    const [, order, type] = /'descr':\s*'([<>|=]?)(\w+)'/.exec(header) ?? [];
    const shape = /'shape':\s*\(([^)]*)\)/.exec(header)?.[1];
    if (!type || shape === undefined) this.refuse('is not a plain array of numbers');
    this.type = type;
    this.littleEndian = order !== '>';
    this.byColumns = /'fortran_order':\s*True/.test(header);
    this.shape = (shape.match(/\d+/g) ?? []).map(Number);
  }

  refuse(fault: string): never {
    throw new SpecenvError('bad-file', `its array ${shown(this.name)} ${fault}`);
  }

  /** Refuses the array for its shape, which should have been `wanted`. */
  refuseShape(wanted: string): never {
    return this.refuse(`must be ${wanted}, not of shape (${this.shape.join(', ')})`);
  }

  text(): string {
    const [, kind, length] = /^([US])(\d+)$/.exec(this.type) ?? this.refuse('must be a string');
    const bytes = this.read(kind === 'U' ? 4 * Number(length) : Number(length));
    if (kind === 'S') return new TextDecoder().decode(bytes);
    const view = viewOf(bytes);
    const points = Array.from({ length: Number(length) }, (_, i) =>
      String.fromCodePoint(Math.min(view.getUint32(4 * i, this.littleEndian), 0x10ffff)),
    );
    return points.join('').replace(/\0+$/, '');
  }

  scalar(): number {
    return this.shape.every((size) => size === 1) ? this.list()[0] : this.refuseShape('one number');
  }

  /** A vector, which may also be saved as one row or one column. */
  list(): number[] {
    if (this.shape.filter((size) => size !== 1).length > 1) this.refuseShape('a list');
    const length = this.shape.reduce((product, size) => product * size, 1);
    const [get, width] = this.element();
    const view = viewOf(this.read(length * width));
    return Array.from({ length }, (_, i) => get(view, i * width, this.littleEndian));
  }

  /** The rows of a matrix, read afresh on each walk. */
  rows(): Iterable<number[]> {
    if (this.shape.length !== 2 || this.shape[1] > MAX_ROW_LENGTH)
      this.refuseShape('a matrix with a frame to a row');
    const { start, littleEndian, byColumns } = this;
    const [rowCount, columnCount] = this.shape;
    const [get, width] = this.element();
    const size = rowCount * columnCount * width;
    if (start + size > this.source.size) this.refuse('is cut short');
    if (byColumns && size > MAX_COLUMN_ORDER_BYTES)
      this.refuse('is too large for Fortran order; apply numpy.ascontiguousarray');
    const whole = byColumns && viewOf(Uint8Array.from(this.read(size)));
    const step = byColumns ? rowCount * width : width;
    const { source } = this;
    return {
      *[Symbol.iterator]() {
        const own = withOwnWindow(source);
        for (let m = 0; m < rowCount; m++) {
          const view =
            whole || viewOf(own.read(start + m * columnCount * width, columnCount * width));
          const first = whole ? m * width : 0;
          const row: number[] = new Array(columnCount);
          for (let i = 0; i < columnCount; i++) row[i] = get(view, first + i * step, littleEndian);
          yield row;
        }
      },
    };
  }

  private element(): [Getter, number] {
    if (Object.hasOwn(GETTERS, this.type)) return [GETTERS[this.type], Number(this.type[1])];
    const found = this.type === 'O' ? 'Python objects' : `type ${this.type}`;
    return this.refuse(`must hold float32, float64 or integers, not ${found}`);
  }

  private read(length: number): Uint8Array {
    if (this.start + length > this.source.size) this.refuse('is cut short');
    return this.source.read(this.start, length);
  }
}

function headerOf(type: string, shape: number[]): Uint8Array {
  const sizes = shape.length === 1 ? `${shape[0]},` : shape.join(', ');
  const text = `{'descr': '<${type}', 'fortran_order': False, 'shape': (${sizes}), }`;
  const length = Math.ceil((text.length + 11) / ALIGNMENT) * ALIGNMENT - 10;
  const lead = Uint8Array.from(`${MAGIC}\x01\0`, (letter) => letter.charCodeAt(0));
  return concat([lead, uint(2, length), utf8(`${text.padEnd(length - 1)}\n`)]);
}

/** An array of float64, from rows that fill its shape. */
export function* npyOfRows(
  shape: number[],
  rows: Iterable<ArrayLike<number>>,
): Generator<Uint8Array> {
  yield headerOf('f8', shape);
  let bytes = new Uint8Array(0);
  for (const row of rows) {
    if (bytes.length !== 8 * row.length) bytes = new Uint8Array(8 * row.length);
    const view = viewOf(bytes);
    for (let i = 0; i < row.length; i++) view.setFloat64(8 * i, row[i], true);
    yield bytes;
  }
}

export function npyOf(value: number | string | number[]): Iterable<Uint8Array> {
  if (typeof value === 'number') return npyOfRows([], [[value]]);
  if (typeof value !== 'string') return npyOfRows([value.length], [value]);
  const points = Array.from(value, (letter) => uint(4, letter.codePointAt(0) as number));
  return [headerOf(`U${points.length}`, []), concat(points)];
}

/** A count or a rate, as the integer that Python's functions insist on, if it is whole. */
export function npyOfWhole(value: number): Iterable<Uint8Array> {
  return Number.isInteger(value) ? [headerOf('i8', []), uint(8, value)] : npyOf(value);
}
