## `CritBitTree`: a map from strings, or with `void` values a set of them, that
## iterates in sorted order and finds all keys with a given prefix.

import private/textspans

type
  Node[T] {.acyclic.} = ref object
    case isLeaf: bool
    of true:
      key: string
      when T isnot void:
        value: T
    of false:
      bit: int ## The first bit in which the keys of the two sides differ.
      sides: array[2, Node[T]]

  CritBitTree*[T] = object
    ## A binary trie with one branch for each bit that tells keys apart.
    root: Node[T]
    size: int

# Each byte of a key counts as nine bits, the first of which says that the byte
# exists. That sorts a key before its extensions, even those by a zero byte.
const bitsPerByte = 9

func bitAt(key: string; bit: int): int {.inline.} =
  let index = bit div bitsPerByte
  if index < key.len: ((256 or ord(key[index])) shr (8 - bit mod bitsPerByte)) and 1 else: 0

func firstDifference(a, b: string): int =
  result = 0
  while result < min(a.len, b.len) and a[result] == b[result]: inc result
  result *= bitsPerByte
  while bitAt(a, result) == bitAt(b, result): inc result

func descend[T](start: Node[T]; key: string; bitLimit = high(int)): Node[T] =
  result = start
  while result != nil and not result.isLeaf and result.bit < bitLimit:
    result = result.sides[bitAt(key, result.bit)]

func leafOf[T](c: CritBitTree[T]; key: string): Node[T] =
  result = descend(c.root, key)
  if result != nil and result.key != key: result = nil

proc leafFor[T](c: var CritBitTree[T]; key: string): Node[T] =
  ## The leaf of `key`, which is made if need be.
  let nearest = descend(c.root, key)
  if nearest != nil and nearest.key == key: return nearest
  result = Node[T](isLeaf: true, key: key)
  inc c.size
  if nearest == nil:
    c.root = result
    return
  let branch = Node[T](isLeaf: false, bit: firstDifference(key, nearest.key))
  var parent: Node[T] = nil
  var below = c.root
  while not below.isLeaf and below.bit < branch.bit:
    parent = below
    below = below.sides[bitAt(key, below.bit)]
  branch.sides[bitAt(key, branch.bit)] = result
  branch.sides[1 - bitAt(key, branch.bit)] = below
  if parent == nil: c.root = branch
  else: parent.sides[bitAt(key, parent.bit)] = branch

iterator leavesUnder[T](c: CritBitTree[T]; prefix: string): Node[T] =
  let top = descend(c.root, prefix, prefix.len * bitsPerByte)
  var pending: seq[Node[T]] = @[]
  if top != nil and occursAt(descend(top, prefix).key, prefix, 0): pending.add top
  while pending.len > 0:
    let node = pending.pop()
    if node.isLeaf: yield node
    else: pending.add [node.sides[1], node.sides[0]]

func requiredLeaf[T](c: CritBitTree[T]; key: string): Node[T] =
  result = leafOf(c, key)
  if result == nil: raise newException(KeyError, "key not found: " & key)

func len*[T](c: CritBitTree[T]): int {.inline.} =
  ## The number of keys.
  c.size

func contains*[T](c: CritBitTree[T], key: string): bool {.inline.} =
  ## Whether `key` is in the tree.
  leafOf(c, key) != nil

func hasKey*[T](c: CritBitTree[T], key: string): bool {.inline.} =
  ## Another name for `contains`.
  leafOf(c, key) != nil

proc missingOrExcl*[T](c: var CritBitTree[T], key: string): bool =
  ## Removes `key`, and tells whether it was absent already.
  var grandparent, parent: Node[T] = nil
  var node = c.root
  while node != nil and not node.isLeaf:
    grandparent = parent
    parent = node
    node = node.sides[bitAt(key, node.bit)]
  if node == nil or node.key != key: return true
  dec c.size
  let sibling = if parent == nil: nil else: parent.sides[1 - bitAt(key, parent.bit)]
  if grandparent == nil: c.root = sibling
  else: grandparent.sides[bitAt(key, grandparent.bit)] = sibling
  false

proc excl*[T](c: var CritBitTree[T], key: string) =
  ## Removes `key`, if it is present.
  discard missingOrExcl(c, key)

proc containsOrIncl*[T](c: var CritBitTree[T], key: string, val: sink T): bool =
  ## Whether `key` was present. If it was not, it is added with `val`.
  result = contains(c, key)
  if not result: leafFor(c, key).value = val

proc containsOrIncl*(c: var CritBitTree[void], key: string): bool =
  ## Adds `key`, and tells whether it was there before.
  let before = c.size
  discard leafFor(c, key)
  c.size == before

