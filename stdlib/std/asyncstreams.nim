## `FutureStream`: a queue of values that arrive over time.

import asyncfutures, deques

type FutureStream*[T] = ref object ## Values are written at one end and awaited at the other.
  values: Deque[T]
  readers: Deque[Future[(bool, T)]]
  observer: proc () {.closure, gcsafe.}
  isClosed: bool
  error*: ref Exception ## Why the stream failed; nil if it has not.

proc newFutureStream*[T](fromProc = "unspecified"): FutureStream[T] =
  ## An open, empty stream.
  FutureStream[T]()

proc serve[T](future: FutureStream[T]) =
  while len(future.readers) > 0 and (len(future.values) > 0 or future.isClosed):
    let reader = popFirst(future.readers)
    if len(future.values) > 0: complete(reader, (true, popFirst(future.values)))
    elif future.error != nil: fail(reader, future.error)
    else: complete(reader, (false, default(T)))

proc announce[T](future: FutureStream[T]) =
  serve future
  if future.observer != nil: future.observer()

proc complete*[T](future: FutureStream[T]) =
  ## Says that no more values will be written.
  future.isClosed = true
  announce future

proc fail*[T](future: FutureStream[T], error: ref Exception) =
  ## Ends the stream with `error`, which readers get after the values that are left.
  future.error = error
  complete future

proc `callback=`*[T](future: FutureStream[T], cb: proc (future: FutureStream[T]) {.closure, gcsafe.}) =
  ## Calls `cb` whenever a value is written or the stream ends, and soon if either has happened.
  future.observer = proc () = cb(future)
  if len(future.values) > 0 or future.isClosed: callSoon future.observer

proc finished*[T](future: FutureStream[T]): bool =
  ## Whether the stream has ended and all its values were read.
  future.isClosed and len(future.values) == 0

proc failed*[T](future: FutureStream[T]): bool =
  ## Whether the stream has ended with an error.
  future.error != nil

proc write*[T](future: FutureStream[T], value: T): Future[void] =
  ## Appends `value`. The result fails with `ValueError` if the stream has ended.
  result = newFuture[void]("FutureStream.write")
  if future.isClosed:
    fail(result, newException(ValueError, "FutureStream is finished and so no longer accepts new data."))
    return
  addLast(future.values, value)
  announce future
  complete result

proc read*[T](future: FutureStream[T]): Future[(bool, T)] =
  ## The oldest value after `true`, or `false` once the stream has ended.
  result = newFuture[(bool, T)]("FutureStream.read")
  addLast(future.readers, result)
  serve future

proc len*[T](future: FutureStream[T]): int =
  ## The number of values that wait to be read.
  len(future.values)
