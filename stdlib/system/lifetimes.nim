# Making, moving and destroying values.

func default*[T](_: typedesc[T]): T {.intrinsic: "default".} ## A `T` whose fields have their default values.
func zeroDefault*[T](_: typedesc[T]): T {.intrinsic: "zeroDefault".}
  ## A `T` of zeros, whatever defaults its fields have.

func new*[T](a: var ref T) {.intrinsic: "new".} ## Points `a` at a new `T`.
func new*[T](a: var ref T, finalizer: proc (x: ref T) {.nimcall.}) {.intrinsic: "new".}
  ## Points `a` at a new `T`, and makes `finalizer` the destructor of the type.
func unsafeNew*[T](a: var ref T, size: Natural) {.intrinsic: "new".}
  ## `new` with `size` bytes of room, for an object that ends in an `UncheckedArray`.

proc new*(t: typedesc): auto =
  ## A reference to a new value. For a `ref` type, that is a new value of the type it points to.
  var made: (when t is ref: t else: ref t)
  new(made)
  made

func swap*[T](a, b: var T) {.intrinsic: "swap".} ## Exchanges two values without copying what they own.
func move*[T](x: var T): T {.intrinsic: "move".} ## Takes the value out of `x`, and leaves `x` empty.
func ensureMove*[T](x: T): T {.intrinsic: "ensureMove".} ## `x`, with a compile error if using it here needs a copy.

func wasMoved*[T](obj: var T) {.intrinsic: "wasMoved".} ## Empties `obj` without destroying what it held.
func `=wasMoved`*[T](obj: var T) {.intrinsic: "wasMoved".} ## Runs the type's hook that empties a moved value.
func `=destroy`*[T](x: T) {.intrinsic: "destroy".} ## Runs the type's destructor.
func `=copy`*[T](dest: var T; src: T) {.intrinsic: "copy".} ## Runs the type's hook that copies over a value.
func `=sink`*[T](x: var T; y: T) {.intrinsic: "sink".} ## Runs the type's hook that moves over a value.
func `=dup`*[T](x: T): T {.intrinsic: "duplicate".} ## Runs the type's hook that makes a new copy.
func `=trace`*[T](x: var T; env: pointer) {.intrinsic: "trace".} ## Shows the cycle collector the references in `x`.

func reset*[T](obj: var T) {.inline.} =
  ## Destroys the value of `obj`, and gives it the default one.
  {.cast(noSideEffect), cast(raises: []), cast(tags: []).}:
    when nimvm:
      obj = default(typeof(obj))
    else:
      `=destroy`(obj)
      wasMoved(obj)

func deepCopy*[T](x: var T, y: T) {.intrinsic: "deepCopy".} ## Sets `x` to a copy of `y` and of all that it refers to.

proc deepCopy*[T](y: T): T =
  ## A copy of `y` and of all that it refers to.
  deepCopy(result, y)

proc getTypeInfo*[T](x: T): pointer {.intrinsic: "typeInfo".} ## The run-time descriptor of the type of `x`.

func rawProc*[T: proc {.closure.} | iterator {.closure.}](x: T): pointer {.intrinsic: "rawProc".}
  ## The address of a closure's code.
func rawEnv*[T: proc {.closure.} | iterator {.closure.}](x: T): pointer {.intrinsic: "rawEnvironment".}
  ## The address of what a closure captured.
func finished*[T: iterator {.closure.}](x: T): bool {.intrinsic: "finished".}
  ## Whether the iterator has run past its last `yield`.

proc procCall*(x: untyped) {.intrinsic: "procCall".}
  ## Binds the method call `x` by the static types of its arguments, as a call of the base method needs.

template owned*(t: typedesc): typedesc =
  ## `t` itself: every reference is counted, so none needs marking as the owner.
  t

template unown*(x: typed): untyped =
  ## `x` itself; see `owned`.
  x

template disarm*(x: typed) =
  ## Sets the reference `x` to `nil`.
  x = nil

template closureScope*(body: untyped): untyped =
  ## Gives the closures in `body` variables of their own on each pass of a loop.
  (proc () = body)()

template once*(body: untyped): untyped =
  ## Runs `body` the first time that control reaches it, and never again.
  var done {.global.} = false
  if not done:
    done = true
    body

template likely*(val: bool): bool =
  ## `val`, marked for the reader as usually true.
  val

template unlikely*(val: bool): bool =
  ## `val`, marked for the reader as usually false.
  val
