## Code that runs when the program ends, whether by `quit`, by an unhandled exception or by reaching its end.

proc addExitProc*(cl: proc () {.closure.}) =
  ## Runs `cl` when the program ends. The last one added runs first.
  nimAddExitProcedure(cl)

proc addExitProc*(cl: proc () {.noconv.}) =
  ## Runs `cl` when the program ends. The last one added runs first.
  nimAddExitProcedure(proc () = cl())

proc getProgramResult*(): int =
  ## The exit code that the program will end with.
  programResult

proc setProgramResult*(a: int) =
  ## Sets the exit code of a program that runs to its end.
  programResult = a
