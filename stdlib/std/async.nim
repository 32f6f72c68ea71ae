## Futures and the `async` macro, without a dispatcher.

import asyncfutures, asyncmacro
export asyncfutures, asyncmacro
