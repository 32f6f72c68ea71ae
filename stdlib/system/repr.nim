# `repr`: text for a value of any type, meant for debugging. It follows references, so a cycle never ends.

func distinctBase(T: typedesc; recursive: static bool = true): typedesc {.intrinsic: "typeTrait".}
func rangeBase(T: typedesc): typedesc {.intrinsic: "typeTrait".}

func repr*(x: NimNode): string {.compileTimeHook: "nodeRepr".} ## The tree as source text.
func repr*[Enum: enum](x: Enum): string {.intrinsic: "enumToString".} ## The same as `$`.

func repr*(x: int): string =
  ## The same as `$`.
  $x

func repr*(x: int64): string =
  ## The same as `$`.
  $x

func repr*(x: uint64): string =
  ## The same as `$`.
  $x

func repr*(x: float): string =
  ## The same as `$`.
  $x

func repr*(x: bool): string =
  ## The same as `$`.
  $x

func addReprChar(text: var string; c: char) =
  if c < ' ' or c > '~':
    text.add '\\'
    text.addInt ord(c)
  else:
    if c == '\\': text.add '\\'
    text.add c

func repr*(x: char): string =
  ## The character in quotes; one that is not printable shows as its decimal code.
  result = "'"
  result.addReprChar x
  result.add '\''

func repr*(x: string | cstring): string =
  ## The text in quotes; a byte that is not printable shows as its decimal code.
  result = "\""
  for c in x:
    case c
    of '"': result.add "\\\""
    of '\n': result.add "\\n\n"
    else: result.addReprChar c
  result.add '"'

func repr*(p: pointer): string =
  ## The address in hexadecimal, or `nil`.
  if p == nil: return "nil"
  when nimvm:
    result = "ptr"
  else:
    for shift in countdown(sizeof(pointer) * 8 - 4, 0, 4): result.add hexDigit(cast[int](p) shr shift)

func repr*(f: File): string =
  ## The address in hexadecimal, or `nil`: only C knows the fields.
  repr(cast[pointer](f))

func repr*(p: proc | iterator {.closure.}): string =
  ## The address of the code, or `nil`.
  if p.isNil: return "nil"
  when nimvm: result = "proc"
  else: result = repr(cast[ptr pointer](addr p)[])

template repr*[T: distinct | (range and not enum)](x: T): string =
  ## The `repr` of the value in its base type.
  when T is distinct: repr(distinctBase(typeof(x))(x)) else: repr(rangeBase(typeof(x))(x))

template repr*(t: typedesc): string =
  ## The name of the type.
  $t

proc addReprFields[T](text: var string; x: T) =
  mixin repr
  const isNamed = when T is object: true else: isNamedTuple(T)
  var count = 0
  text.add '('
  for name, value in fieldPairs(x):
    if count > 0: text.add ", "
    inc count
    when isNamed: text.add name & ": "
    text.add repr(value)
  when not isNamed:
    if count == 1: text.add ','
  text.add ')'

func repr*[T: tuple | object](x: T): string {.raises: [].} =
  ## The fields in parentheses, after the name of the type for an object.
  when T is object: result = $T
  {.cast(noSideEffect), cast(raises: []).}:
    result.addReprFields x

func repr*[T](x: ref T | ptr T): string {.raises: [].} =
  ## What `x` points to, or `nil`.
  mixin repr
  if x.isNil: return "nil"
  {.cast(noSideEffect), cast(raises: []).}:
    when T is object:
      result = $typeof(x)
      result.addReprFields x[]
    else:
      result = (when x is ref: "ref " else: "ptr ") & repr(x[])

template addReprItems(text: var string; collection: typed; opening, closing: string) =
  mixin repr
  text.add opening
  var isFirst = true
  for value in items(collection):
    if not isFirst: text.add ", "
    isFirst = false
    text.add repr(value)
  text.add closing

proc repr*[T](x: set[T]): string =
  ## The members, as in `{1, 2}`.
  result.addReprItems(x, "{", "}")

proc repr*[T](x: seq[T]): string =
  ## The items, as in `@[1, 2]`.
  result.addReprItems(x, "@[", "]")

proc repr*[T, IDX](x: array[IDX, T]): string =
  ## The items, as in `[1, 2]`.
  result.addReprItems(x, "[", "]")

proc repr*[T](x: openArray[T]): string =
  ## The items, as in `[1, 2]`.
  result.addReprItems(x, "[", "]")

func repr*[T](x: UncheckedArray[T]): string =
  ## `[...]`, since the length is not known.
  "[...]"

proc repr*[T, U](x: HSlice[T, U]): string =
  ## The bounds, as in `1 .. 5`.
  mixin repr
  repr(x.a) & " .. " & repr(x.b)
