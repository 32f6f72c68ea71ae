import type { ByteString } from "../../syntax/source.ts";
import { fault, Fault, outOfBounds, type Site } from "./faults.ts";
import type { Integer } from "./integers.ts";
import { allocating } from "./memory.ts";

/** What an open array may be. */
export interface Indexed {
  readonly length: number;
  at(index: number, site: Site): unknown;
  put(index: number, value: unknown, site: Site): void;
}

const maximumItems = 100_000_000;
const maximumBytes = 500_000_000;
const bytesPerItem = 8;
/** A guess, which decides only how often memory is measured. */
const bytesPerObject = 64;

function checkLength(length: Integer, maximum: number, site: Site): number {
  if (length < 0) fault(site, `the length ${length} is negative`);
  if (length > maximum) throw new Fault(site, `a length of ${length} is past the compile-time limit, ${maximum}`, true);
  return length as number;
}

export const checkIndex = (index: number, length: number, site: Site): number =>
  index >= 0 && index < length ? index : outOfBounds(index, 0, length, site);

/** The offset of an index into an array that starts at `first`. */
export const arrayOffset = (index: number, first: number, length: number, site: Site): number =>
  index >= first && index < first + length ? index - first : outOfBounds(index, first, length, site);

/** A seq or an array. */
export class List implements Indexed {
  constructor(public items: unknown[]) {
    allocating(items.length * bytesPerItem);
  }

  get length(): number {
    return this.items.length;
  }

  at(index: number, site: Site): unknown {
    return this.items[checkIndex(index, this.items.length, site)];
  }

  put(index: number, value: unknown, site: Site): void {
    this.items[checkIndex(index, this.items.length, site)] = value;
  }

  append(value: unknown, site: Site): void {
    checkLength(this.items.push(value), maximumItems, site);
  }

  resize(length: Integer, create: () => unknown, site: Site): this {
    const { items } = this;
    const wanted = checkLength(length, maximumItems, site);
    if (wanted < items.length) items.length = wanted;
    const first = items.length === 0 && wanted > 0 ? create() : undefined;
    // V8 makes a longer array than this a hash table, unless it grows by steps.
    if (first !== undefined && typeof first !== "object" && wanted <= 2 ** 25) {
      allocating(wanted * bytesPerItem, site);
      this.items = new Array(wanted).fill(first);
    } else {
      while (items.length < wanted) {
        allocating(bytesPerObject, site);
        items.push(create());
      }
    }
    return this;
  }
}

/** Up to this length, appending makes a new JavaScript string, which is cheaper than a buffer. */
const shortText = 96;

/**
 * A string. It is a JavaScript string, which is free to copy and to hand to the compiler, until code changes a byte or
 * builds something long; then it is a buffer, where appending and indexing both take constant time.
 */
export class Text implements Indexed {
  length: number;
  private bytes: Buffer | undefined = undefined;

  /** While there are `bytes`, this is a cache of them. */
  constructor(private cached: ByteString | undefined) {
    this.length = cached?.length ?? 0;
  }

  get text(): ByteString {
    if (this.cached === undefined) allocating(this.length);
    return (this.cached ??= this.bytes?.toString("latin1", 0, this.length) ?? "");
  }

  at(index: number, site: Site): number {
    checkIndex(index, this.length, site);
    return this.bytes === undefined ? this.text.charCodeAt(index) : this.bytes[index];
  }

  /** A `cstring` may be read at its terminator. */
  atOrEnd(index: number, site: Site): number {
    return index === this.length ? 0 : this.at(index, site);
  }

  put(index: number, value: unknown, site: Site): void {
    checkIndex(index, this.length, site);
    this.writable(this.length, site)[index] = value as number;
  }

  appendByte(byte: number, site: Site): void {
    if (this.bytes === undefined && this.length < shortText) this.cached += String.fromCharCode(byte);
    else this.writable(this.length + 1, site)[this.length] = byte;
    this.length++;
  }

  append(text: ByteString, site: Site): void {
    const length = this.length + text.length;
    if (this.bytes === undefined && (length <= shortText || this.length === 0)) this.cached += text;
    else this.writable(length, site).write(text, this.length, "latin1");
    this.length = length;
  }

  resize(length: Integer, site: Site): this {
    const wanted = checkLength(length, maximumBytes, site);
    if (wanted > this.length) this.writable(wanted, site).fill(0, this.length, wanted);
    else this.cached = this.bytes === undefined ? this.text.slice(0, wanted) : undefined;
    this.length = wanted;
    return this;
  }

  copy(): Text {
    return new Text(this.text);
  }

  /** Takes over the storage of a string that is not used again. */
  take(source: Text): void {
    this.cached = source.cached;
    this.bytes = source.bytes;
    this.length = source.length;
  }

  private writable(capacity: number, site: Site): Buffer {
    if (this.bytes === undefined || this.bytes.length < capacity) {
      const grown = Buffer.allocUnsafe(Math.max(checkLength(capacity, maximumBytes, site), this.length * 2));
      allocating(grown.length, site);
      if (this.bytes === undefined) grown.write(this.text, "latin1");
      else this.bytes.copy(grown, 0, 0, this.length);
      this.bytes = grown;
    }
    this.cached = undefined;
    return this.bytes;
  }
}

/** A part of another container. */
export class Slice implements Indexed {
  constructor(
    readonly base: Indexed,
    readonly offset: number,
    readonly length: number,
  ) {}

  at(index: number, site: Site): unknown {
    return this.base.at(this.offset + checkIndex(index, this.length, site), site);
  }

  put(index: number, value: unknown, site: Site): void {
    this.base.put(this.offset + checkIndex(index, this.length, site), value, site);
  }
}

/** A view of all the items of a container. */
export const viewOf = (items: Indexed): Slice =>
  items instanceof Slice ? new Slice(items.base, items.offset, items.length) : new Slice(items, 0, items.length);

/** `toOpenArray`, of a container whose indices start at `origin`. */
export function slice(container: Indexed, origin: number, first: number, last: number, site: Site): Slice {
  if (last < first) {
    if (last !== first - 1) outOfBounds(last, origin, container.length, site);
    return new Slice(container, 0, 0);
  }
  const offset = arrayOffset(first, origin, container.length, site);
  const length = arrayOffset(last, origin, container.length, site) - offset + 1;
  return container instanceof Slice
    ? new Slice(container.base, container.offset + offset, length)
    : new Slice(container, offset, length);
}

export const itemsOf = (container: Indexed, site: Site): unknown[] =>
  container instanceof List
    ? container.items
    : Array.from({ length: container.length }, (_, index) => container.at(index, site));

/** The bytes of a `cstring` up to its terminator. */
export function terminatedText(value: Text | null): ByteString {
  const text = value?.text ?? "";
  const end = text.indexOf("\0");
  return end < 0 ? text : text.slice(0, end);
}

export const sameCString = (left: Text | null, right: Text | null): boolean =>
  left === null || right === null ? left === right : terminatedText(left) === terminatedText(right);

/** The lengths come first, so that a test against a short string never flattens a long one. */
export const sameText = (left: Text, right: Text): boolean => left.length === right.length && left.text === right.text;

export const textOfBytes = (bytes: Indexed, site: Site): Text =>
  bytes instanceof Text ? bytes.copy() : new Text(Buffer.from(itemsOf(bytes, site) as number[]).toString("latin1"));
