## What `std/selectors` and its two system layers share.

import ../oserrors

type
  Event* {.pure.} = enum ## What can happen to a descriptor. The `Vnode` kinds belong to BSD and never occur.
    Read, Write, Timer, Signal, Process, Vnode, User, Error, Oneshot, Finished,
    VnodeWrite, VnodeDelete, VnodeExtend, VnodeAttrib, VnodeLink, VnodeRename, VnodeRevoke

  ReadyKey* = object ## What has happened to one descriptor.
    fd*: int
    events*: set[Event]
    errorCode*: OSErrorCode ## The cause of an `Error`.

  IOSelectorsException* = object of CatchableError ## Raised when the system refuses, or a descriptor is unknown.

proc checked*(outcome: int): int {.discardable.} =
  ## `outcome`, unless it is the -1 of a failed call.
  if outcome == -1: raise newException(IOSelectorsException, osErrorMsg(osLastError()))
  outcome
