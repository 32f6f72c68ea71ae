## A table from strings to strings that can ignore the case or style of its keys,
## and `%` substitution from it.

import std/[envvars, hashes]
from std/strutils import cmpIgnoreCase, cmpIgnoreStyle
import private/[slots, textspans]

type
  StringTableMode* = enum
    ## When two keys count as the same.
    modeCaseSensitive,   ## when they are equal
    modeCaseInsensitive, ## when they differ in ASCII case only
    modeStyleInsensitive ## when they differ in ASCII case and underscores only

  StringTableObj* = object of RootObj
    ## The table behind a `StringTableRef`.
    slots: seq[Slot[string, string]]
    used: int
    mode: StringTableMode

  StringTableRef* = ref StringTableObj ## A string table, shared on assignment.

  FormatFlag* = enum
    ## What `%` puts for a key that is not in the table, in place of raising `ValueError`.
    useEnvironment, ## the environment variable of that name
    useEmpty,       ## nothing
    useKey          ## the text as it stands

  Probe = object
    ## A key that compares with stored ones as `mode` says.
    text {.cursor.}: string
    mode: StringTableMode

const firstSize = 32

func `==`(stored: string; probe: Probe): bool =
  case probe.mode
  of modeCaseSensitive: stored == probe.text
  of modeCaseInsensitive: cmpIgnoreCase(stored, probe.text) == 0
  of modeStyleInsensitive: cmpIgnoreStyle(stored, probe.text) == 0

func codeOf(t: StringTableRef; key: string): Hash =
  case t.mode
  of modeCaseSensitive: occupied(hash(key))
  of modeCaseInsensitive: occupied(hashIgnoreCase(key))
  of modeStyleInsensitive: occupied(hashIgnoreStyle(key))

func slotOf(t: StringTableRef; key: string): int =
  locate(t.slots, Probe(text: key, mode: t.mode), t.codeOf(key))

proc mode*(t: StringTableRef): StringTableMode {.inline.} =
  ## How the table compares keys.
  t.mode

proc len*(t: StringTableRef): int =
  ## The number of keys.
  t.used

iterator pairs*(t: StringTableRef): tuple[key, value: string] =
  ## Each key with its value.
  for index in 0 ..< t.slots.len:
    if t.slots[index].code != 0: yield (t.slots[index].key, t.slots[index].value)

iterator keys*(t: StringTableRef): string =
  ## Each key.
  for entry in pairs(t): yield entry.key

iterator values*(t: StringTableRef): string =
  ## Each value.
  for entry in pairs(t): yield entry.value

proc `[]`*(t: StringTableRef, key: string): var string =
  ## The value of `key`. Raises `KeyError` if there is none.
  let index = t.slotOf(key)
  if index < 0: failMissing(key)
  t.slots[index].value

proc getOrDefault*(t: StringTableRef; key: string, default: string = ""): string =
  ## The value of `key`, or `default`.
  let index = t.slotOf(key)
  if index < 0: default else: t.slots[index].value

proc hasKey*(t: StringTableRef, key: string): bool =
  ## Whether `key` is in the table.
  t.slotOf(key) >= 0

proc contains*(t: StringTableRef, key: string): bool =
  ## `hasKey`, for the `in` operator.
  t.slotOf(key) >= 0

proc `[]=`*(t: StringTableRef, key, val: string) =
  ## Sets the value of `key`, which is added if it is new.
  let index = t.slotOf(key)
  if index >= 0: t.slots[index].value = val
  else: discard place(t.slots, t.used, Slot[string, string](code: t.codeOf(key), key: key, value: val), firstSize)

proc newStringTable*(mode: StringTableMode): StringTableRef =
  ## An empty table.
  StringTableRef(mode: mode)

proc newStringTable*(keyValuePairs: varargs[string], mode: StringTableMode): StringTableRef =
  ## A table of keys and values, given in turn.
  result = StringTableRef(mode: mode)
  for pair in 0 ..< keyValuePairs.len div 2: result[keyValuePairs[2 * pair]] = keyValuePairs[2 * pair + 1]

proc newStringTable*(keyValuePairs: varargs[tuple[key, val: string]],
                     mode: StringTableMode = modeCaseSensitive): StringTableRef =
  ## A table of `keyValuePairs`.
  result = StringTableRef(mode: mode)
  for pair in keyValuePairs: result[pair.key] = pair.val

proc clear*(s: StringTableRef, mode: StringTableMode) =
  ## Removes every key and sets the mode.
  s.slots = @[]
  s.used = 0
  s.mode = mode

proc clear*(s: StringTableRef) =
  ## Removes every key.
  s.clear(s.mode)

proc del*(t: StringTableRef, key: string) =
  ## Removes `key`, if it is present.
  let index = t.slotOf(key)
  if index >= 0: vacate(t.slots, t.used, index)

proc `$`*(t: StringTableRef): string =
  ## The table in the form `{key: value, ...}`, or `{:}` when it is empty.
  result = "{"
  for key, value in pairs(t): result.add (if result.len > 1: ", " else: "") & key & ": " & value
  result.add(if t.used == 0: ":}" else: "}")

proc lookUp(t: StringTableRef; key: string; flags: set[FormatFlag]): string =
  if t.hasKey(key): return t[key]
  result = if useEnvironment in flags: getEnv(key) else: ""
  if result.len == 0 and useKey in flags: result = "$" & key
  elif result.len == 0 and useEmpty notin flags:
    raise newException(ValueError, "format string: key not found: " & key)

proc `%`*(f: string, t: StringTableRef, flags: set[FormatFlag] = {}): string =
  ## `f` with the table's values in place of `$key` and `${key}`; `$$` is a dollar sign.
  const nameStart = {'a'..'z', 'A'..'Z', '_', '\x80'..'\xFF'}
  result = ""
  var at = 0
  while at < f.len:
    let marker = if f[at] == '$' and at + 1 < f.len: f[at + 1] else: '\0'
    if marker == '{':
      let closing = runEnd(f, {'\0'..'\xFF'} - {'}'}, at + 2)
      result.add t.lookUp(span(f, at + 2, closing), flags)
      at = closing + 1
    elif marker in nameStart:
      let stop = runEnd(f, nameStart + {'0'..'9'}, at + 1)
      result.add t.lookUp(span(f, at + 1, stop), flags)
      at = stop
    else:
      result.add f[at]
      at += 1 + ord(marker == '$')
