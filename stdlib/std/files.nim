## Files, named by `Path`.

from paths import Path
import private/[filekinds, fileops]

proc fileExists*(filename: Path): bool =
  ## Whether `filename` is a regular file or a link to one.
  fileExists(string(filename))

proc removeFile*(file: Path) =
  ## Removes `file` if it exists. Raises `OSError` on failure.
  removeFile(string(file))

proc moveFile*(source, dest: Path) =
  ## Moves `source` over `dest`. Raises `OSError` on failure.
  moveFile(string(source), string(dest))
