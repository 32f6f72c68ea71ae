# Bit sets.

func contains*[T](x: set[T], y: T): bool {.intrinsic: "setContains".} ## Whether `y` is a member.
func incl*[T](x: var set[T], y: T) {.intrinsic: "setInclude".} ## Makes `y` a member.
func excl*[T](x: var set[T], y: T) {.intrinsic: "setExclude".} ## Removes `y`, if it is a member.
func card*[T](x: set[T]): int {.intrinsic: "setCardinality".} ## The number of members.
func len*[T](x: set[T]): int {.intrinsic: "setCardinality".} ## The number of members.

func `+`*[T](x, y: set[T]): set[T] {.intrinsic: "setUnion".} ## The members of either set.
func `*`*[T](x, y: set[T]): set[T] {.intrinsic: "setIntersection".} ## The members of both sets.
func `-`*[T](x, y: set[T]): set[T] {.intrinsic: "setDifference".} ## The members of `x` that `y` lacks.

func `==`*[T](x, y: set[T]): bool {.intrinsic: "equal".} ## Whether the two have the same members.
func `<=`*[T](x, y: set[T]): bool {.intrinsic: "lessOrEqual".} ## Whether `y` has every member of `x`.
func `<`*[T](x, y: set[T]): bool {.intrinsic: "less".} ## Whether `y` has every member of `x`, and more.

template incl*[T](x: var set[T], y: set[T]) {.callsite.} =
  ## Adds every member of `y`.
  x = x + y

template excl*[T](x: var set[T], y: set[T]) {.callsite.} =
  ## Removes every member of `y`.
  x = x - y
