## Code for a given version of Nim and later ones.

template since*(version: (int, int), body: untyped) {.dirty.} =
  ## Keeps `body` from that major and minor version on.
  when (NimMajor, NimMinor) >= version: body

template since*(version: (int, int, int), body: untyped) {.dirty.} =
  ## Keeps `body` from that patch version on.
  when (NimMajor, NimMinor, NimPatch) >= version: body
