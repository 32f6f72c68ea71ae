/**
 * What generated code needs of `system`. Each name is found with `systemSymbol`, so it must not be overloaded or
 * generic; it need not be public. Only those that a program reaches are checked and emitted.
 *
 * Layouts
 * - string, seq and open array: `(len: int, data: pointer)`. `data` points at the first item, and may be nil when `len`
 *   is 0. A string's bytes are followed by a zero.
 * - The word just before a string's or a seq's `data` is its capacity in items, not counting that zero.
 * - A string literal has no such word, only one byte before `data`, which is 0x80: where a capacity has its sign bit.
 *   So `cast[ptr int8](data - 1)[] < 0` tells a literal, which is shared when copied, and never written to or freed.
 * - ref: points at the object. The header before it belongs to the runtime alone.
 * - An inheritable object, and every closure environment, starts with a `ptr TypeDescriptor` for its dynamic type.
 * - closure: `(code, environment: pointer)`. The environment is nil or a ref, and is passed as a last argument.
 * - Thread state is ordinary `{.threadvar.}`s. They are plain globals in a program that cannot have a second thread.
 *
 * Rules for the bodies
 * - Code that runs before `system`'s own top-level statements may allocate, so zeroed state must be valid.
 * - They compile like any other code. Turn checks and stack traces off, and do not use an operation in the routine
 *   that implements it. `cast` never copies or destroys, and neither does a `{.nodestroy.}` routine.
 * - Whether a routine can raise is inferred from its body.
 * - An `importc` without `header` gets a private prototype that clashes with nothing. `memcpy`, `memset`, `strlen`,
 *   `sqrt` and the like become the C compiler's built-ins, and `__builtin_*` and `__atomic_*` get no prototype.
 *   Import from kernel32 that way, not with `dynlib`, which goes through `nimLoadLibrary`.
 */

/** Types, with the fields that generated code reads or fills in by name. They may have others, which start as zero. */
export type RuntimeType =
  /**
   * ```nim
   * TypeDescriptor = object
   *   destroy: proc (value: pointer) {.nimcall, raises: [], gcsafe.}            # nil if there is nothing to do
   *   trace: proc (value, environment: pointer) {.nimcall, raises: [], gcsafe.} # nil if it holds no cyclic ref
   *   deepCopy: proc (target, source: pointer) {.nimcall, raises: [], gcsafe.}  # for generated code
   *   size, alignment: int
   *   depth: int                                          # how many ancestors it has
   *   ancestors: ptr UncheckedArray[ptr TypeDescriptor]   # the root first, and itself at `depth`
   *   name: cstring
   * ```
   */
  | "TypeDescriptor"
  /** `TFrame = object` with `prev: ptr TFrame`, `procname, filename: cstring` and `line: int`. */
  | "TFrame"
  /** The root of exceptions. */
  | "Exception";

export type RuntimeVariable =
  /** `var nimRaised {.threadvar.}: pointer`: owns the exception in flight. It is the error flag: nil means none. */
  | "nimRaised"
  /** `var nimHandled {.threadvar.}: pointer`: owns the exception of the innermost running handler, or is nil. */
  | "nimHandled"
  /** `var nimFrame {.threadvar.}: ptr TFrame`: the innermost frame. Generated code pops with `nimFrame = frame.prev`. */
  | "nimFrame"
  /** `var nimArgumentCount: cint` and `var nimArguments: pointer`: what C's `main` received. Not set in a library. */
  | "nimArgumentCount"
  | "nimArguments";

