# What a program can ask of reference counting and of the cycle collector. Each thread collects its own cycles.

type
  OrcStats* = object ## What this thread's cycle collector has done.
    freedCyclicObjects*: int

  GC_Strategy* = enum ## Goals of the tracing collectors of older Nim. They have no effect.
    gcThroughput, gcResponsiveness, gcOptimizeTime, gcOptimizeSpace

func GC_ref*[T](x: ref T) =
  ## Adds a reference that no variable holds, so that `x` lives until `GC_unref`.
  when nimvm: discard
  else:
    {.cast(noSideEffect).}:
      if x != nil: nimIncRef(cast[pointer](x))

proc GC_unref*[T](x: ref T) =
  ## Gives up the reference that `GC_ref` added.
  when nimvm: discard
  else: `=destroy`(x)

func isUniqueRef*[T](x: ref T): bool {.inline.} =
  ## Whether `x` is the only reference to its object.
  cast[pointer](x).header.others == 0

proc GC_runOrc*() =
  ## Frees the unreachable cycles now.
  when nimvm: discard
  else:
    when defined(gcOrc):
      # A destructor of garbage can make more garbage.
      while cycles.suspects.length > 0 and not cycles.isRunning:
        let before = cycles.freedObjects
        collectCycles()
        if cycles.freedObjects == before: break
      if cycles.suspects.length == 0: dispose(cycles.suspects)

proc GC_fullCollect*() =
  ## The same as `GC_runOrc`.
  GC_runOrc()

proc GC_prepareOrc*(): int {.inline.} =
  ## The number of objects that may be part of a garbage cycle; pass it to `GC_partialCollect` later.
  cycles.suspects.length

proc GC_partialCollect*(limit: int) =
  ## Frees the unreachable cycles, if more than `limit` objects may be part of one.
  if cycles.suspects.length > limit: GC_runOrc()

proc GC_disableOrc*() =
  ## Stops automatic collections until `GC_enableOrc`.
  cycles.isDisabled = true
  cycles.isDue = false

proc GC_enableOrc*() =
  ## Allows automatic collections again.
  cycles.isDisabled = false

proc GC_disableMarkAndSweep*() =
  ## The same as `GC_disableOrc`.
  GC_disableOrc()

proc GC_enableMarkAndSweep*() =
  ## The same as `GC_enableOrc`.
  GC_enableOrc()

proc GC_disable*() =
  ## Has no effect: counting cannot be turned off. See `GC_disableOrc`.
  discard

proc GC_enable*() =
  ## Has no effect; see `GC_disable`.
  discard

proc GC_orcStats*(): OrcStats =
  ## What this thread's cycle collector has done so far.
  OrcStats(freedCyclicObjects: cycles.freedObjects)

proc GC_getStatistics*(): string =
  ## The total and the occupied memory, as text.
  "[GC] total memory: " & $getTotalMem() & "\n[GC] occupied memory: " & $getOccupiedMem() & "\n"

template dumpAllocstats*(code: untyped) =
  ## Runs `code`, and prints how many blocks it allocated and freed. Needs `-d:nimAllocStats`.
  let before = getAllocStats()
  code
  echo $(getAllocStats() - before)

template setupForeignThreadGc*() =
  ## Has no effect: a thread that C code started needs no preparation.
  discard

template tearDownForeignThreadGc*() =
  ## Has no effect; see `setupForeignThreadGc`.
  discard
