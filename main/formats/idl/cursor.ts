import { InputError, type Place } from '../../science/errors.ts';
import type { ByteWindow } from '../files/window.ts';

/** Reads one record's big-endian fields in turn. Every field is padded to four bytes. */
export class Cursor {
  readonly window: ByteWindow;
  position: number;
  private readonly end: number;
  private readonly place: Place;

  constructor(window: ByteWindow, position: number, end: number, place: Place) {
    this.window = window;
    this.position = position;
    this.end = end;
    this.place = place;
  }

  /** Refuses a size that the record cannot hold, before anything is allocated for it. */
  require(length: number): void {
    if (length >= 0 && this.position + length <= this.end) return;
    throw this.damage('a size that fits in its record', `${length} bytes`);
  }

  /** Steps over `length` bytes, and returns where they are in the window. */
  take(length: number): number {
    this.require(length);
    const at = this.window.move(this.position, length);
    this.position += 4 * Math.ceil(length / 4);
    return at;
  }

  integer(): number {
    const at = this.take(4);
    return this.window.view.getInt32(at);
  }

  longInteger(): number {
    const at = this.take(8);
    return Number(this.window.view.getBigInt64(at));
  }

  /** A length, then that many characters. */
  text(): string {
    const length = this.integer();
    const at = this.take(length);
    return this.window.bytes.toString('utf8', at, at + length);
  }

  /** `count` things of at least four bytes each. */
  list<T>(count: number, read: () => T): T[] {
    this.require(4 * count);
    const items: T[] = [];
    while (items.length < count) items.push(read());
    return items;
  }

  expect(marker: number, meaning: string): void {
    const found = this.integer();
    if (found !== marker) throw this.damage(`${marker}, which starts ${meaning}`, `${found}`);
  }

  damage(expected: string, found: string): InputError {
    return new InputError(
      `expected ${expected}, found ${found}. The file is damaged: copy it again.`,
      this.place,
    );
  }
}