export type RuntimeRoutine =
  // Strings.
  /** `(s: string)`: frees its storage, unless that is nil or a literal. */
  | "nimDestroyString"
  /** `(target: var string; source: string)`: `=copy`. The two may be the same string. */
  | "nimCopyString"
  /** `(s: string): string`: `=dup`. */
  | "nimDuplicateString"
  /** `(length: int): string`: zero-filled. */
  | "nimNewString"
  /** `(capacity: int): string`: empty. */
  | "nimNewStringOfCapacity"
  /** `(s: var string; length: int)`: new bytes are zero. */
  | "nimSetStringLength"
  /** `(s: var string; tail: string)`: `tail` may be `s` itself. */
  | "nimAppendString"
  /** `(s: var string; tail: char)` */
  | "nimAppendChar"
  /** `(s: var string)`: gives a literal storage of its own, and leaves any other string alone. Make it inline. */
  | "nimPrepareMutation"
  /** `(s: string): int`: for a literal, its length. */
  | "nimStringCapacity"
  /** `(a, b: string): bool` */
  | "nimEqualStrings"
  /** `(a, b: string): int`: negative, zero or positive, comparing bytes as unsigned. */
  | "nimCompareStrings"
  /** `(a, b: cstring): bool`: by content; nil equals only nil. */
  | "nimEqualCStrings"
  /** `(s: cstring): int`: 0 for nil. */
  | "nimCStringLength"
  /** `(ordinal: int64): string`: what `$` gives for a value that its enum lacks: "7 (invalid data!)". */
  | "nimInvalidEnumText"
  /** `(parts: openArray[string])`: writes them and a newline to standard output, and flushes it. */
  | "nimEcho"

  // Seqs. Generated code keeps `len`, and initialises, copies and destroys the items.
  /**
   * `(data: pointer; length, needed, itemSize, itemAlignment: int): pointer`: storage for at least `needed` items that
   * holds the first `length` items of `data`, which it frees. Called only when `needed` exceeds the capacity. For nil
   * `data` the capacity is exactly `needed`; otherwise it grows geometrically. The rest is not initialised.
   */
  | "nimGrowSeq"
  /** `(data: pointer; itemAlignment: int)`: `data` is not nil. */
  | "nimFreeSeq"

  // Refs. No `p` is nil.
  /** `(size, alignment: int): pointer`: a zeroed object with one reference. */
  | "nimNewObject"
  /** `(size, alignment: int): pointer`: the same, but the object is not zeroed. */
  | "nimNewObjectUninitialized"
  /** `(p: pointer; alignment: int)`: frees an object that has been destroyed. */
  | "nimFreeObject"
  /** `(p: pointer)`: inline. */
  | "nimIncRef"
  /** `(p: pointer): bool`: inline. Drops a reference to an acyclic object; true tells the caller to destroy and free. */
  | "nimDecRefIsLast"
  /**
   * `(p: pointer; descriptor: ptr TypeDescriptor): bool`: inline. The same where the static type allows a cycle, under
   * ORC only. `descriptor` is that of the dynamic type; if its `trace` is nil, the object is acyclic after all. Notes
   * a surviving object as a possible root, and forgets a dying one.
   */
  | "nimDecRefIsLastCyclic"
  /**
   * `(slot: ptr pointer; descriptor: ptr TypeDescriptor; environment: pointer)`: a `trace` hook reports a ref that may
   * be part of a cycle. `slot[]` is not nil, and `descriptor` is that of its dynamic type (whose `trace` may be nil).
   * The collector must set the traced slots of garbage to nil before it calls `destroy`.
   */
  | "nimTraceRef"
  /** `(source: pointer): pointer`: the copy that the running `deepCopy` has made of an object, or nil. */
  | "nimFindDeepCopy"
  /** `(source, copy: pointer)` */
  | "nimRememberDeepCopy"
  /** `()`: a `deepCopy` has ended; forgets its copies. */
  | "nimEndDeepCopy"

  // Exceptions. `getCurrentException` is `nimRaised`, or else `nimHandled`.
  /**
   * `(e: pointer; name, procname, filename: cstring; line: int)`: takes over one reference to an exception and stores
   * it in `nimRaised`. Sets the exception's `name` if that is nil, and records the stack trace, or else the given
   * place. It returns, and the caller then unwinds.
   */
  | "nimRaise"
  /** `()`: `nimRaised` becomes a new reference to `nimHandled`; if that is nil, raises `ReraiseDefect`. */
  | "nimReraise"
  /** `(): pointer`: returns `nimHandled`, moves `nimRaised` there, and leaves `nimRaised` nil. No count changes. */
  | "nimBeginHandler"
  /** `(outer: pointer)`: releases `nimHandled` (which may be nil) and sets it to `outer`. `nimRaised` may be set. */
  | "nimEndHandler"

  // Failed checks. Each raises its Defect with `raise`, or ends the program under `--panics:on`. Make them `noinline`.
  /** `()` */
  | "nimRaiseOverflow"
  /** `()` */
  | "nimRaiseDivisionByZero"
  /** `(index, first, last: int)`: "index 5 not in 0 .. 2", or "index out of bounds, the container is empty". */
  | "nimRaiseIndex"
  /** `(value, first, last: int64)`: "value out of range: 5 notin 0 .. 2". */
  | "nimRaiseRange"
  /** `(value, first, last: uint64)` */
  | "nimRaiseRangeUnsigned"
  /** `(value, first, last: float)` */
  | "nimRaiseRangeFloat"
  /** `(message, value: string)`: a `FieldDefect` with the text `message & value & "'"`. */
  | "nimRaiseField"
  /** `()`: a `FieldDefect`, "assignment to discriminant changes object branch". */
  | "nimRaiseBranchChange"
  /** `()`: an `ObjectConversionDefect`, "invalid object conversion". */
  | "nimRaiseObjectConversion"
  /** `()`: a `NilAccessDefect`, "cannot dispatch; dispatcher is nil". */
  | "nimRaiseNilDispatch"
  /** `()`: a `FloatInvalidOpDefect`, "FPU operation caused a NaN result". */
  | "nimRaiseFloatInvalid"
  /** `()`: a `FloatOverflowDefect`, "FPU operation caused an overflow". */
  | "nimRaiseFloatOverflow"

  // Stack traces.
  /** `(frame: ptr TFrame; procname, filename: cstring)`: fills in and links a frame; ends a program that is too deep. */
  | "nimPushFrame"

  // `--pgo:generate`.
  /** `(path: cstring; names, counts: pointer; length: int)`: writes `length` cstrings and uint64s when the program ends. */
  | "nimStartProfile"

  // Dynamic libraries, loaded when one of their symbols is first used.
  /** `(pattern: string): pointer`: tries each name of `libfoo.so(|.1)`; ends the program with "could not load: ...". */
  | "nimLoadLibrary"
  /** `(library: pointer; name: cstring): pointer`: ends the program with "could not import: ..." if it is missing. */
  | "nimLoadSymbol"

  // Start and end. `main` runs each module's top-level code, `nimRunExitProcedures`, the destructors of globals, and
  // returns `nimExitCode()`. Signal handlers and console set-up belong in `system`'s top-level code.
  /** `()`: prints `nimRaised` with its trace, and ends the program with code 1. */
  | "nimReportUnhandled"
  /** `()` */
  | "nimRunExitProcedures"
  /** `(): cint`: the last call of a program that ends normally. It may collect cycles; it gives `programResult`. */
  | "nimExitCode"
  /** `()`: empty. Whatever starts a thread calls it; a program that reaches it gets real thread-local variables. */
  | "nimUsesThreads";
