## How the target spells paths.

const
  doslikeFileSystem* = defined(windows) ## Paths have drives and backslashes.
  CurDir* = '.' ## Names the current directory.
  ParDir* = ".." ## Names the parent directory.
  DirSep* = when doslikeFileSystem: '\\' else: '/' ## Separates the parts of a path.
  AltSep* = '/' ## Also accepted in place of `DirSep`.
  PathSep* = when doslikeFileSystem: ';' else: ':' ## Separates the paths of a list such as `PATH`.
  FileSystemCaseSensitive* = not doslikeFileSystem ## Names that differ in letter case are different files.
  ExeExt* = when doslikeFileSystem: "exe" else: "" ## The extension of a program.
  ScriptExt* = when doslikeFileSystem: "bat" else: "" ## The extension of a shell script.
  DynlibFormat* = when doslikeFileSystem: "$1.dll" else: "lib$1.so" ## The file name of the shared library `$1`.
  ExtSep* = '.' ## Starts a file name's extension.
