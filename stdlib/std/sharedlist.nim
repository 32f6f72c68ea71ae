## An unordered list with a lock, for use from several threads.

import std/locks

type SharedList*[A] = object
  ## A list whose every operation takes its lock. Call `init` first.
  elements: seq[A]
  lock*: Lock

proc init*[A](t: var SharedList[A]) =
  ## Makes `t` an empty list.
  t.elements = @[]
  initLock t.lock

proc clear*[A](t: var SharedList[A]) =
  ## Removes every element.
  withLock t.lock: t.elements = @[]

proc deinitSharedList*[A](t: var SharedList[A]) =
  ## Frees the list and its lock.
  clear t
  deinitLock t.lock

proc add*[A](x: var SharedList[A]; y: A) =
  ## Appends `y`.
  withLock x.lock: x.elements.add y

proc iterAndMutate*[A](x: var SharedList[A]; action: proc(x: A): bool) =
  ## Removes each element for which `action` is true; the last one takes its place.
  withLock x.lock:
    var index = 0
    while index < x.elements.len:
      if action(x.elements[index]): x.elements.del index
      else: inc index

iterator items*[A](x: var SharedList[A]): A =
  ## Each element. The lock is held during the whole loop.
  withLock x.lock:
    for index in 0 ..< x.elements.len: yield x.elements[index]
