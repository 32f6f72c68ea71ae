# Procedures that run when the program ends. `std/exitprocs` is their public face.

var
  exitProcedures: ptr seq[proc () {.closure.}] # Behind a pointer, so that no destructor frees it before they run.
  exitProceduresLock: int32

proc runExitProcedures() {.raises: [], tags: [], gcsafe.} =
  # Each leaves the list before it runs, since it may call `quit` or add another.
  {.cast(raises: []), cast(tags: []), cast(gcsafe).}:
    while true:
      var next: proc () {.closure.}
      withSpinLock exitProceduresLock:
        if exitProcedures[].len > 0: next = exitProcedures[].pop()
      if next == nil: break
      try: next()
      except: reportAndQuit()

proc nimAddExitProcedure*(procedure: proc () {.closure.}) =
  ## What `addExitProc` of `std/exitprocs` calls.
  {.cast(gcsafe).}:
    withSpinLock exitProceduresLock:
      if exitProcedures == nil: exitProcedures = create(seq[proc () {.closure.}])
      exitProcedures[].add procedure
      exitProcedureRunner = runExitProcedures

proc addQuitProc*(quitProc: proc () {.noconv.}) {.deprecated: "use `addExitProc` of `std/exitprocs`".} =
  ## Runs `quitProc` when the program ends.
  nimAddExitProcedure(proc () = quitProc())
