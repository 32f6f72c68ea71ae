## The old name of `std/sugar`.

{.deprecated: "use std/sugar".}

import sugar
export sugar
