# What `system` offers to `config.nims`, which the compiler runs itself.
#
# The routines that `std/os` has too are generic here, so that its own win when a script imports it.

type ScriptMode* {.pure.} = enum ## How the routines that change files or run commands behave.
  Silent,  ## They do their work.
  Verbose, ## They also print it.
  Whatif   ## They only print it.

const
  buildOS* = when defined(nimtsWindowsHost): "windows" else: "linux" ## The system that the compiler runs on.
  buildCPU* {.strdefine: "nimtsBuildCPU".}: string = "" ## The processor that the compiler runs on.

var
  mode* {.compileTime.}: ScriptMode
  packageName* {.compileTime.}, version* {.compileTime.}, author* {.compileTime.}, description* {.compileTime.},
    license* {.compileTime.}, srcDir* {.compileTime.}, binDir* {.compileTime.}, backend* {.compileTime.}: string
  skipDirs* {.compileTime.}, skipFiles* {.compileTime.}, skipExt* {.compileTime.}, installDirs* {.compileTime.},
    installFiles* {.compileTime.}, installExt* {.compileTime.}, bin* {.compileTime.},
    requiresData* {.compileTime.}: seq[string]

proc requires*(deps: varargs[string]) =
  ## Notes dependencies in `requiresData`, for a script that a package file includes.
  for dependency in deps: requiresData.add dependency

# Settings

proc switch*(key: string, val = "") {.compileTimeHook: "script.switch".} ## Acts as the flag `--key:val`.

proc unquoted(code: string): string =
  var (first, last) = (0, code.high)
  while first <= last and code[first] in {' ', '\n', '"'}: inc first
  while first <= last and code[last] in {' ', '\n', '"'}: dec last
  code[first .. last]

template `--`*(key, val: untyped) =
  ## `--path:src` is `switch("path", "src")`.
  switch(unquoted(astToStr(key)), unquoted(astToStr(val)))

template `--`*(key: untyped) =
  ## Sets a flag that takes no value.
  switch(unquoted(astToStr(key)))

proc warning*(name: string; val: bool) =
  ## Turns the named warning on or off.
  switch("warning", name & (if val: ":on" else: ":off"))
proc hint*(name: string; val: bool) =
  ## Turns the named hint on or off.
  switch("hint", name & (if val: ":on" else: ":off"))
proc put*(key, value: string) {.compileTimeHook: "script.switch".} ## Sets a dotted setting, such as `gcc.exe`.
proc get*(key: string): string {.compileTimeHook: "script.get".} ## A dotted setting, or `""`.
proc exists*(key: string): bool {.compileTimeHook: "script.exists".} ## Whether a configuration key has a value.
proc getCommand*(): string {.compileTimeHook: "script.command".} ## The word after `nimts`, such as `c`.

proc setCommand*(cmd: string; project = "") =
  ## Only tasks have a use for this, and they are not run.
  if cmd != getCommand(): raise newException(ValueError, "a script cannot change the command to '" & cmd & "'")

proc patchFile*(package, filename, replacement: string) =
  ## Replaces a module of a package. The bundled library has other files than Nim's, and cannot be patched.
  if package != "stdlib": switch("path", package & "/" & filename & ":" & replacement)

proc cppDefine*(define: string) =
  ## Has no effect: generated names never collide with C's macros.
  discard

template task*(name: untyped; description: string; body: untyped): untyped =
  ## Declares the routine `nameTask`. No command runs it.
  proc `name Task`*() {.used.} = body

# The build and the script

proc scriptArguments(): seq[string] {.compileTimeHook: "script.arguments".}
proc scriptFile(): string {.compileTimeHook: "script.file".}
proc scriptSetting(name: string): string {.compileTimeHook: "querySetting".}

proc lastSeparator(path: string): int =
  result = path.high
  while result > 0 and path[result] notin {'/', '\\'}: dec result

proc folderOf(path: string): string = path[0 ..< max(path.lastSeparator, 1)]

proc paramCount*(): int =
  ## The number of arguments on the command line.
  scriptArguments().len
proc paramStr*[T: int](i: T): string =
  ## An argument of the command line; 0 is the command itself.
  (if i == 0: scriptSetting("compilerExe") else: scriptArguments()[i - 1])
proc selfExe*(): string {.compileTimeHook: "getCurrentCompilerExe".} ## The path of the nimts command.
proc nimcacheDir*(): string =
  ## The folder of the generated C.
  scriptSetting("nimcacheDir")
proc thisDir*(): string = folderOf(scriptFile()) ## The folder of the script.
proc projectPath*(): string {.compileTimeHook: "script.project".} ## The program's main file.
proc projectDir*(): string =
  ## The folder of the main module.
  folderOf(projectPath())

proc projectName*(): string =
  ## The name of the main file, without its extension.
  result = projectPath()[projectPath().lastSeparator + 1 .. ^1]
  for index in countdown(result.high, 1):
    if result[index] == '.': return result[0 ..< index]

