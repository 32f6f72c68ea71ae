## `Option[T]`: a value that may be absent.

type
  Nullable = ref | ptr | pointer | proc | iterator {.closure.}

  Option*[T] = object
    ## Either `some` value or `none`. For a type that has `nil`, that stands for
    ## `none`, and the option takes no extra space.
    when T is Nullable:
      val: T
    else:
      val: T
      has: bool

  UnpackDefect* = object of Defect ## Raised by `get` on a `none`.
  UnpackError* {.deprecated: "See corresponding Defect".} = UnpackDefect

proc option*[T](val: sink T): Option[T] {.inline.} =
  ## `some(val)`, or `none` if `val` is nil.
  when T is Nullable: Option[T](val: val)
  else: Option[T](val: val, has: true)

proc some*[T](val: sink T): Option[T] {.inline.} =
  ## An option that holds `val`, which must not be nil.
  when T is Nullable:
    assert not val.isNil
    Option[T](val: val)
  else:
    Option[T](val: val, has: true)

proc none*(T: typedesc): Option[T] {.inline.} =
  ## The empty option of type `T`.
  default(Option[T])

proc none*[T]: Option[T] {.inline.} =
  ## The empty option of type `T`.
  default(Option[T])

proc isSome*[T](self: Option[T]): bool {.inline.} =
  ## Whether there is a value.
  when T is Nullable: not self.val.isNil
  else: self.has

proc isNone*[T](self: Option[T]): bool {.inline.} =
  ## Whether there is no value.
  not isSome(self)

proc failEmpty() {.noinline, noreturn.} =
  raise newException(UnpackDefect, "Can't obtain a value from a `none`")

proc get*[T](self: Option[T]): lent T {.inline.} =
  ## The value. Raises `UnpackDefect` if there is none.
  if not isSome(self): failEmpty()
  result = self.val

proc get*[T](self: Option[T], otherwise: T): T {.inline.} =
  ## The value, or `otherwise`.
  if isSome(self): self.val else: otherwise

proc get*[T](self: var Option[T]): var T {.inline.} =
  ## The value, for changing in place. Raises `UnpackDefect` if there is none.
  if not isSome(self): failEmpty()
  result = self.val

proc unsafeGet*[T](self: Option[T]): lent T {.inline.} =
  ## The value, which the caller knows to be there; only an assertion checks it.
  assert self.isSome
  result = self.val

proc map*[T](self: Option[T], callback: proc (input: T)) {.inline, effectsOf: callback.} =
  ## Calls `callback` with the value, if there is one.
  if isSome(self): callback(self.val)

proc map*[T, R](self: Option[T], callback: proc (input: T): R): Option[R] {.inline, effectsOf: callback.} =
  ## What `callback` makes of the value, if there is one.
  if isSome(self): some[R](callback(self.val)) else: default(Option[R])

proc flatten*[T](self: Option[Option[T]]): Option[T] {.inline.} =
  ## The inner option, or `none`.
  if isSome(self): self.val else: default(Option[T])

proc flatMap*[T, R](self: Option[T], callback: proc (input: T): Option[R]): Option[R] {.inline, effectsOf: callback.} =
  ## The option that `callback` returns for the value, or `none`.
  if isSome(self): callback(self.val) else: default(Option[R])

proc filter*[T](self: Option[T], callback: proc (input: T): bool): Option[T] {.inline, effectsOf: callback.} =
  ## `self` if its value satisfies `callback`, or else `none`.
  if isSome(self) and callback(self.val): self else: default(Option[T])

proc `==`*[T](a, b: Option[T]): bool {.inline.} =
  ## Whether both are empty, or hold equal values.
  if isSome(a): isSome(b) and a.val == b.val else: not isSome(b)

proc `$`*[T](self: Option[T]): string =
  ## The option in the form `some(value)` or `none(Type)`.
  if isSome(self):
    result = "some("
    result.addQuoted self.val
  else:
    result = "none(" & $T
  result.add ')'
