## The old home of the path routines of `std/os`.

{.deprecated: "use std/os".}

import os
export os
