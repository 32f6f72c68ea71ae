## The same module as `std/wintypes`.

import std/wintypes as basic
export basic
