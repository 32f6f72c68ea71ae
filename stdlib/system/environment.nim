# What a program can learn about its build, and what it can read while it is being compiled.

type
  Endianness* = enum ## The order of the bytes in a number.
    littleEndian, bigEndian

  NimNodeObj = object
  NimNode* {.intrinsic: "NimNode".} = ref NimNodeObj ## A syntax tree, as macros see it.
  ForLoopStmt* = object ## A macro with one parameter of this type rewrites the `for` loop that calls it.
  JsRoot* = ref object of RootObj ## The base of JavaScript objects, for code that is shared with that back end.
  TaintedString* {.deprecated: "use `string`".} = string

const
  NimMajor* {.intdefine.}: int = 2 ## The first part of the language version.
  NimMinor* {.intdefine.}: int = 2 ## The second part of the language version.
  NimPatch* {.intdefine.}: int = 0 ## The third part of the language version.

  hostOS* {.strdefine: "nimtsHostOS".}: string = "" ## The target's operating system, such as `"windows"`.
  hostCPU* {.strdefine: "nimtsHostCPU".}: string = "" ## The target's processor, such as `"amd64"`.
  appType* {.strdefine: "nimtsAppType".}: string = "console" ## `"console"`, `"gui"`, `"lib"` or `"staticlib"`.
  CompileDate* {.strdefine: "nimtsCompileDate".}: string = "0000-00-00" ## The day of the build, in UTC.
  CompileTime* {.strdefine: "nimtsCompileTime".}: string = "00:00:00" ## The time of the build, in UTC.
  cpuEndian* = when defined(bigEndian): bigEndian else: littleEndian ## The target's byte order.

  QuitSuccess* = 0 ## The exit code of a program that succeeded.
  QuitFailure* = 1 ## The exit code of a program that failed.

template currentSourcePath*: string =
  ## The full path of the file that uses it.
  instantiationInfo(-1, true).filename

func staticRead*(filename: string): string {.compileTime, compileTimeHook: "staticRead".}
  ## The content of a file, read during the build. A relative path starts at the calling module's folder.
func slurp*(filename: string): string {.compileTime, compileTimeHook: "staticRead".}
  ## Another name for `staticRead`.

func staticExec*(command: string, input = "", cache = ""): string {.compileTime, compileTimeHook: "staticExec".}
  ## Runs a shell command during the build, with `input` as its standard input, and returns what it prints.
func gorge*(command: string, input = "", cache = ""): string {.compileTime, compileTimeHook: "staticExec".}
  ## Another name for `staticExec`.
func gorgeEx*(command: string, input = "", cache = ""): tuple[output: string, exitCode: int] {.
    compileTime, compileTimeHook: "gorgeEx".}
  ## `staticExec` that also gives the exit code.

func argumentCount(arguments: NimNode): NimNode {.compileTimeHook: "varargsLength".}

macro varargsLen*(x: varargs[untyped]): int =
  ## The number of arguments that a template's `varargs` parameter holds.
  argumentCount(x)
