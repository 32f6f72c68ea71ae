## `with`: several calls and assignments on one subject.

import std/macros
import private/threading

macro with*(arg: typed; calls: varargs[untyped]): untyped =
  ## Makes `arg` the first argument of each call, or puts it where a `_` stands.
  ## `name = value` assigns to a field of `arg`. `arg` is evaluated for each step.
  result = newStmtList()
  for step in calls: result.add withSubject(step, arg)
