import { List, Slice, terminatedText, Text, textOfBytes, type Indexed } from "./containers.ts";
import { fault, type Site } from "./faults.ts";
import type { Integer } from "./integers.ts";

/**
 * The address of a value that is not an aggregate. An aggregate is its own address, and `nil` is `null`.
 */
export interface Pointer {
  value: unknown;
}

/** A global variable, or what a `ref` to a simple value holds. */
export class Cell implements Pointer {
  constructor(public value: unknown) {}
}

export class VariablePointer implements Pointer {
  constructor(
    private readonly read: () => unknown,
    private readonly write: (value: unknown) => void,
  ) {}

  get value(): unknown {
    return this.read();
  }
  set value(value: unknown) {
    this.write(value);
  }
}

export class FieldPointer implements Pointer {
  constructor(
    readonly holder: Record<string, unknown>,
    readonly key: string,
  ) {}

  get value(): unknown {
    return this.holder[this.key];
  }
  set value(value: unknown) {
    this.holder[this.key] = value;
  }
}

export class ItemPointer implements Pointer {
  readonly container: Indexed;
  readonly index: number;

  constructor(
    container: Indexed,
    index: number,
    /** Of one item, in bytes. */
    readonly size: number,
    readonly site: Site,
  ) {
    this.container = container instanceof Slice ? container.base : container;
    this.index = container instanceof Slice ? container.offset + index : index;
  }

  get value(): unknown {
    return this.container.at(this.index, this.site);
  }
  set value(value: unknown) {
    this.container.put(this.index, value, this.site);
  }

  /** The items from this one on. */
  get rest(): Slice {
    return new Slice(this.container, this.index, this.container.length - this.index);
  }
}

/** A pointer that was cast from a number at which nothing lives. */
export class BareAddress implements Pointer {
  constructor(
    readonly address: Integer,
    private readonly site: Site,
  ) {}

  get value(): unknown {
    return fault(this.site, `nothing is at the address ${this.address} at compile time`);
  }
  set value(_: unknown) {
    void this.value;
  }
}

export function samePointer(left: unknown, right: unknown): boolean {
  if (left === right) return true;
  if (left instanceof ItemPointer) {
    return right instanceof ItemPointer && left.container === right.container && left.index === right.index;
  }
  if (left instanceof FieldPointer) {
    return right instanceof FieldPointer && left.holder === right.holder && left.key === right.key;
  }
  return left instanceof BareAddress && right instanceof BareAddress && left.address === right.address;
}

/** What a pointer to an `UncheckedArray` or to bytes stands for. */
export function itemsAt(pointer: unknown, site: Site): Indexed {
  if (pointer instanceof ItemPointer) return pointer.rest;
  if (pointer instanceof Object && "put" in pointer) return pointer as unknown as Indexed;
  return fault(site, "only a pointer into a string, or into an array of numbers, can be indexed at compile time");
}

export function cstringAt(pointer: unknown, site: Site): Text | null {
  if (pointer === null || pointer instanceof Text) return pointer;
  return new Text(terminatedText(textOfBytes(itemsAt(pointer, site), site)));
}

/** A pointer cast to one whose target is a simple value of `size` bytes. */
export function retarget(pointer: unknown, size: number, site: Site): unknown {
  if (pointer instanceof ItemPointer && pointer.size !== size) {
    fault(site, `cannot read items of ${pointer.size} bytes as ones of ${size} at compile time`);
  }
  if (pointer instanceof Text) return retarget(new ItemPointer(pointer, 0, 1, site), size, site);
  if (pointer instanceof List || pointer instanceof Slice) return new ItemPointer(pointer, 0, size, site);
  if (pointer === null || "value" in (pointer as object)) return pointer;
  return fault(site, "cannot read the bytes of an object at compile time");
}

/** A pointer cast to one whose target is an aggregate. */
export function aggregateAt(pointer: unknown, site: Site): unknown {
  const isSimple = pointer !== null && "value" in (pointer as object) && !(pointer instanceof BareAddress);
  return isSimple ? fault(site, "cannot read simple values as an object or an array at compile time") : pointer;
}

const firstAddress = 2 ** 40;
const blockSize = 2 ** 28;

/** Gives numbers to the pointers that code casts to integers, so that they can be hashed, stepped and cast back. */
export class AddressSpace {
  private readonly blocks = new Map<unknown, number>();
  private readonly contents: unknown[] = [];
  private readonly fields = new WeakMap<object, Map<string, FieldPointer>>();

  addressOf(pointer: unknown): Integer {
    if (pointer === null) return 0;
    if (pointer instanceof BareAddress) return pointer.address;
    if (pointer instanceof ItemPointer) return this.block(pointer.container, pointer) + pointer.index * pointer.size;
    if (!(pointer instanceof FieldPointer)) return this.block(pointer, pointer);
    const known = this.fields.get(pointer.holder) ?? new Map<string, FieldPointer>();
    if (!known.has(pointer.key)) this.fields.set(pointer.holder, known.set(pointer.key, pointer));
    return this.block(known.get(pointer.key), pointer);
  }

  pointerAt(address: Integer, site: Site): unknown {
    if (address === 0) return null;
    const distance = Number(address) - firstAddress;
    const content = this.contents[Math.floor(distance / blockSize)];
    const offset = distance % blockSize;
    if (content instanceof ItemPointer && offset % content.size === 0) {
      return new ItemPointer(content.container, offset / content.size, content.size, site);
    }
    if (content instanceof Text && offset > 0) return new ItemPointer(content, offset, 1, site);
    return content !== undefined && offset === 0 ? content : new BareAddress(address, site);
  }

  private block(owner: unknown, content: unknown): number {
    let block = this.blocks.get(owner);
    if (block === undefined) this.blocks.set(owner, (block = this.contents.push(content) - 1));
    return firstAddress + block * blockSize;
  }
}

/** A copy of a value and of all that it refers to. */
export function deepCopy(value: unknown, copies = new Map<unknown, unknown>()): unknown {
  if (value instanceof Text) return value.copy();
  if (Array.isArray(value)) return value.map((item) => deepCopy(item, copies));
  const isData =
    value instanceof List || value instanceof Cell || (value instanceof Object && value.constructor === Object);
  if (!isData) return value;
  if (!copies.has(value)) {
    const copy = Object.create(Object.getPrototypeOf(value));
    copies.set(value, copy);
    for (const [key, part] of Object.entries(value)) copy[key] = deepCopy(part, copies);
  }
  return copies.get(value);
}
