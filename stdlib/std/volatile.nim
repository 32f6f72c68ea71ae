## Reads and writes that the C compiler must neither drop nor merge, as memory-mapped hardware needs.

type VolatileCell[T] = object
  value {.volatile.}: T

func volatileLoad*[T](src: ptr T): T {.inline, noinit.} =
  ## Reads `src[]`.
  when nimvm: result = src[]
  else: result = cast[ptr VolatileCell[T]](src).value

func volatileStore*[T](dest: ptr T, val: T) {.inline.} =
  ## Writes `dest[]`.
  when nimvm: dest[] = val
  else: cast[ptr VolatileCell[T]](dest).value = val
