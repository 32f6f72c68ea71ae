## Values that nothing else refers to, and that can therefore be handed to another thread.

type Isolated*[T] {.sendable.} = object ## A value that can be moved, but not copied.
  value: T

proc `=copy`*[T](dest: var Isolated[T]; src: Isolated[T]) {.error.} ## An isolated value cannot be copied.

func isolate*[T](value: sink T): Isolated[T] =
  ## Wraps `value`. It is a compile error if `value` may share a reference with anything else.
  Isolated[T](value: value)

func unsafeIsolate*[T](value: sink T): Isolated[T] =
  ## `isolate` without the check.
  Isolated[T](value: value)

func extract*[T](src: var Isolated[T]): T =
  ## Moves the value out, and leaves `src` empty.
  move src.value
