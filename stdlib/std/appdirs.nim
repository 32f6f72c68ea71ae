## The current user's directories, as `Path`.

from paths import Path
from private/userdirs import nil

proc getHomeDir*(): Path =
  ## The user's home directory.
  Path(userdirs.getHomeDir())

proc getDataDir*(): Path =
  ## Where programs keep the user's data.
  Path(userdirs.getDataDir())

proc getConfigDir*(): Path =
  ## Where programs keep the user's settings.
  Path(userdirs.getConfigDir())

proc getCacheDir*(): Path =
  ## Where programs keep caches.
  Path(userdirs.getCacheDir())

proc getCacheDir*(app: Path): Path =
  ## The cache directory of the program `app`.
  Path(userdirs.getCacheDir(string(app)))

proc getTempDir*(): Path =
  ## The directory for temporary files.
  Path(userdirs.getTempDir())
