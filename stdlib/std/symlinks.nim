## Symbolic links, named by `Path`.

from paths import Path
import private/[filekinds, filelinks]

proc symlinkExists*(link: Path): bool =
  ## Whether `link` is a symbolic link, whatever it points to.
  symlinkExists(string(link))

proc createSymlink*(src, dest: Path) =
  ## Creates the link `dest` that points to `src`. Raises `OSError` on failure.
  createSymlink(string(src), string(dest))

proc expandSymlink*(symlinkPath: Path): Path =
  ## What the link points to.
  Path(expandSymlink(string(symlinkPath)))
