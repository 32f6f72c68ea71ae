## Shows a note with its lines numbered. `nimts package` in this folder makes its installers.

import std/[os, strutils]

if paramCount() == 1 and paramStr(1) == "--version":
  echo "Pocket Notes 1.0"
else:
  let note = if paramCount() > 0: paramStr(1) else: getAppDir() / "welcome.note"
  var number = 0
  for line in lines(note):
    inc number
    echo align($number, 3), "  ", line