proc inc*(c: var CritBitTree[int]; key: string, val: int = 1) =
  ## Adds `val` to the value of `key`; a new key starts at 0.
  let leaf = leafFor(c, key)
  leaf.value += val

proc incl*(c: var CritBitTree[void], key: string) =
  ## Adds `key`, unless it is present.
  discard leafFor(c, key)

proc incl*[T](c: var CritBitTree[T], key: string, val: sink T) =
  ## Sets the value of `key`, which is added if it is new.
  leafFor(c, key).value = val

proc `[]=`*[T](c: var CritBitTree[T], key: string, val: sink T) =
  ## Sets the value of `key`, which is added if it is new.
  leafFor(c, key).value = val

func `[]`*[T](c: CritBitTree[T], key: string): lent T {.inline.} =
  ## The value of `key`. Raises `KeyError` if there is none.
  requiredLeaf(c, key).value

func `[]`*[T](c: var CritBitTree[T], key: string): var T {.inline.} =
  ## The value of `key`, for changing in place. Raises `KeyError` if there is none.
  requiredLeaf(c, key).value

iterator keys*[T](c: CritBitTree[T]): string =
  ## Each key, in sorted order.
  for leaf in leavesUnder(c, ""): yield leaf.key

iterator items*[T](c: CritBitTree[T]): string =
  ## Each key, in sorted order.
  for leaf in leavesUnder(c, ""): yield leaf.key

iterator values*[T](c: CritBitTree[T]): lent T =
  ## The value of each key.
  for leaf in leavesUnder(c, ""): yield leaf.value

iterator mvalues*[T](c: var CritBitTree[T]): var T =
  ## The value of each key, for changing in place.
  for leaf in leavesUnder(c, ""): yield leaf.value

iterator pairs*[T](c: CritBitTree[T]): tuple[key: string, val: T] =
  ## Each key, with its value.
  for leaf in leavesUnder(c, ""): yield (leaf.key, leaf.value)

iterator mpairs*[T](c: var CritBitTree[T]): tuple[key: string, val: var T] =
  ## Each key, with its value for changing in place.
  for leaf in leavesUnder(c, ""): yield (leaf.key, leaf.value)

iterator keysWithPrefix*[T](c: CritBitTree[T], prefix: string): string =
  ## Each key that starts with `prefix`, in sorted order.
  for leaf in leavesUnder(c, prefix): yield leaf.key

iterator itemsWithPrefix*[T](c: CritBitTree[T], prefix: string): string =
  ## Each key that starts with `prefix`, in sorted order.
  for leaf in leavesUnder(c, prefix): yield leaf.key

iterator valuesWithPrefix*[T](c: CritBitTree[T], prefix: string): lent T =
  ## The value of each key that starts with `prefix`.
  for leaf in leavesUnder(c, prefix): yield leaf.value

iterator mvaluesWithPrefix*[T](c: var CritBitTree[T], prefix: string): var T =
  ## The value of each key that starts with `prefix`, for changing in place.
  for leaf in leavesUnder(c, prefix): yield leaf.value

iterator pairsWithPrefix*[T](c: CritBitTree[T], prefix: string): tuple[key: string, val: T] =
  ## Each key that starts with `prefix`, with its value.
  for leaf in leavesUnder(c, prefix): yield (leaf.key, leaf.value)

iterator mpairsWithPrefix*[T](c: var CritBitTree[T], prefix: string): tuple[key: string, val: var T] =
  ## Each key that starts with `prefix`, with its value for changing in place.
  for leaf in leavesUnder(c, prefix): yield (leaf.key, leaf.value)

func `$`*[T](c: CritBitTree[T]): string =
  ## The tree in the form `{"key": value}`, or for a set `{"key"}`.
  result = "{"
  for leaf in leavesUnder(c, ""):
    if result.len > 1: result.add ", "
    result.addQuoted leaf.key
    when T isnot void:
      result.add ": "
      result.addQuoted leaf.value
  result.add(if c.size == 0 and T isnot void: ":}" else: "}")

func commonPrefixLen*[T](c: CritBitTree[T]): int {.inline.} =
  ## The length of the longest prefix that all keys share.
  if c.root == nil: 0 elif c.root.isLeaf: c.root.key.len else: c.root.bit div bitsPerByte

proc toCritBitTree*[T](pairs: openArray[(string, T)]): CritBitTree[T] =
  ## A tree of `pairs`.
  result = default(CritBitTree[T])
  for index in 0 ..< pairs.len: result[pairs[index][0]] = pairs[index][1]

proc toCritBitTree*(items: openArray[string]): CritBitTree[void] =
  ## The set of `items`.
  result = default(CritBitTree[void])
  for index in 0 ..< items.len: incl(result, items[index])
