## What the macros that build markup share.

import std/macros

proc attributeName*(key: NimNode): string =
  ## The name that is written before `=`, which may be quoted or hold hyphens.
  result = ""
  for c in repr(key):
    if c notin {' ', '`', '"'}: result.add c
