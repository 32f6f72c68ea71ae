# `--pgo:generate`: the calls that each routine has counted are written out when the program ends.

proc openProfile(path, mode: cstring): File {.importc: "fopen", cdecl.}
proc closeProfile(file: File): cint {.importc: "fclose", cdecl.}
proc atProgramEnd(run: proc () {.cdecl.}): cint {.importc: "atexit", cdecl.}

var callProfile: tuple[path: cstring; names: ptr UncheckedArray[cstring]; counts: ptr UncheckedArray[uint64]; length: int]

proc toProfile(file: pointer; text: cstring) =
  {.cast(tags: []).}: writeRaw(cast[File](file), text, text.len)

proc writeProfile() {.cdecl.} =
  let file = openProfile(callProfile.path, "wb")
  if file != nil:
    toProfile(file, "nimts-profile 1\n")
    for index in 0 ..< callProfile.length:
      writeNumber(toProfile, file, int(min(callProfile.counts[index], uint64(high(int)))))
      toProfile(file, "\t")
      toProfile(file, callProfile.names[index])
      toProfile(file, "\n")
  if file == nil or closeProfile(file) != 0:
    writeError("could not write the profile: ")
    writeError(callProfile.path)
    writeError("\n")

proc nimStartProfile(path: cstring; names, counts: pointer; length: int) =
  callProfile = (path, cast[ptr UncheckedArray[cstring]](names), cast[ptr UncheckedArray[uint64]](counts), length)
  discard atProgramEnd(writeProfile)