proc toExe*(filename: string): string =
  ## The file name of a program on the target.
  (when defined(windows): filename & ".exe" else: filename)
proc toDll*(filename: string): string =
  ## The file name of a shared library on the target.
  (when defined(windows): filename & ".dll" else: "lib" & filename & ".so")

proc cmpic*(a, b: string): int =
  ## Compares without regard to ASCII case.
  template folded(character: char): int = ord(character) + (if character in {'A' .. 'Z'}: 32 else: 0)
  for index in 0 ..< min(a.len, b.len):
    if folded(a[index]) != folded(b[index]): return folded(a[index]) - folded(b[index])
  a.len - b.len

# The environment, files and commands

proc getEnv*[T: string](key: T; default = ""): string {.compileTimeHook: "getEnv".}
  ## The value of an environment variable, or `default`.
proc existsEnv*[T: string](key: T): bool {.compileTimeHook: "existsEnv".} ## Whether an environment variable is set.
proc putEnv*[T: string](key: T; val: string) {.compileTimeHook: "putEnv".}
  ## Sets an environment variable for the rest of the build.
proc delEnv*[T: string](key: T) {.compileTimeHook: "delEnv".}
  ## Removes an environment variable for the rest of the build.
proc fileExists*[T: string](filename: T): bool {.compileTimeHook: "fileExists".}
  ## Whether there is a file at the path.
proc dirExists*[T: string](dir: T): bool {.compileTimeHook: "dirExists".} ## Whether there is a folder at the path.
proc findExe*[T: string](bin: T): string {.compileTimeHook: "findExe".} ## The path of a program on `PATH`, or "".
proc getCurrentDir*(): string {.compileTimeHook: "getCurrentDir".} ## The folder that relative paths start from.
proc cd*(dir: string) {.compileTimeHook: "setCurrentDir".} ## Changes the folder for this script alone.

template withDir*(dir: string; body: untyped): untyped =
  ## Runs `body` with `dir` as the current folder.
  let outer = system.getCurrentDir()
  try:
    cd(dir)
    body
  finally:
    cd(outer)

proc scriptEntries(dir: string): seq[(int, string)] {.compileTimeHook: "listDir".}

proc entriesOfKind(dir: string; wanted: int): seq[string] =
  for (kind, name) in scriptEntries(dir):
    if kind == wanted: result.add(if dir == "" or dir[^1] in {'/', '\\'}: dir & name else: dir & "/" & name)

proc listFiles*(dir: string): seq[string] =
  ## The files directly in a folder.
  entriesOfKind(dir, 0)
proc listDirs*(dir: string): seq[string] =
  ## The folders directly in a folder.
  entriesOfKind(dir, 2)

proc scriptRun(command, input: string): (string, int) {.compileTimeHook: "runCommand".}
proc scriptCreateDir(dir: string) {.compileTimeHook: "createDir".}

proc announce(action: string): bool =
  if mode != ScriptMode.Silent: echo "[NimScript] ", action
  mode != ScriptMode.Whatif

proc exec*(command: string, input = "", cache = "") =
  ## Runs a shell command, and prints its output. Raises `OSError` if it fails.
  if not announce("exec: " & command): return
  let (output, exitCode) = scriptRun(command, input)
  if output != "": echo output
  if exitCode != 0: raise newException(OSError, "FAILED: " & command)

proc shellWord(path: string): string =
  const quote = when buildOS == "windows": '"' else: '\''
  result.add quote
  for character in path:
    if character == '/' and buildOS == "windows": result.add '\\'
    elif character == quote: result.add "'\\''"
    else: result.add character
  result.add quote

proc fileCommand(onPosix, onWindows: string; paths: varargs[string]) =
  var command = when buildOS == "windows": onWindows & " >nul" else: onPosix & " --"
  for path in paths: command.add " " & shellWord(path)
  exec command

proc selfExec*(command: string) = exec(shellWord(selfExe()) & " " & command) ## Runs the compiler.

proc mkDir*(dir: string) =
  ## Makes a folder, with its parents.
  if announce("mkDir: " & dir): scriptCreateDir(dir)

proc rmDir*(dir: string, checkDir = false) =
  ## Removes a folder and all that is in it.
  if checkDir or dirExists(dir): fileCommand("rm -r", "rmdir /s /q", dir)

proc rmFile*(file: string) =
  ## Removes a file.
  if fileExists(file): fileCommand("rm", "del /q", file)

proc mvFile*(`from`, to: string) =
  ## Moves a file.
  fileCommand("mv", "move /y", `from`, to)
proc mvDir*(`from`, to: string) =
  ## Moves a folder.
  fileCommand("mv", "move /y", `from`, to)
proc cpFile*(`from`, to: string) =
  ## Copies a file.
  fileCommand("cp", "copy /y", `from`, to)
proc cpDir*(`from`, to: string) =
  ## Copies a folder and all that is in it.
  fileCommand("cp -R", "xcopy /e /i /y", `from` & "/.", to)
