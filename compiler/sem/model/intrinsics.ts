/**
 * `{.intrinsic: "name".}` makes a library routine one of these operations. The operand types choose the variant, so one
 * name serves every overload. An intrinsic has no body; its `var` operands arrive as `HiddenAddr`, as in any call.
 */

/** Operations that the evaluator and the back end both implement. */
export const runtimeIntrinsics = [
  // Integers and floats. Signed integers check for overflow, and unsigned ones wrap.
  "add",
  "subtract",
  "multiply",
  "negate",
  "abs",
  "min",
  "max",
  "divide", // floats
  "div",
  "mod", // integers
  "shiftLeft",
  "shiftRight", // `shiftRight` keeps the sign of a signed operand
  "bitAnd",
  "bitOr",
  "bitXor",
  "bitNot",
  // `+=`, `-=`, `*=` and `/=` on numbers; the first two are also `inc(x, step)` and `dec(x, step)` on any ordinal.
  "addAssign",
  "subtractAssign",
  "multiplyAssign",
  "divideAssign",
  "succ",
  "pred", // (x, step)
  "ord",
  "chr",
  "not",
  "and",
  "or",
  "xor", // `and` and `or` short-circuit
  // Ordinals, floats, strings, sets (as subsets) and pointers. `equal` also takes refs, procs, cstrings (by content)
  // and NimNode (by structure).
  "equal",
  "less",
  "lessOrEqual",
  "isNil",
  "setUnion",
  "setIntersection",
  "setDifference",
  "setCardinality",
  "setContains",
  "setInclude",
  "setExclude", // (set, element)
  // Strings, seqs, open arrays and cstrings. The checker folds these for arrays.
  "length",
  "high",
  "capacity", // a string or a seq
  "concatenate", // (string or char, string or char): string
  "append", // (var string, string or char) or (var seq[T], sink T)
  "setLength", // (var string or var seq, length): drops items, or adds default ones
  "setLengthUninitialized", // the same, but new items are left as they are
  "newString", // (length)
  "newWithCapacity", // (capacity): an empty string or seq, by the result type
  "newSeq", // (var seq[T], length)
  "arrayToSeq", // `@` on a sink array
  "slice", // toOpenArray(container, first, last), also of a `ptr UncheckedArray`, and of text as bytes
  "prepareMutation", // (var string): gives a literal its own storage
  "enumToString",
  "new", // (var ref T), with default field values; an optional second operand is the size in bytes
  "default",
  "zeroDefault", // by the result type: with and without default field values
  "swap",
  "move",
  "ensureMove",
  // The lifetime hooks of the operand's type, whether written by the user or derived.
  "wasMoved",
  "destroy",
  "copy",
  "sink",
  "duplicate",
  "trace",
  "deepCopy", // (var T, T)
  "of", // (object or a pointer to one, typedesc)
  "finished", // a closure iterator
  "rawProc",
  "rawEnvironment", // the two halves of a closure
  "procCall", // (call): the method call inside is bound statically
  "echo", // (varargs[string]), always as a literal `Bracket`
  "sizeOf",
  "alignOf", // (value or typedesc), where only the C compiler knows the answer
  "offsetOf", // (typedesc, field symbol), likewise
  "typeInfo", // (value): a pointer to the run-time descriptor of its type
] as const;

/** Operations that only compile-time code can run. */
export const evaluatorIntrinsics = [
  "getAst", // (call): the checked call of a template or a macro, whose expansion is the result
] as const;

/** Operations that the checker replaces by their result. */
export const checkerIntrinsics = [
  "defined",
  "declared",
  "declaredInScope",
  "compiles",
  "astToStr",
  "runnableExamples",
  "typeof",
  "is",
  "low",
  "addr",
  "subscript",
  "subscriptAssign",
  "assign", // the built-in `[]`, `[]=` and `=` by name
  "compileOption",
  "instantiationInfo",
  "locals",
  "privateAccess",
  "fields",
  "fieldPairs", // iterators over one or two objects or tuples
  "quote",
  "bindSym",
  // By the routine's name: `$`, name, arity, genericHead, stripGenericParams, supportsCopyMem, hasDefaultValue,
  // isNamedTuple, tupleLen, distinctBase, rangeBase, genericParams, isCyclic.
  "typeTrait",
] as const;

export type RuntimeIntrinsic = (typeof runtimeIntrinsics)[number];
export type Intrinsic = RuntimeIntrinsic | (typeof evaluatorIntrinsics)[number] | (typeof checkerIntrinsics)[number];

const known = new Map<string, Intrinsic>(
  [...runtimeIntrinsics, ...evaluatorIntrinsics, ...checkerIntrinsics].map((name) => [name, name]),
);

export const intrinsicNamed = (name: string): Intrinsic | undefined => known.get(name);
