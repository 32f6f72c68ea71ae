## The call in progress, as C and stack traces see it.

template procName*(): string =
  ## The C name of the enclosing routine.
  var name: cstring
  {.emit: [name, " = (char*)__func__;"].}
  $name

template getPFrame*(): PFrame =
  ## The innermost frame; the same as `getFrame()`.
  getFrame()

template setFrameMsg*(msg: string, prefix = " ") =
  ## Has no effect, as in Nim without `--stacktraceMsgs`: frames carry no messages.
  discard
