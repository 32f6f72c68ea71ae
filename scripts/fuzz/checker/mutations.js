const list = (text) => text.split(/ {2,}|\n */);

const oddOperands =
  list(`nil  ()  []  {}  @[]  {:}  -1  0  ""  1.5  'c'  true  high(int)  0xff'u8  (1, 2)  (a: 1)  [1, 2]  0 .. 1  ^1
  int  void  auto  typedesc  untyped  typed  seq  array  set  range  tuple  object  enum  ref  ptr  proc  iterator  static  T
  string  cstring  pointer  float  bool  uint8  SomeInteger  RootObj  Exception  NimNode  openArray[int]  varargs[int]
  UncheckedArray[int]  _  result  echo  len  items  system  \`+\`  \`[]\`  (proc () = discard)  (discard)  (return)  (break)
  (raise)  (block: 1)  (var fresh = 1; fresh)`);

/** `%` is what stood there, and `?` another word of the program. */
const wrappers =
  list(`(%)  (%,)  (%, ?)  (?: %)  [%]  [?: %]  {%}  {%: ?}  @[%]  %[]  %[?]  %[?, ?]  %()  %(?)  %(? = ?)  %(?: ?)  ?(%)
  ?[%]  %.?  ?.%  % .. ?  -%  $%  (% = ?)  % | ?  not %  % is ?  % of ?  % in ?  % and ?  % not nil  addr(%)  typeof(%)
  sizeof(%)  offsetOf(%, ?)  default(%)  new(%)  high(%)  low(%)  ord(%)  len(%)  repr(%)  move(%)  static(%)  compiles(%)
  declared(%)  defined(%)  astToStr(%)  cast[?](%)  cast[%](?)  var %  ref %  ptr %  sink %  lent %  distinct %  static[%]
  typedesc[%]  seq[%]  set[%]  range[%]  array[%, ?]  array[2, %]  openArray[%]  varargs[%, ?]  tuple[a: %]  proc (a: %)
  (if ?: % else: ?)  (when ?: %)  (try: % except: ?)  (proc (): auto = %)  (iterator (): auto = yield %)`);

const pragmas =
  list(`inline  closure  nimcall  cdecl  compileTime  noReturn  discardable  noSideEffect  gcsafe  raises: []  raises: ?
  tags: [?]  effectsOf: ?  borrow  borrow: \`.\`  base  dirty  inject  gensym  global  threadvar  cursor  noinit  pure  final
  inheritable  union  packed  bycopy  byref  acyclic  requiresInit  size: ?  align: ?  bitsize: ?  importc  importc: ?  exportc
  varargs  dynlib: ?  header: ?  magic: ?  error  deprecated: ?  intdefine  pragma  push  pop  emit: [?]  cast(?)  guard: ?  ?  ?: ?`);

const statements =
  list(`discard  discard ?  return  return ?  yield ?  break  break ?  continue  raise  raise ?  defer: ?  ?  ? = ?  echo ?
  var fresh: ?  var fresh = ?  let (one, two) = ?  const fresh = ?  type Fresh = ?  type Fresh = object of ?  static: ?
  for each in ?: discard  for one, two in ?: discard  for each in fields(?): discard  while ?: ?  mixin ?  bind ?  export ?
  using fresh: ?  proc fresh(a = ?) = discard  proc fresh(): ? = discard  when nimvm: ?  asm ?  swap(?, ?)`);

/** Words that can often stand for one another. */
const families =
  list(`proc func iterator method converter template macro  var let const type  if when while  ref ptr distinct var
  object tuple enum concept  return yield discard raise break  block static defer try  else finally except  and or in is of div`).map(
    (family) => family.split(" "),
  );

/** Each takes the whole program, indented, in the place of `%`. */
const surroundings = [
  "static:\n%",
  "proc whole() =\n%\nwhole()",
  "proc whole() =\n%\nstatic: whole()",
  "proc whole[W](w: W) =\n%\nwhole(1)",
  "template whole() =\n%\nwhole()",
  "iterator whole(): int {.closure.} =\n%\nfor each in whole(): discard",
  "macro same(code: typed): untyped = code\nsame:\n%",
];

const word = /"[^"\n]*"|`[^`\n]+`|\b\w+(?:'\w+)?/g;
const operand =
  /"[^"\n]*"|\b(?!(?:proc|func|var|let|const|type|if|else|for|in|of|block|import|std)\b)\w+(?:\([^()\n]*\)|\[[^[\]\n]*\])?/g;
const statement = /^( *)\S.*(?:\n\1 .*)*/gm;

/** Changes a program in one of a dozen ways. `random(n)` gives a whole number below `n`. */
function mutateOnce(text, seeds, random) {
  const pick = (items) => items[random(items.length)];
  const some = (pattern, source = text) => pick([...source.matchAll(pattern)])?.[0] ?? "";
  const fill = (template, old) => template.replace(/[%?]/g, (mark) => (mark === "%" ? old : some(operand)));
  const change = (pattern, replace) => {
    const match = pick([...text.matchAll(pattern)]);
    return match ? text.slice(0, match.index) + replace(...match) + text.slice(match.index + match[0].length) : text;
  };
  /** The statement, with its block, that starts at any line. */
  const statementOf = (source) => {
    const start = pick([...source.matchAll(/^(?= *\S)/gm)])?.index ?? 0;
    const [[found] = [""]] = source.slice(start).matchAll(statement);
    return { start, found };
  };
  const insert = (lines) =>
    change(/^(?=( *)\S)/gm, (_, indent) => {
      const own = /^ */.exec(lines)[0];
      return `${lines.replace(new RegExp(`^${own}`, "gm"), indent)}\n`;
    });
  return pick([
    () => change(word, () => some(word)),
    () => change(operand, () => some(operand)),
    () => change(operand, () => pick(oddOperands)),
    () => change(operand, (old) => fill(pick(wrappers), old)),
    () =>
      change(/(?<=: )[A-Za-z]\w*(?:\[[^[\]\n]*\])?/g, (old) =>
        random(2) ? fill(pick(wrappers), old) : pick(oddOperands),
      ),
    () =>
      change(/\([^()\n]*\)|\[[^[\]\n]*\]|\{[^{}\n]*\}|[,;] [^,;()[\]\n]+|: \w+| = .*/g, (old) =>
        pick(["", old + old, old.replace(/(?<=^[([{]).*(?=.)/, "")]),
      ),
    () =>
      change(
        /(?<=\)|\)?: \w+|^ *(?:\w+ )?\w+)(?= =)|(?<=^ *(?:var )?\w+)(?=: )/gm,
        () => ` {.${fill(pick(pragmas))}.}`,
      ),
    () => {
      const family = pick(families);
      return change(new RegExp(`\\b(?:${family.join("|")})\\b`, "g"), () => pick(family));
    },
    () => {
      const { start, found } = statementOf(text);
      return text.slice(0, start) + text.slice(start + found.length);
    },
    () => insert(statementOf(random(3) ? text : pick(seeds)).found),
    () => insert(fill(random(8) ? pick(statements) : `{.${pick(pragmas)}.}`)),
    () => {
      const [imports] = /^(?:(?:import|from) .*\n)*/.exec(text);
      return imports + fill(pick(surroundings), text.slice(imports.length).replace(/^/gm, "  "));
    },
  ])();
}

/** A seed with one to three changes. */
export function mutantOf(seeds, random) {
  const seed = seeds[random(seeds.length)];
  let text = seed;
  for (let count = [1, 1, 1, 2, 2, 3][random(6)]; count > 0 || text === seed; count--)
    text = mutateOnce(text, seeds, random);
  return text;
}
