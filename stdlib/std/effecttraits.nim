## The effects that the compiler knows of a routine, for macros. Each proc takes the routine's symbol, so the macro's
## parameter must be `typed`.

func getRaisesList*(fn: NimNode): NimNode {.compileTimeHook: "getRaisesList".}
  ## The exception types that `fn` may raise.
func getTagsList*(fn: NimNode): NimNode {.compileTimeHook: "getTagsList".} ## The effect tags of `fn`.
func getForbidsList*(fn: NimNode): NimNode {.compileTimeHook: "getForbidsList".} ## The effect tags that `fn` forbids.
func isGcSafe*(fn: NimNode): bool {.compileTimeHook: "isGcSafe".} ## Whether `fn` is `gcsafe`.
func hasNoSideEffects*(fn: NimNode): bool {.compileTimeHook: "hasNoSideEffects".} ## Whether `fn` is `noSideEffect`.
