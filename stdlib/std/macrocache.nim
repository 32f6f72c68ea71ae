## Counters, lists and tables that the macros of all modules share during one build. Each is known by its name:
##
## ```nim
## const handlers = CacheSeq"myPackage.handlers"
## ```

type
  CacheCounter* = distinct string ## An integer that starts at 0.
  CacheSeq* = distinct string ## A list of trees.
  CacheTable* = distinct string ## Trees by string keys. A key can be set only once.

func value*(c: CacheCounter): int {.compileTimeHook: "cache.value".} ## The counter's current value.
func inc*(c: CacheCounter; by = 1) {.compileTimeHook: "cache.increment".} ## Raises the counter by `by`.

func add*(s: CacheSeq; value: NimNode) {.compileTimeHook: "cache.add".} ## Appends a tree.
func len*(s: CacheSeq): int {.compileTimeHook: "cache.length".} ## The number of entries.
func `[]`*(s: CacheSeq; i: int): NimNode {.compileTimeHook: "cache.item".}
  ## The tree that is stored there. It must exist.
func `[]`*(s: CacheSeq; i: BackwardsIndex): NimNode =
  ## The tree that is stored there. It must exist.
  s[s.len - int(i)]

iterator items*(s: CacheSeq): NimNode =
  ## Each tree, in the order of adding.
  for index in 0 ..< s.len:
    yield s[index]

func sameTree(a, b: NimNode): bool {.intrinsic: "equal".}

func incl*(s: CacheSeq; value: NimNode) =
  ## Appends a tree, unless the list has an equal one.
  for item in s:
    if sameTree(item, value): return
  s.add value

func `[]=`*(t: CacheTable; key: string, value: NimNode) {.compileTimeHook: "cache.put".} ## Stores a tree under a key.
func `[]`*(t: CacheTable; key: string): NimNode {.compileTimeHook: "cache.get".}
  ## The tree that is stored there. It must exist.
func len*(t: CacheTable): int {.compileTimeHook: "cache.count".} ## The number of entries.
func hasKey*(t: CacheTable; key: string): bool {.compileTimeHook: "cache.has".}
  ## Whether a tree is stored under the key.
func contains*(t: CacheTable; key: string): bool {.compileTimeHook: "cache.has".} ## The same as `hasKey`.
func keys(t: CacheTable): seq[string] {.compileTimeHook: "cache.keys".}

iterator pairs*(t: CacheTable): (string, NimNode) =
  ## The entries, in the order of their keys.
  for key in t.keys:
    yield (key, t[key])
